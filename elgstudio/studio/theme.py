"""Light and dark: the widgets' colours, the canvas's, and icons to match."""

from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QIcon, QPalette
from PySide6.QtWidgets import QApplication

from elgstudio.graph.picture.style import DARK, Palette


class Theme(NamedTuple):
    canvas: Palette
    window: str
    button: str
    stripe: str
    text: str
    faint: str
    accent: str
    error: str
    warning: str
    good: str
    highlight: str


_LIGHT = Theme(
    *(Palette(), "#F1F2F4", "#FAFAFB", "#F5F7FA", "#1B1D21", "#6B7079"),
    *("#2563D0", "#C62828", "#B26A00", "#1B7F37", "#FFE9A8"),
)
_DARK = Theme(
    *(DARK, "#2A2D33", "#383C44", "#25282D", "#E4E6EA", "#969CA6"),
    *("#4C8DF6", "#FF7B72", "#E8B04B", "#5FD07A", "#5C4B14"),
)
_current = _LIGHT


def current() -> Theme:
    return _current


def apply(choice: str) -> None:
    """`choice` is "light", "dark" or "system"."""
    global _current
    system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    _current = _DARK if choice == "dark" or (choice != "light" and system_is_dark) else _LIGHT
    if QApplication.style().name() != "fusion":
        QApplication.setStyle("fusion")
    QApplication.setPalette(_palette(_current))
    # Fusion outlines a check box with a darker shade of the window, which is lost in the dark.
    outlined = _palette(_current)
    if _current is _DARK:
        outlined.setColor(QPalette.ColorRole.Window, QColor(_current.text))
    QApplication.setPalette(outlined, "QCheckBox")  # type: ignore[arg-type]


def icon(name: str, colour: str | None = None) -> QIcon:
    """One of the Material Design Icons."""
    import qtawesome

    drawn: QIcon = qtawesome.icon(
        f"mdi6.{name}", color=colour or _current.text, color_disabled=_current.canvas.page_border
    )
    return drawn


def _palette(theme: Theme) -> QPalette:
    palette, role = QPalette(QColor(theme.button), QColor(theme.window)), QPalette.ColorRole
    for colour, roles in (
        (theme.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (theme.canvas.paper, (role.Base, role.ToolTipBase)),
        (theme.stripe, (role.AlternateBase,)),
        (theme.accent, (role.Highlight, role.Link, role.Accent)),
        ("#FFFFFF", (role.HighlightedText,)),
        (theme.faint, (role.PlaceholderText,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(theme.faint))
    return palette
