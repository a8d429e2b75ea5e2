"""Opening, saving and closing graphs, and asking before any edit is lost."""

from contextlib import suppress
from itertools import count
from pathlib import Path

from elgstudio.errors import ElgError, Place, located
from elgstudio.graph.model import Graph
from elgstudio.network.resolution import Resolver, absolute
from elgstudio.studio import dialogs, places
from elgstudio.studio.dialogs import Button
from elgstudio.studio.document import Document
from elgstudio.studio.editor import GraphEditor
from elgstudio.studio.messages import Messages
from elgstudio.studio.tabs import GraphTabs


class Filing:
    """The methods that return a bool say whether they went through."""

    def __init__(self, tabs: GraphTabs, messages: Messages) -> None:
        self._tabs, self._messages = tabs, messages
        self.home = Path.cwd()

    @property
    def folder(self) -> Path:
        return self._tabs.current.document.path.parent if self._tabs.current else self.home

    def new(self) -> None:
        paths = (self.folder / f"untitled{number or ''}.grf" for number in count())
        path = next(path for path in paths if not path.exists() and not self._tabs.editor_of(path))
        self._tabs.add(Document(Graph(), path, untitled=True))

    def choose_and_open(self) -> None:
        for path in dialogs.files_to_open(self._tabs, "Open Graph", self.folder, dialogs.GRAPHS):
            self.open(path)

    def open(self, path: Path) -> None:
        self._messages.clear()
        with self._messages.reporting():
            path = places.writable(path)
            if editor := self._tabs.editor_of(path):
                self._tabs.bring_forward(editor)
            else:
                self._tabs.add(Document(Graph.load(path), path))

    def open_subgraph(self, caller: Path, call: str) -> None:
        with self._messages.reporting(), located(Place(caller)):
            try:
                self.open(self._tabs.find_subgraph(caller, call))
            except ElgError:
                self._offer_to_create(Resolver().expected(call, caller))

    def save(self, editor: GraphEditor) -> bool:
        if editor.document.untitled:
            return self.save_as(editor)
        return editor.settle() and self._write(editor, editor.document.path)

    def save_as(self, editor: GraphEditor) -> bool:
        if not editor.settle():
            return False
        path = dialogs.graph_to_save(self._tabs, editor.document.path)
        return path is not None and self._write(editor, absolute(path))

    def close(self, editor: GraphEditor) -> None:
        if self._may_close(editor):
            self._tabs.discard(editor)

    def may_close_all(self) -> bool:
        return all(map(self._may_close, self._tabs.editors))

    def _may_close(self, editor: GraphEditor) -> bool:
        if not editor.unsaved:
            return True
        self._tabs.bring_forward(editor)
        question = f"Save the changes to {editor.document.path.name}?"
        choices = Button.Save | Button.Discard | Button.Cancel
        answer = dialogs.ask(self._tabs, question, choices, Button.Save)
        return self.save(editor) if answer == Button.Save else answer == Button.Discard

    def _offer_to_create(self, path: Path) -> None:
        question = f"There is no {path.name} in {path.parent}. Create it?"
        if dialogs.ask(self._tabs, question, Button.Yes | Button.No, Button.Yes) == Button.Yes:
            document = Document(Graph(), path)
            document.history.resetClean()
            self._tabs.add(document)

    def _write(self, editor: GraphEditor, path: Path) -> bool:
        with self._messages.reporting():
            if self._tabs.editor_of(path) not in (None, editor):
                raise ElgError("this graph is open in another tab. Close that first.", Place(path))
            # A new subgraph may be the first in its folder. If this fails, saving says why.
            with suppress(OSError):
                path.parent.mkdir(parents=True, exist_ok=True)
            editor.document.save(path)
            return True
        return False
