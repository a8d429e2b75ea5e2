"""An open graph: its present value, the values before it, and its file."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from elgstudio.graph.model import Graph


class Document(QObject):
    """An untitled document has a path all the same, from which its calls are resolved."""

    changed = Signal()
    saved = Signal()

    def __init__(self, graph: Graph, path: Path, untitled: bool = False) -> None:
        super().__init__()
        self.graph = graph
        self.path = path
        self.untitled = untitled
        self.history = QUndoStack(self)

    @property
    def modified(self) -> bool:
        return not self.history.isClean()

    def apply(self, name: str, graph: Graph, amend: bool = False) -> None:
        """Make `graph` the present value, in one undo step; with `amend`, in the last step."""
        if graph != self.graph:
            self.history.push(_Step(self, name, graph, amend))

    def save(self, path: Path) -> None:
        self.graph.save(path)
        self.path, self.untitled = path, False
        self.history.setClean()
        self.saved.emit()


class _Step(QUndoCommand):
    def __init__(self, document: Document, name: str, graph: Graph, amends: bool) -> None:
        super().__init__(name)
        self._document = document
        self._before, self._after = document.graph, graph
        self._amends = amends

    def id(self) -> int:
        """Qt offers to merge only steps that share an id."""
        return 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not (isinstance(other, _Step) and other._amends):
            return False
        self._after = other._after
        return True

    def redo(self) -> None:
        self._become(self._after)

    def undo(self) -> None:
        self._become(self._before)

    def _become(self, graph: Graph) -> None:
        self._document.graph = graph
        self._document.changed.emit()
