"""The "What can I say" window."""

from app.gui.session import Session
from app.gui.widgets.layouts import column, row
from app.gui.widgets.table import Table, TextRows, matches, search_field
from app.gui.widgets.text import Text, button, counted, heading
from app.gui.widgets.window import Window


class Phrases(Window):
    def __init__(self, session: Session) -> None:
        super().__init__("What can I say")
        self._session, self._active, self._chosen = session, session.active, session.settings.dictionary
        self.rows, self.search, self._sources = TextRows(("Say", "To get")), search_field("Search"), Text()
        self.table = Table("Active phrases", self.rows, (2, 3), "No active phrase matches.")
        edit = button("&Edit dictionaries", lambda: session.window_asked.emit("editor"))
        foot = row(self._sources, edit, button("Close", self.close), grow=self._sources)
        self.fill(column(heading("What can I say"), self.search, self.table, foot, grow=self.table), 560, 620)
        self.table.setFocus()  # so that "page down" scrolls
        self.search.textChanged.connect(self._list)
        self.appeared.connect(self._catch_up)
        self.left.connect(self._catch_up)
        session.active_changed.connect(self._on_active)

    def _on_active(self) -> None:
        # Taking the focus switches off the last window's phrases, which are the very ones that were asked for.
        if not self.isActiveWindow() or self._chosen != self._session.settings.dictionary:
            self._catch_up()

    def _catch_up(self) -> None:
        if self.isVisible():
            self._active, self._chosen = self._session.active, self._session.settings.dictionary
            self._list()

    def _list(self) -> None:
        rows = [(entry.phrase.text, entry.output) for entry in self._active.entries]
        self.rows.display([each for each in rows if matches(self.search.text(), *each)])
        self.table.selectRow(0)
        sources = f" from {', '.join(self._active.dictionaries)}" if self._active.dictionaries else ""
        self._sources.say(f"{counted(len(rows), 'phrase')}{sources}", "muted")
