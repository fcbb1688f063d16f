"""The "What can I say" window. It leaves the focus where it is, so that the phrases that it lists work."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QGuiApplication
from PySide6.QtWidgets import QComboBox

from app.gui.session import Session
from app.gui.theme import colours
from app.gui.widgets.layouts import column, row
from app.gui.widgets.table import Index, Role, Table, TextRows, search_field
from app.gui.widgets.text import Text, button, heading
from app.gui.widgets.window import Window
from app.help.groups import IN_PLACE_OF, Group, Section, active_sections, of_topic, other_sections
from app.help.search import answers
from app.help.topics import FOCUSED, OWN, TOPICS
from engine.actions.kinds import Action, Help, Hide, Show

_TITLE_BAR_PIXELS = 40
_HINTS: dict[Action, str] = {
    Show("phrases"): "“{}” turns the page,",
    Help("back"): "“{}” turns it back,",
    Hide(): "“{}” closes this.",
}
_WAYS_TO_ASK = "Ask “how do I select a word”, or say “help with” and a topic: {}."


class Phrases(Window):
    def __init__(self, session: Session) -> None:
        super().__init__("What can I say")
        self.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
        self.setWindowFlag(Qt.WindowType.WindowStaysOnTopHint)
        self._session = session
        self._chosen = session.settings.dictionary
        self._active = session.active
        self._sections: list[Section] = []
        self.rows = _GroupedRows(("Say", "To get"))
        self.search = search_field("Search")
        self.topic = QComboBox()
        self.topic.setAccessibleName("Topic")
        self.topic.addItem("All that works here", "")
        topics = (FOCUSED, OWN, *TOPICS)
        for topic in topics:
            self.topic.addItem(topic.capitalize(), topic)
        self.table = Table("Active phrases", self.rows, (9, 11), "No phrase fits. Try other words, or a topic.")
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 3)
        self.table.wrap_text()
        self._hint = Text()
        sheet = button("Cheat &sheet", lambda: session.window_asked.emit("sheet"))
        layout = column(
            column(heading("What can I say"), Text(_WAYS_TO_ASK.format(", ".join(topics[:-1])), "muted"), spacing=2),
            row(self.search, self.topic, grow=self.search),
            self.table,
            row(self._hint, sheet, button("Close", self.close), grow=self._hint),
            grow=self.table,
        )
        self.fill(layout, 640, 720)
        room = self.screen().availableGeometry()
        self.move(room.left() + 16, room.top() + _TITLE_BAR_PIXELS)  # the overlay is on the right
        self.table.setFocus()
        self.search.textChanged.connect(self._list)
        self.topic.activated.connect(lambda: self._show_only(self.topic.currentData()))
        self.appeared.connect(self._catch_up)
        self.appeared.connect(lambda: session.service.note_help(is_shown=True))
        self.vanished.connect(lambda: session.service.note_help(is_shown=False))
        self.left.connect(self._catch_up)
        session.active_changed.connect(self._on_active)

    def present(self) -> None:
        """Asked for again, it turns the page: keys do not reach it. After the last page comes the whole list."""
        bar = self.table.verticalScrollBar()
        if self.isVisible() and not self.isMinimized() and bar.value() < bar.maximum():
            self._turn(1)
        else:
            self._show_only()

    def answer(self, wanted: Help) -> None:
        if wanted.kind == "topic":
            self._show_only(topic=wanted.words.casefold())
        elif wanted.kind == "search":
            self._show_only(question=wanted.words)
        elif self.isVisible():
            self._turn(-1)
        else:
            self._show_only()

    def _turn(self, pages: int) -> None:
        bar = self.table.verticalScrollBar()
        bar.setValue(bar.value() + pages * (bar.pageStep() - self.table.verticalHeader().defaultSectionSize()))
        self._come_forward()

    def _show_only(self, topic: str = "", question: str = "") -> None:
        self.showNormal()
        self.topic.setCurrentIndex(max(self.topic.findData(topic), 0))
        if question == self.search.text():
            self._list()
        else:
            self.search.setText(question)
        self._come_forward()

    def _come_forward(self) -> None:
        if QGuiApplication.platformName() != "cocoa":  # there it would take the keyboard, and it stays on top anyway
            self.raise_()

    def _on_active(self) -> None:
        # A click into this window switches off the previous window's phrases, so the list must not follow then.
        if not self.isActiveWindow() or self._chosen != self._session.settings.dictionary:
            self._catch_up()

    def _catch_up(self) -> None:
        if not self.isVisible():
            return
        self._active = self._session.active
        self._chosen = self._session.settings.dictionary
        strongest_last = reversed(self._active.entries)
        said = {entry.actions: entry.sentences for entry in strongest_last if entry.actions[0] in _HINTS}
        hints = [hint.format(said[step,][-1].phrase.text) for step, hint in _HINTS.items() if said.get((step,))]
        self._hint.say(" ".join(hints), "muted")
        if (sections := active_sections(self._active)) != self._sections:
            self._sections = sections
            self._list()

    def _list(self) -> None:
        self.rows.display([line for title, rows in self._groups() for line in ((title, ""), *rows)])
        self.table.scrollToTop()

    def _groups(self) -> list[Group]:
        question, topic = self.search.text().strip(), self.topic.currentData()
        sections = self._sections
        if question or topic:
            sections = sections + other_sections(self._active, self._session.library.shelf().listed)
        if question:
            return answers(question, sections)
        return [section.group() for section in (of_topic(topic, sections, self._active) if topic else sections)]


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
        if role == Role.ForegroundRole and say.startswith(IN_PLACE_OF):
            return QColor(colours().muted)
        return super().data(index, role)
