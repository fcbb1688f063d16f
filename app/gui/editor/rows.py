"""The rows of the open dictionary, as the table shows them: searched, sorted and annotated."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QFont

from app.gui.editor.draft import Draft
from app.gui.editor.review import Review
from app.gui.theme import colours
from app.gui.widgets.table import ROOT, Columns, Index, Role, matches
from app.gui.widgets.text import as_tooltip, sentence
from engine.dictionary.editing.document import Document, Row
from engine.dictionary.syntax.lines import is_list
from engine.errors import DemivoxError
from engine.readings.respelling import respell

PHRASE, READING, OUTPUT, NOTES = range(4)
FILE_ORDER = -1


class Rows(Columns):
    refused = Signal(str)

    def __init__(self, draft: Draft) -> None:
        super().__init__(("Phrase", "Reading", "Output", "Notes"))
        self._draft, self._document = draft, draft.document
        self.shown: list[Row] = []
        self.review = Review()
        self.doubts: Mapping[str, str] = {}
        self.typing: tuple[int, str] | None = None  # a line, and why what is being typed cannot go into it
        self.lit: Mapping[int, tuple[str, str]] = {}  # by line: what test mode says, and its tone
        self._search, self._column, self._descending = "", FILE_ORDER, False
        self.shows_lists = False  # and not the phrases
        draft.changed.connect(self._follow)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.shown)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | (
            Qt.ItemFlag.NoItemFlags if index.column() == NOTES else Qt.ItemFlag.ItemIsEditable
        )

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, column = self.shown[index.row()], index.column()
        if role == Role.EditRole:
            return "" if column == NOTES else row[column + 1]
        if role == Role.DisplayRole:
            return self._cell(row, column)[0]
        if role == Role.ToolTipRole:
            return as_tooltip(self._cell(row, column)[0])
        if role == Role.ForegroundRole:
            return QColor(getattr(colours(), self._cell(row, column)[1] or "text"))
        if role == Role.BackgroundRole:
            tone = self.note(row)[1]
            return QColor(getattr(colours(), f"{tone}_ground")) if tone == "error" or row.index in self.lit else None
        if role == Role.FontRole and column == READING and not row.reading:
            font = QFont()
            font.setItalic(True)
            return font
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        try:
            self._draft.edit(self.with_cell(index, value))
        except DemivoxError as error:
            self.refused.emit(f"“{value}” was not entered: {error}.")
            return False
        return True

    def with_cell(self, index: Index, text: str) -> Document:
        row = self.shown[index.row()]
        cells = [row.phrase, row.reading, row.output]
        cells[index.column()] = text
        return self._draft.document.with_row(row.index, *cells)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._column, self._descending = column, order == Qt.SortOrder.DescendingOrder
        self.arrange()

    def search(self, text: str) -> None:
        self._search = text
        self.arrange()

    def show_lists(self, shown: bool) -> None:
        self.shows_lists = shown
        self.arrange()

    def start_afresh(self) -> None:
        self._document, self.review, self.doubts, self.lit = self._draft.document, Review(), {}, {}
        self.arrange()

    def arrange(self) -> None:
        rows = [row for row in self._document.rows if is_list(row.phrase) == self.shows_lists]
        rows = [row for row in rows if matches(self._search, row.phrase, row.reading, row.output)]
        if self._column == NOTES:
            rows.sort(key=lambda row: self.note(row)[1] or "~", reverse=self._descending)  # errors come first
        elif self._column != FILE_ORDER:
            rows.sort(key=lambda row: self._cell(row, self._column)[0].casefold(), reverse=self._descending)
        self.beginResetModel()
        self.shown = rows
        self.endResetModel()

    def place_of(self, line: int) -> int | None:
        return next((place for place, row in enumerate(self.shown) if row.index == line), None)

    def redraw(self) -> None:
        if self.shown:
            self.dataChanged.emit(self.index(0, PHRASE), self.index(len(self.shown) - 1, NOTES))

    def note(self, row: Row) -> tuple[str, str]:
        """The text and its tone. A sign goes with each colour."""
        entry = self.review.entries.get(row.index)
        error = self.typing[1] if self.typing and self.typing[0] == row.index else self.review.errors.get(row.index)
        if error:
            return f"✗ {sentence(error)}", "error"
        if row.index in self.review.unfilled:
            return "Fill in the phrase and its output.", ""
        if row.index in self.lit:
            return self.lit[row.index]
        if doubt := self.doubts.get(entry.phrase.text if entry else row.phrase.lower()):
            return f"⚠ {doubt}", "warning"
        if entry and entry.guessed:
            return f"≈ Guessed reading of {', '.join(entry.guessed)}", "warning"
        if row.index in self.review.remarks:
            return f"⚠ {sentence(self.review.remarks[row.index])}", "warning"
        if row.index in self.review.examples:
            return f"Such as {self.review.examples[row.index]}", ""
        return "", ""

    def _cell(self, row: Row, column: int) -> tuple[str, str]:
        if column == NOTES:
            return self.note(row)
        entry = self.review.entries.get(row.index)
        if column == READING and not row.reading and entry and not entry.template:
            said = " ".join(respell(word[0]) for word in entry.phrase.words)
            return (f"≈ {said}", "warning") if entry.guessed else (said, "muted")
        return str(row[column + 1]), ""

    def _follow(self) -> None:
        old, self._document = self._document, self._draft.document
        rows = {row.index: row for row in self._document.rows}
        if list(rows) == [row.index for row in old.rows]:  # a row must not jump away while it is being filled in
            self.shown = [rows[row.index] for row in self.shown]
            self.redraw()
        else:
            self.review, self.lit = Review(), {}
            self.arrange()
