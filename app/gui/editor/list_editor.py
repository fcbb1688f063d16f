"""Edits one list of a dictionary, with a value on each line."""

import re
from collections.abc import Callable
from contextlib import suppress

from PySide6.QtWidgets import QLineEdit, QPlainTextEdit

from app.gui.widgets.banner import Banner
from app.gui.widgets.layouts import STRETCH, column, form, row
from app.gui.widgets.text import Text, button, caption, sentence
from app.gui.widgets.window import Window
from engine.dictionary.syntax.lines import Cells
from engine.dictionary.syntax.lists import list_name, values_in
from engine.errors import DemivoxError

_HOW = "One on each line: “left”, “alpha: a” for what is said and its value, or “1..100”. A phrase uses it as {$name}."


class ListEditor(Window):
    def __init__(self, parent: Window, cells: Cells | None, use: Callable[[Cells], None]) -> None:
        super().__init__("List", parent)
        self._use = use
        self.name, self.values, self.problem = QLineEdit(), QPlainTextEdit(tabChangesFocus=True), Banner()
        if cells:
            self.name.setText(cells.phrase[len("@list") :].strip())
            self.values.setPlainText(cells.output)
            with suppress(DemivoxError):  # then it stays as it was written
                self.values.setPlainText("\n".join(each.written for _, each in values_in(f"@list x = {cells.output}")))
        self.default = button("&OK", self._confirm, primary=True)
        buttons = row(STRETCH, self.default, button("Cancel", self.reject))
        fields = form(("&Name", self.name)), caption("&Values", self.values), self.values, Text(_HOW, "muted")
        self.fill(column(*fields, self.problem, buttons, grow=self.values), 420, 480)
        (self.values if cells else self.name).setFocus()

    def commit_as_typed(self) -> None:
        """For when demivox quits. The editor then keeps the list as an unsaved edit, and shows any error beside it."""
        name = re.sub(r"\W+", "_", self.name.text().strip()) or "unnamed"
        values = [line.strip() for line in self.values.toPlainText().splitlines() if line.strip()]
        if values:
            self._use(Cells(f"@list {name}", "", ", ".join(values)))

    def _confirm(self) -> None:
        phrase, lines = f"@list {self.name.text().strip()}", self.values.toPlainText().splitlines()
        try:
            list_name(f"{phrase} =")
            values = [each.written for line in lines for _, each in values_in(f"@list x = {line}")]
        except DemivoxError as error:
            self.problem.complain(sentence(str(error)))
            return
        self.accept()
        self._use(Cells(phrase, "", ", ".join(values)))
