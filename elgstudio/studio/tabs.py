"""The open graphs, one a tab."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget

from elgstudio.errors import ElgError
from elgstudio.graph.model import Graph
from elgstudio.network.resolution import Resolver
from elgstudio.studio.document import Document
from elgstudio.studio.editor import GraphEditor
from elgstudio.studio.labels import plain_tip, plain_title


class GraphTabs(QTabWidget):
    """`state_changed` tells of another current tab, or of a change in a name or a history."""

    state_changed = Signal()
    subgraph_requested = Signal(Path, str)

    def __init__(self) -> None:
        super().__init__()
        self.setDocumentMode(True)
        self.setTabsClosable(True)
        self.setMovable(True)
        self.currentChanged.connect(self.refresh)

    @property
    def editors(self) -> list[GraphEditor]:
        pages = map(self.widget, range(self.count()))
        return [page for page in pages if isinstance(page, GraphEditor)]

    @property
    def current(self) -> GraphEditor | None:
        page = self.currentWidget()
        return page if isinstance(page, GraphEditor) else None

    def graphs(self) -> dict[Path, Graph]:
        return {editor.document.path: editor.document.graph for editor in self.editors}

    def editor_of(self, path: Path) -> GraphEditor | None:
        return next((editor for editor in self.editors if editor.document.path == path), None)

    def add(self, document: Document) -> GraphEditor:
        editor = GraphEditor(document, self._is_missing)
        document.history.indexChanged.connect(self._retitle)
        document.saved.connect(self.refresh)
        editor.subgraph_requested.connect(
            lambda call: self.subgraph_requested.emit(document.path, call)
        )
        self.addTab(editor, "")
        self.bring_forward(editor)
        return editor

    def bring_forward(self, editor: GraphEditor) -> None:
        self.setCurrentWidget(editor)
        self._retitle()
        editor.setFocus()

    def discard(self, editor: GraphEditor) -> None:
        self.removeTab(self.indexOf(editor))
        editor.deleteLater()
        self.refresh()

    def find_subgraph(self, caller: Path, call: str) -> Path:
        return Resolver(unsaved=self.graphs()).find(call, caller)

    def refresh(self) -> None:
        if self.current is not None:
            self.current.refresh()
        self._retitle()

    def _is_missing(self, caller: Path, call: str) -> bool:
        try:
            self.find_subgraph(caller, call)
        except ElgError:
            return True
        return False

    def _retitle(self) -> None:
        for index, editor in enumerate(self.editors):
            path = editor.document.path
            self.setTabText(index, plain_title(path.name) + " •" * editor.document.modified)
            self.setTabToolTip(index, plain_tip(str(path)))
        self.state_changed.emit()
