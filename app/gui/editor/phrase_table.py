"""The editor's table, and what the keyboard and the clipboard do in it."""

import csv
import io
from collections.abc import Sequence

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QPainter, QPalette
from PySide6.QtWidgets import QLineEdit, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from app.gui.editor.draft import Draft
from app.gui.editor.rows import FILE_ORDER, NOTES, OUTPUT, PHRASE, Rows
from app.gui.theme import colours
from app.gui.widgets.table import Index, Role, Table
from engine.dictionary.editing.document import Row
from engine.dictionary.syntax.table import split_pasted
from engine.errors import DemivoxError


class Cells(QStyledItemDelegate):
    typed = Signal(QModelIndex, str)

    def __init__(self, table: "PhraseTable") -> None:
        super().__init__(table)
        self._table = table

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        field = QLineEdit(index.data(Role.EditRole), parent)
        field.setAccessibleName(self._table.rows.titles[index.column()])
        field.setProperty("line_break", "{line break}" if index.column() == OUTPUT else "")
        cell = QModelIndex(index)  # type: ignore[arg-type]
        field.textEdited.connect(lambda text: self.typed.emit(cell, text))
        return field

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """The field got its text when it was made. Doing it again when the notes change would wipe what is typed."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        option = QStyleOptionViewItem(option)
        option.state &= ~QStyle.StateFlag.State_HasFocus
        if index.data(Role.BackgroundRole):  # an error or a test result outranks the selection
            option.state &= ~QStyle.StateFlag.State_Selected
        option.palette.setColor(QPalette.ColorRole.HighlightedText, index.data(Role.ForegroundRole))
        super().paint(painter, option, index)
        if index == self._table.currentIndex():
            painter.save()
            painter.setPen(colours().accent)
            painter.drawRect(option.rect.adjusted(0, 0, -1, -1))
            painter.restore()


class PhraseTable(Table):
    revealing = Signal(int)  # a line is to be shown that a search or the other tab hides

    def __init__(self, draft: Draft) -> None:
        self.rows = Rows(draft)
        super().__init__(
            "Phrases", self.rows, (19, 21, 23, 37), "No phrases here. Add a row, or paste from a spreadsheet."
        )
        self._draft, self._kept = draft, (0, PHRASE)
        self.cells = Cells(self)
        self.setItemDelegate(self.cells)
        self.setSelectionMode(Table.SelectionMode.ExtendedSelection)
        self.horizontalHeader().setSortIndicator(FILE_ORDER, Qt.SortOrder.AscendingOrder)
        self.horizontalHeader().setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        self.rows.modelAboutToBeReset.connect(self._keep_place)
        self.rows.modelReset.connect(self._restore_place)
        draft.changed_on_disk.connect(self.commit_edit)

    def current(self) -> Row | None:
        return self.rows.shown[self.currentIndex().row()] if self.currentIndex().isValid() else None

    def go_to(self, line: int, column: int = PHRASE) -> None:
        if self.rows.place_of(line) is None:
            self.revealing.emit(line)
        if (place := self.rows.place_of(line)) is not None:
            self.setCurrentIndex(self.rows.index(place, column))
            self.scrollTo(self.currentIndex())

    def commit_edit(self) -> None:
        """Finish the cell that is being typed in."""
        if field := self.indexWidget(self.currentIndex()):
            self.commitData(field)
            self.closeEditor(field, QStyledItemDelegate.EndEditHint.NoHint)

    def set_cell(self, column: int, text: str) -> None:
        self.commit_edit()
        if self.current():
            self.setCurrentIndex(self.currentIndex().siblingAtColumn(column))
            self.rows.setData(self.currentIndex(), text)
            self.setFocus()

    def add(self, cells: Sequence[tuple[str, str, str]], column: int = PHRASE) -> None:
        """Put new rows under the current one, and go to the first."""
        self.commit_edit()
        document, current = self._draft.document, self.current()
        self._draft.edit(document.with_new_rows(cells, current.index if current else None))
        self.go_to(current.index + 1 if current else len(document.lines), column)
        self.setFocus()

    def add_blank(self) -> None:
        self.add([("", "", "")])
        self.edit(self.currentIndex())

    def remove(self) -> None:
        self.commit_edit()
        self._draft.edit(self._draft.document.without_rows([row.index for row in self._selected()]))

    def copy(self) -> None:
        text = io.StringIO()
        csv.writer(text, "excel-tab", lineterminator="\n").writerows(row[1:] for row in self._selected())
        QGuiApplication.clipboard().setText(text.getvalue())

    def cut(self) -> None:
        self.copy()
        self.remove()

    def paste(self) -> None:
        """Rows become new rows. One bare cell goes into the current cell."""
        text, column = QGuiApplication.clipboard().text().strip("\r\n"), self.currentIndex().column()
        try:
            if text and not any(mark in text for mark in ("\t", "\n", "=")) and self.current() and column != NOTES:
                self.set_cell(column, text)
            elif cells := split_pasted(text):
                self.add(cells)
            else:
                raise DemivoxError("the clipboard holds no rows")
        except DemivoxError as error:
            self.rows.refused.emit(f"Nothing was pasted: {error}.")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif self.state() != Table.State.EditingState and self.current() and self.currentIndex().column() != NOTES:
            self.edit(self.currentIndex())

    def closeEditor(self, editor: QWidget, hint: QStyledItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        row, entered = self.current(), hint == QStyledItemDelegate.EndEditHint.SubmitModelCache
        if entered and row and row.phrase and not row.output and self.currentIndex().column() != OUTPUT:
            self.go_to(row.index, OUTPUT)
            self.edit(self.currentIndex())

    def _selected(self) -> list[Row]:
        places = {index.row() for index in self.selectionModel().selectedRows()}
        return [self.rows.shown[place] for place in sorted(places)]

    def _keep_place(self) -> None:
        self._kept = max(self.currentIndex().row(), 0), max(self.currentIndex().column(), 0)

    def _restore_place(self) -> None:
        place, column = self._kept
        self.setCurrentIndex(self.rows.index(min(place, len(self.rows.shown) - 1), column))
