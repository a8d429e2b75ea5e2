"""A command is declared once, with its menu and its keys; this turns such a table into menus."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMainWindow

SEPARATOR = None


class Command(NamedTuple):
    title: str
    keys: tuple[str, ...]
    run: Callable[[], object]
    enabled: Callable[[], bool] = lambda: True


Menus = Mapping[str, Sequence[Command | None]]


class Actions:
    def __init__(self, window: QMainWindow, menus: Menus) -> None:
        self._actions: list[tuple[Command, QAction]] = []
        for title, commands in menus.items():
            menu = window.menuBar().addMenu(title)
            for command in commands:
                if command is None:
                    menu.addSeparator()
                else:
                    self._bind(command, menu.addAction(command.title))

    def update(self) -> None:
        for command, action in self._actions:
            action.setEnabled(command.enabled())

    def _bind(self, command: Command, action: QAction) -> None:
        action.setShortcuts([QKeySequence(key) for key in command.keys])
        action.triggered.connect(lambda: command.run())
        self._actions.append((command, action))
