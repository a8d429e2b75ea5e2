"""The lower half of the window: starts a search, and shows its hits as they come."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QPushButton, QVBoxLayout, QWidget

from elgstudio.errors import ElgWarning
from elgstudio.results.concordance import Line
from elgstudio.studio.labels import plain_label, sentence
from elgstudio.studio.messages import Messages
from elgstudio.studio.search.job import Finished, Progress, Request, SearchJob
from elgstudio.studio.search.sources_bar import SourcesBar
from elgstudio.studio.search.table import ConcordanceModel, ConcordanceTable

_POLL_MILLISECONDS = 40


class SearchPanel(QWidget):
    locate_requested = Signal()
    finished = Signal()

    def __init__(self, messages: Messages, folder: Callable[[], Path]) -> None:
        super().__init__()
        self._messages = messages
        self._job: SearchJob | None = None
        self.bar = SourcesBar(folder)
        self.model = ConcordanceModel()
        self.table = ConcordanceTable(self.model)
        self.status = plain_label("Choose a text, then Locate.")
        self.button = QPushButton("Locate")
        self.button.clicked.connect(self._press)
        self._progress = QProgressBar(textVisible=False)
        self._timer = QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._poll)
        self._lay_out()
        self._set_job(None)

    def start(self, request: Request) -> None:
        self.stop()
        self._messages.clear()
        self.model.clear()
        self.status.setText(f"Searching with {request.graph.name}…")
        self._progress.setRange(0, 0)
        self._set_job(SearchJob(request))

    def stop(self) -> None:
        if self._job is not None:
            self._job.cancel()
            self._end(f"Stopped after {self._count()}.")

    def _lay_out(self) -> None:
        self.status.setMinimumWidth(1)
        self._progress.setMaximumWidth(120)
        row = QHBoxLayout()
        row.addWidget(self.button)
        row.addWidget(self.bar)
        row.addSpacing(8)
        row.addWidget(self.status, stretch=1)
        row.addWidget(self._progress)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 4, 6, 6)
        layout.addLayout(row)
        layout.addWidget(self.table)

    def _press(self) -> None:
        if self._job is None:
            self.locate_requested.emit()
        else:
            self.stop()

    def _poll(self) -> None:
        if self._job is None:
            return
        graph, events = self._job.request.graph, list(self._job.events())
        self._add([event for event in events if isinstance(event, Line)])
        for event in events:
            match event:
                case Progress(stage, fraction):
                    self.status.setText(f"{sentence(stage)}…")
                    self._progress.setRange(0, 100)
                    self._progress.setValue(round(100 * fraction))
                case ElgWarning():
                    self._messages.add(event)
                case Finished(error) if error is not None:
                    self._messages.add(error)
                    self._end(f"The search with {graph.name} failed.")
                case Finished():
                    self._end(f"{self._count()} of {graph.name}")

    def _add(self, lines: list[Line]) -> None:
        first = not self.model.lines
        self.model.extend(lines)
        if lines and first:
            self.table.fit_columns()

    def _count(self) -> str:
        count = len(self.model.lines)
        return "1 match" if count == 1 else f"{count:,} matches"

    def _end(self, status: str) -> None:
        self._set_job(None)
        self.status.setText(status)
        self.table.fit_columns()
        self.finished.emit()

    def _set_job(self, job: SearchJob | None) -> None:
        self._job = job
        self.button.setText("Locate" if job is None else "Stop")
        self._progress.setVisible(job is not None)
        if job is None:
            self._timer.stop()
        else:
            self._timer.start()
