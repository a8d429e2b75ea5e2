"""Every question that the studio asks. Their text is plain, since it quotes the user's."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

Button = QMessageBox.StandardButton
GRAPHS = "Graphs (*.grf *.GRF)"
TEXTS = "Texts (*.txt *.snt *.gz)"
ALPHABETS = "Alphabets (*.txt)"
DICTIONARIES = "Dictionaries (*.bin *.bin2 *.dic)"


def ask(parent: QWidget, question: str, buttons: Button, default: Button) -> Button:
    box = QMessageBox(QMessageBox.Icon.Question, "ELG Studio", "", buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(question)
    box.setDefaultButton(default)
    answer = Button(box.exec())
    box.deleteLater()
    return answer


def files_to_open(parent: QWidget, title: str, folder: Path, kinds: str) -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(parent, title, str(folder), f"{kinds};;All files (*)")
    return [Path(name) for name in names]


def file_to_open(parent: QWidget, title: str, folder: Path, kinds: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(folder), f"{kinds};;All files (*)")
    return Path(name) if name else None


def graph_to_save(parent: QWidget, suggestion: Path) -> Path | None:
    """The dialog adds the suffix itself, so that it asks before replacing the real target."""
    dialog = QFileDialog(parent, "Save Graph", str(suggestion), GRAPHS)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix("grf")
    chosen = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return chosen
