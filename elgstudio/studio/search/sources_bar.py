"""The buttons that choose what a search reads: texts, an alphabet and dictionaries."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QWidget

from elgstudio.errors import shorten
from elgstudio.studio import dialogs
from elgstudio.studio.labels import plain_tip, plain_title
from elgstudio.studio.search.job import Sources


class SourcesBar(QWidget):
    """`folder` says where a dialog starts when nothing of its kind is chosen yet."""

    def __init__(self, folder: Callable[[], Path]) -> None:
        super().__init__()
        self._folder = folder
        self.texts, self.alphabet, self.dictionaries = QPushButton(), QPushButton(), QPushButton()
        self.texts.clicked.connect(self.choose_texts)
        _give_menu(
            self.alphabet,
            {"Choose…": self.choose_alphabet, "Use Unicode's Letters": self._drop_alphabet},
        )
        _give_menu(
            self.dictionaries,
            {"Add…": self.add_dictionaries, "Remove All": self._drop_dictionaries},
        )
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for button in (self.texts, self.alphabet, self.dictionaries):
            layout.addWidget(button)
        self.show_sources(Sources())

    def show_sources(self, sources: Sources) -> None:
        self.sources = sources
        alphabets = [sources.alphabet] if sources.alphabet else []
        _name(self.texts, "Text", sources.texts, "choose…")
        _name(self.alphabet, "Alphabet", alphabets, "Unicode")
        _name(self.dictionaries, "Dictionaries", sources.dictionaries, "none")

    def choose_texts(self) -> None:
        start = self._near(*self.sources.texts)
        if texts := dialogs.files_to_open(self, "Choose Texts", start, dialogs.TEXTS):
            self.show_sources(self.sources._replace(texts=tuple(texts)))

    def choose_alphabet(self) -> None:
        start = self._near(self.sources.alphabet)
        if alphabet := next(
            iter(dialogs.files_to_open(self, "Choose an Alphabet", start, dialogs.ALPHABETS)), None
        ):
            self.show_sources(self.sources._replace(alphabet=alphabet))

    def add_dictionaries(self) -> None:
        known = self.sources.dictionaries
        start = self._near(*known, self.sources.alphabet)
        added = dialogs.files_to_open(self, "Add Dictionaries", start, dialogs.DICTIONARIES)
        dictionaries = tuple(dict.fromkeys((*known, *added)))
        self.show_sources(self.sources._replace(dictionaries=dictionaries))

    def _drop_alphabet(self) -> None:
        self.show_sources(self.sources._replace(alphabet=None))

    def _drop_dictionaries(self) -> None:
        self.show_sources(self.sources._replace(dictionaries=()))

    def _near(self, *files: Path | None) -> Path:
        return next((file.parent for file in files if file), self._folder())


def _give_menu(button: QPushButton, items: dict[str, Callable[[], None]]) -> None:
    menu = QMenu(button)
    for title, run in items.items():
        menu.addAction(title).triggered.connect(run)
    button.setMenu(menu)


def _name(button: QPushButton, kind: str, files: Sequence[Path], otherwise: str) -> None:
    name = shorten(files[0].name) if files else otherwise
    more = f" and {len(files) - 1} more" if len(files) > 1 else ""
    button.setText(plain_title(f" {kind}: {name}{more} "))
    button.setToolTip(plain_tip("\n".join(map(str, files))) if files else "")
