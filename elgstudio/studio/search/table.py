"""The concordance as a table, with the matches lined up between their contexts."""

from collections.abc import Sequence

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from elgstudio.results.concordance import Line

_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_TITLES = ("Left context   ", "Match", "Right context", "Output")
_LEFT, _MATCH, _RIGHT, _OUTPUT = range(4)
_LONGEST_CELL = 1000
_ROWS_MEASURED = 100


class ConcordanceModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.lines: list[Line] = []

    def clear(self) -> None:
        self.beginResetModel()
        self.lines = []
        self.endResetModel()

    def extend(self, lines: Sequence[Line]) -> None:
        if lines:
            self.beginInsertRows(_ROOT, len(self.lines), len(self.lines) + len(lines) - 1)
            self.lines += lines
            self.endInsertRows()

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.lines)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(_TITLES)

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> str | None:
        if role != _Role.DisplayRole or not index.isValid():
            return None
        line = self.lines[index.row()]
        cell = (line.left, line.match.text, line.right, line.match.output)[index.column()]
        return " ".join(cell[:_LONGEST_CELL].split())

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> object:
        if orientation == Qt.Orientation.Horizontal and role == _Role.DisplayRole:
            return _TITLES[section]
        if orientation == Qt.Orientation.Horizontal and role == _Role.TextAlignmentRole:
            return _alignment(section)
        return super().headerData(section, orientation, role)


class _Cells(QStyledItemDelegate):
    """A context that does not fit loses its far end."""

    def initStyleOption(self, option: QStyleOptionViewItem, index: _Index) -> None:
        super().initStyleOption(option, index)
        option.displayAlignment = _alignment(index.column())
        if index.column() == _LEFT:
            option.textElideMode = Qt.TextElideMode.ElideLeft
        if index.column() == _MATCH:
            font = QFont(option.font)
            font.setBold(True)
            option.font = font


class ConcordanceTable(QTableView):
    def __init__(self, model: ConcordanceModel) -> None:
        super().__init__()
        self.setModel(model)
        self.setItemDelegate(_Cells(self))
        self.setAccessibleName("Concordance")
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setResizeContentsPrecision(_ROWS_MEASURED)
        for context in (_LEFT, _RIGHT):
            header.setSectionResizeMode(context, QHeaderView.ResizeMode.Stretch)

    def fit_columns(self) -> None:
        for column in (_MATCH, _OUTPUT):
            wanted = max(self.sizeHintForColumn(column) + 8, 80)
            self.setColumnWidth(column, min(wanted, self.width() * 3 // 10))


def _alignment(column: int) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignRight if column == _LEFT else Qt.AlignmentFlag.AlignLeft
    return side | Qt.AlignmentFlag.AlignVCenter
