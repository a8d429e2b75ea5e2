"""Qt reads markup and mnemonics into a string unless told not to; a user's text has neither."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

ERROR_COLOUR = "#C62828"


def plain_label(text: str = "") -> QLabel:
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setText(text)
    return label


def plain_tip(text: str) -> str:
    return f"<p style='white-space: pre'>{escape(text)}</p>"


def plain_title(text: str) -> str:
    """For a tab, a button or a menu item."""
    return text.replace("&", "&&")


def sentence(cause: str) -> str:
    """An error's cause, which is written to follow its place, when it stands alone."""
    return cause[:1].upper() + cause[1:]
