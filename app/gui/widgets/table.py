"""Tables and lists."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QItemSelectionModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QLineEdit, QListWidget, QTableView

from app.gui.theme import colours
from app.gui.widgets.text import as_tooltip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
_MOST_WRAPPED_ROWS = 600


class Columns(QAbstractTableModel):
    def __init__(self, titles: Sequence[str]) -> None:
        super().__init__()
        self.titles = titles

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.titles)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        return self.titles[section] if orientation == Qt.Orientation.Horizontal and role == Role.DisplayRole else None


class TextRows(Columns):
    """Rows that are only read."""

    def __init__(self, titles: Sequence[str]) -> None:
        super().__init__(titles)
        self.rows: Sequence[Sequence[str]] = ()

    def display(self, rows: Sequence[Sequence[str]]) -> None:
        self.beginResetModel()
        self.rows = rows
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        text = self.rows[index.row()][index.column()]
        if role == Role.ToolTipRole:
            return as_tooltip(text)
        return text if role == Role.DisplayRole else None


class Table(QTableView):
    """`shares` divide the width among the columns. `empty` is shown while there are no rows."""

    def __init__(self, name: str, model: Columns, shares: Sequence[int], empty: str) -> None:
        super().__init__()
        self.empty, self._shares = empty, shares
        self.setAccessibleName(name)
        self.setModel(model)
        model.setParent(self)
        self.setTabKeyNavigation(False)  # or Tab would never leave the table
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 13)
        header = self.horizontalHeader()
        header.setAccessibleName(f"{name}: columns")
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setHighlightSections(False)
        header.setSectionResizeMode(len(shares) - 1, QHeaderView.ResizeMode.Stretch)

    def wrap_text(self) -> None:
        """Rows grow until all of their text shows. That would be slow for thousands of rows, which stay as they are."""
        rows = self.verticalHeader()
        rows.setMinimumSectionSize(rows.defaultSectionSize())
        self.setWordWrap(True)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.model().modelReset.connect(self._fit_rows)
        self.horizontalHeader().sectionResized.connect(self._fit_rows)

    def _fit_rows(self) -> None:
        if self.model().rowCount() <= _MOST_WRAPPED_ROWS:
            self.resizeRowsToContents()

    def setCurrentIndex(self, index: Index) -> None:
        """Qt's own would add to the selection while the Ctrl of a shortcut is still down."""
        flag = QItemSelectionModel.SelectionFlag
        self.selectionModel().setCurrentIndex(index, flag.ClearAndSelect | flag.Rows)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        for column, share in enumerate(self._shares[:-1]):
            self.setColumnWidth(column, self.width() * share // sum(self._shares))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.model().rowCount():
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(colours().muted))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect().adjusted(20, 0, -20, 0), flags, self.empty)


def plain_list(name: str) -> QListWidget:
    made = QListWidget()
    made.setAccessibleName(name)
    made.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    return made


def search_field(name: str) -> QLineEdit:
    field = QLineEdit(placeholderText=name)
    field.setAccessibleName(name)
    return field


def matches(search: str, *texts: str) -> bool:
    """Whether each word of the search is somewhere in the texts."""
    joined = " ".join(texts).casefold()
    return all(word in joined for word in search.casefold().split())
