"""The main window: graphs above, their concordance below."""

from pathlib import Path

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QMainWindow, QSplitter, QVBoxLayout, QWidget

from elgstudio.studio import places
from elgstudio.studio.actions import Actions
from elgstudio.studio.filing import Filing
from elgstudio.studio.menus import menus
from elgstudio.studio.messages import Messages
from elgstudio.studio.search.job import Request, Sources
from elgstudio.studio.search.panel import SearchPanel
from elgstudio.studio.tabs import GraphTabs

_TITLE = "ELG Studio"
_CONCORDANCE_SHARE = 0.36


class Window(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.tabs = GraphTabs()
        self.messages = Messages()
        self.filing = Filing(self.tabs, self.messages)
        self.search = SearchPanel(self.messages, lambda: self.filing.folder)
        self._splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._has_searched = False
        self._actions = Actions(self, menus(self.tabs, self.filing, self.search, self.close))
        self.tabs.state_changed.connect(self._show_state)
        self.tabs.subgraph_requested.connect(self.filing.open_subgraph)
        self.tabs.tabCloseRequested.connect(self._close_tab)
        self.search.locate_requested.connect(self.locate)
        self._lay_out()
        self._show_state()

    def start_on(self, path: Path | None) -> None:
        """Open a graph, a folder of graphs, or the examples; and search their sample text."""
        with self.messages.reporting():
            path = places.writable(path)
            folder = path if path.is_dir() else path.parent
            self.filing.home = folder if folder.is_dir() else Path.cwd()
            if graph := places.first_graph(path) if path.is_dir() else path:
                self.filing.open(graph)
            if self.tabs.current and (sample := places.sample_text(folder)):
                self.search.bar.show_sources(Sources(texts=(sample,)))
                self.locate()
        if self.tabs.current is None:
            self.filing.new()

    def locate(self) -> None:
        """Search with the current graph, and with every graph as it is in memory."""
        for editor in self.tabs.editors:
            if not editor.settle():
                self.tabs.setCurrentWidget(editor)
                return
        if self.tabs.current is None:
            return
        if not self.search.bar.sources.texts:
            self.search.bar.choose_texts()
        if (sources := self.search.bar.sources).texts:
            self._make_room_for_hits()
            self.search.start(Request(self.tabs.current.document.path, self.tabs.graphs(), sources))

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.filing.may_close_all())
        if event.isAccepted():
            self.search.stop()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.tabs.refresh()

    def _lay_out(self) -> None:
        lower = QWidget()
        layout = QVBoxLayout(lower)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.messages)
        layout.addWidget(self.search, stretch=1)
        self._splitter.addWidget(self.tabs)
        self._splitter.addWidget(lower)
        self._splitter.setStretchFactor(0, 1)
        self._splitter.setSizes([10_000, 1])
        self.setCentralWidget(self._splitter)
        room = self.screen().availableSize()
        self.resize(min(1400, room.width() * 19 // 20), min(950, room.height() * 9 // 10))

    def _make_room_for_hits(self) -> None:
        """Until the first search, the graph has the window almost to itself."""
        above, below = self._splitter.sizes()
        wanted = round((above + below) * _CONCORDANCE_SHARE)
        if not self._has_searched and below < wanted and self.tabs.current is not None:
            self._splitter.setSizes([above + below - wanted, wanted])
            self.tabs.current.view.fit()
        self._has_searched = True

    def _close_tab(self, index: int) -> None:
        self.filing.close(self.tabs.editors[index])

    def _show_state(self) -> None:
        editor = self.tabs.current
        self.setWindowTitle(f"{editor.document.path.name}[*] — {_TITLE}" if editor else _TITLE)
        self.setWindowModified(editor is not None and editor.document.modified)
        self._actions.update()
