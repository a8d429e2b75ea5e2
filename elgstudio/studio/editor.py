"""One tab: a document, its canvas, and the field that edits the selected box."""

from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from elgstudio.errors import ElgError
from elgstudio.graph import edits
from elgstudio.graph.model import END, Graph
from elgstudio.graph.picture.style import Style, settings_of
from elgstudio.studio.box_field import ENTER_KEYS, BoxField
from elgstudio.studio.canvas.gestures import Gestures
from elgstudio.studio.canvas.painting import measure
from elgstudio.studio.canvas.scene import GraphScene
from elgstudio.studio.canvas.view import GraphView
from elgstudio.studio.document import Document


class GraphEditor(QWidget):
    """`is_missing` takes the calling graph's path and a call."""

    subgraph_requested = Signal(str)

    def __init__(self, document: Document, is_missing: Callable[[Path, str], bool]) -> None:
        super().__init__()
        self.document, self._is_missing = document, is_missing
        self.scene = GraphScene(document.graph, document.path, self._style())
        self.view = GraphView(self.scene)
        self.field = BoxField()
        self.gestures = Gestures(document, self.scene, self.view, self.settle)
        self._edited: int | None = None
        self._just_added: Graph | None = None
        document.setParent(self)
        self.scene.setParent(self)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.field)
        layout.addWidget(self.view)
        self.setFocusProxy(self.view)
        self._connect()

    @property
    def unsaved(self) -> bool:
        return self.document.modified or self._is_typing()

    def refresh(self) -> None:
        """Look again for the subgraphs, which may have come or gone."""
        self.scene.restyle(self.document.path, self._style())

    def settle(self) -> bool:
        """Apply what is typed in the field. If it is invalid it stays there, with the reason."""
        if self._edited is None or not self._is_typing():
            return True
        graph = self.document.graph
        try:
            edited = edits.set_text(graph, self._edited, self.field.input.text())
        except ElgError as error:
            self.field.show_reason(error.cause)
            self.field.input.setFocus()
            return False
        self.document.apply("Edit Box", edited, amend=graph is self._just_added)
        return True

    def edit_selected(self) -> None:
        if self._edited is not None:
            self.field.input.setFocus()
            self.field.input.selectAll()

    def add_box(self) -> None:
        """After the selected boxes and linked from them, or else in the middle of the view."""
        if not self.settle():
            return
        sources = self.scene.selected_boxes()
        point = self.view.mapToScene(self.view.viewport().rect().center())
        if sources:
            last = max((self.scene.boxes[number] for number in sources), key=lambda box: box.x())
            point = last.mapToScene(last.picture.body.right + 30, 0)
        self.gestures.add_box(point, sources)
        self.view.ensureVisible(self.scene.boxes[-1])

    def delete_selected(self) -> None:
        graph = edits.remove_links(self.document.graph, set(self.scene.selected_links()))
        self.document.apply("Delete", edits.remove_boxes(graph, set(self.scene.selected_boxes())))

    def select_all(self) -> None:
        if self.settle():
            self.scene.select(range(len(self.scene.boxes)))

    def open_selected_calls(self) -> None:
        if self.settle():
            boxes = [self.scene.boxes[number] for number in self.scene.selected_boxes()]
            for call in dict.fromkeys(call for box in boxes for _, call in box.picture.calls):
                self.subgraph_requested.emit(call)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.gestures.cancel()
        elif event.key() in ENTER_KEYS:
            self.edit_selected()
        else:
            super().keyPressEvent(event)

    def _connect(self) -> None:
        self.document.changed.connect(self._show_graph)
        self.scene.selectionChanged.connect(self._show_selection)
        self.field.submitted.connect(self._submit)
        self.field.cancelled.connect(self._cancel)
        self.gestures.box_added.connect(self._edit_new)
        self.gestures.edit_requested.connect(self._edit)
        self.gestures.call_clicked.connect(self.subgraph_requested)
        self.gestures.refused.connect(self.field.show_reason)

    def _style(self) -> Style:
        is_missing = cache(partial(self._is_missing, self.document.path))
        return Style(settings_of(self.document.graph), measure, is_missing=is_missing)

    def _is_typing(self) -> bool:
        return self._edited is not None and self.field.input.text() != self._text_of(self._edited)

    def _text_of(self, number: int | None) -> str:
        return "" if number is None else self.document.graph.boxes[number].text

    def _show_graph(self) -> None:
        self.scene.show_graph(self.document.graph)
        self._show_selection()

    def _show_selection(self) -> None:
        selected = self.scene.selected_boxes()
        self._edited = selected[0] if len(selected) == 1 and selected != [END] else None
        if self._edited is None and self.field.input.hasFocus():
            self.view.setFocus()
        self.field.show_box(self._edited, self._text_of(self._edited))

    def _edit(self, number: int) -> None:
        self.scene.select([number])
        self.edit_selected()

    def _edit_new(self, number: int) -> None:
        """A new box and its first text are one undo step."""
        self._just_added = self.document.graph
        self._edit(number)

    def _submit(self) -> None:
        if self.settle():
            self._cancel()

    def _cancel(self) -> None:
        self._just_added = None
        self._show_selection()
        self.view.setFocus()
