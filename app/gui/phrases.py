"""The "What can I say" window. It leaves the focus where it is, so that the phrases that it lists work."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont

from app.gui.session import Session
from app.gui.theme import colours
from app.gui.widgets.layouts import column, row
from app.gui.widgets.table import Index, Role, Table, TextRows, matches, search_field
from app.gui.widgets.text import Text, button, heading
from app.gui.widgets.window import Window
from app.help.groups import Group, phrase_groups
from engine.dictionary.actions.kinds import Hide, Show
from engine.dictionary.entry import spelled_out

_ROOM_FOR_THE_TITLE_BAR = 40


class Phrases(Window):
    def __init__(self, session: Session) -> None:
        super().__init__("What can I say")
        self.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
        self.setWindowFlag(Qt.WindowType.WindowStaysOnTopHint)
        self._session, self._chosen, self._groups = session, session.settings.dictionary, list[Group]()
        self.rows, self.search, self._hint = _GroupedRows(("Say", "To get")), search_field("Search"), Text()
        self.table = Table("Active phrases", self.rows, (9, 11), "No active phrase matches.")
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 3)
        self.table.wrap_text()
        edit = button("&Edit dictionaries", lambda: session.window_asked.emit("editor"))
        foot = row(self._hint, edit, button("Close", self.close), grow=self._hint)
        self.fill(column(heading("What can I say"), self.search, self.table, foot, grow=self.table), 640, 720)
        room = self.screen().availableGeometry()
        self.move(room.left() + 16, room.top() + _ROOM_FOR_THE_TITLE_BAR)  # the overlay has the right
        self.table.setFocus()
        self.search.textChanged.connect(self._list)
        self.appeared.connect(self._catch_up)
        self.left.connect(self._catch_up)
        session.active_changed.connect(self._on_active)

    def present(self) -> None:
        """Asked for again, it turns the page: keys do not reach it."""
        bar = self.table.verticalScrollBar()
        if self.isVisible() and not self.isMinimized():
            page = bar.pageStep() - self.table.verticalHeader().defaultSectionSize()
            bar.setValue(0 if bar.value() == bar.maximum() else bar.value() + page)
        else:
            self.showNormal()
            bar.setValue(0)
        self.raise_()

    def _on_active(self) -> None:
        # A click into it switches off the last window's phrases, which are the very ones that were asked for.
        if not self.isActiveWindow() or self._chosen != self._session.settings.dictionary:
            self._catch_up()

    def _catch_up(self) -> None:
        if self.isVisible():
            active, self._chosen = self._session.active, self._session.settings.dictionary
            own = spelled_out(each for each in active.entries if each.actions in ((Show("phrases"),), (Hide(),)))
            said = {each.actions[0]: each.phrase.text for each in own}
            hints = {Show("phrases"): "“{}” turns the page.", Hide(): "“{}” closes this."}
            self._hint.say(" ".join(hint.format(said[step]) for step, hint in hints.items() if step in said), "muted")
            if (groups := phrase_groups(active)) != self._groups:
                self._groups = groups
                self._list()

    def _list(self) -> None:
        rows: list[tuple[str, str]] = []
        for title, own in self._groups:
            found = [each for each in own if matches(self.search.text(), title, *each)]
            rows += [(title, ""), *found] if found else []
        self.rows.display(rows)
        self.table.scrollToTop()


class _GroupedRows(TextRows):
    """A row with no second cell is a group's title."""

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        say, effect = self.rows[index.row()]
        if role == Role.FontRole and not effect:
            font = QFont()
            font.setBold(True)
            return font
        if role == Role.BackgroundRole and not effect:
            return QColor(colours().edge)
        if role == Role.ForegroundRole and say.endswith("› is"):
            return QColor(colours().muted)
        return super().data(index, role)
