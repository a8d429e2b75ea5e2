"""The field above the canvas, where the text of a box is typed."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from elgstudio.studio.labels import ERROR_COLOUR, plain_label, sentence

ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_IDLE = "Double-click the background to add a box. Drag from a box's right edge to link it."
_EDITING = "Enter applies, Esc cancels.   a+b: alternatives   a/b: output   :name: subgraph"
_NO_LIMIT = 2**31 - 1


class BoxField(QWidget):
    submitted = Signal()
    cancelled = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.input = QLineEdit()
        self.input.setMaxLength(_NO_LIMIT)
        self.input.setAccessibleName("Text of the box")
        self.title = plain_label()
        self.title.setMinimumWidth(self.fontMetrics().horizontalAdvance("Box 000"))
        # The hint and the reason share one line, so that the canvas never shifts under the mouse.
        self.note = plain_label()
        self.note.setMinimumWidth(1)
        layout = QGridLayout(self)
        layout.setContentsMargins(8, 6, 8, 4)
        layout.setVerticalSpacing(2)
        layout.addWidget(self.title, 0, 0)
        layout.addWidget(self.input, 0, 1)
        layout.addWidget(self.note, 1, 1)
        self.show_box(None, "")

    def show_box(self, number: int | None, text: str) -> None:
        self.title.setText("Box" if number is None else f"Box {number}")
        self.input.setEnabled(number is not None)
        self.input.setPlaceholderText("Select a box to edit its text" if number is None else "")
        self.input.setText(text)
        self.note.setStyleSheet("color: palette(placeholder-text)")
        self.note.setText(_IDLE if number is None else _EDITING)

    def show_reason(self, cause: str) -> None:
        self.note.setStyleSheet(f"color: {ERROR_COLOUR}")
        self.note.setText(sentence(cause))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.cancelled.emit()
        elif event.key() in ENTER_KEYS:
            self.submitted.emit()
        else:
            super().keyPressEvent(event)
