"""The editor's window."""

from PySide6.QtCore import Qt

from app.gui.editor.draft import Draft
from app.gui.editor.menus import Menus
from app.gui.editor.reviewer import Reviewer
from app.gui.editor.rows import OUTPUT, READING
from app.gui.editor.scope import Scope
from app.gui.editor.sheet import Sheet
from app.gui.editor.shelf import Shelf
from app.gui.editor.trial import Trial
from app.gui.session import Session
from app.gui.voice.say_it import SayIt
from app.gui.voice.teach import Teach
from app.gui.widgets.banner import Banner
from app.gui.widgets.layouts import STRETCH, column, row
from app.gui.widgets.meter import Deafness
from app.gui.widgets.shortcut import ShortcutButton
from app.gui.widgets.table import search_field
from app.gui.widgets.text import Text, button, counted, shortened
from app.gui.widgets.window import Window

_CLASH = "Another program changed this file under your edits. The version that you drop is kept as a copy."


class Editor(Window):
    def __init__(self, session: Session) -> None:
        super().__init__("Dictionary editor")
        self.session = session
        self.draft = draft = Draft(self, session)
        self.shelf, self.sheet, self.scope = Shelf(self, session, draft), Sheet(draft), Scope(draft)
        self.rows, self.search, self.message = self.sheet.rows, search_field("Search"), Banner()
        self.reviewer = Reviewer(session, draft, self.rows)
        self.trial = Trial(self, session, self.sheet, self.reviewer)
        self.keep_mine = button("&Keep mine", lambda: draft.settle(True))
        self.take_theirs = button("Take t&heirs", lambda: draft.settle(False))
        self.clash = Banner(self.keep_mine, self.take_theirs)
        self.shortcut, self._save = ShortcutButton("&Record shortcut"), button("&Save", self.save, primary=True)
        self._name, self._origin, self.status = Text(scale=1.5, wrap=False), Text(wrap=False), Text()
        self.menus = Menus(self)
        self._lay_out()
        self._connect()
        self.sheet.setFocus()

    def save(self) -> None:
        self._hand_in()
        if self.draft.theirs:
            self.keep_mine.setFocus()
        elif self.draft.modified:
            self.draft.save()

    def reject(self) -> None:
        self.shelf.when_saved(super().reject)

    def next_problem(self) -> None:
        here, shown = self.sheet.currentIndex().row() + 1, self.rows.shown
        found = next((each for each in (*shown[here:], *shown[:here]) if self.rows.note(each)[0]), None)
        if found:
            self.sheet.go_to(found.index)
            self.sheet.setFocus()

    def say_it(self) -> None:
        self._hand_in()
        if current := self.sheet.current():
            SayIt(self, self.session, current.phrase, lambda reading: self._set_reading(current.phrase, reading)).ask()
        else:
            self.message.say("Add a row first: “Say it” fills in a row's reading.")

    def teach(self) -> None:
        self._hand_in()
        current = self.sheet.current()
        name = current.phrase.strip("<>") if current and current.phrase.startswith("<") else ""
        Teach(self, self.session, name, self._show_sound).ask()

    def _lay_out(self) -> None:
        self.shelf.setFixedWidth(13 * self.fontInfo().pixelSize())
        self.shelf.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.search.setFixedWidth(16 * self.fontInfo().pixelSize())
        tools = row(
            button("&Add row", self.sheet.add_blank),
            self.shortcut,
            button("Say &it", self.say_it),
            button("Teach a so&und", self.teach),
            STRETCH,
            self.trial.switch,
        )
        main = column(
            row(column(self._name, self._origin, spacing=0), STRETCH, self.search),
            tools,
            *(Deafness(self.session), self.clash, self.message, self.trial),
            self.sheet,
            self.scope,
            row(self.status, self._save, grow=self.status),
            grow=self.sheet,
            spacing=10,
        )
        layout = row(column(self.shelf, button("&New dictionary", self.shelf.create_new), spacing=10), main, grow=main)
        layout.setSpacing(16)
        layout.setMenuBar(self.menus)
        self.fill(layout, 1040, 640)
        layout.setContentsMargins(16, 8, 16, 16)

    def _connect(self) -> None:
        self.appeared.connect(self._on_appeared)
        self.vanished.connect(self.draft.watch.stop)
        self.shelf.handing_in.connect(self._hand_in)
        self.draft.opened.connect(self._on_opened)
        self.draft.changed.connect(self._show_state)
        self.draft.told.connect(self.message.say)
        self.rows.refused.connect(self.message.complain)
        self.reviewer.failed.connect(self.message.complain)
        self.reviewer.reviewed.connect(self._show_status)
        self.search.textChanged.connect(self.rows.search)
        self.search.returnPressed.connect(self.sheet.setFocus)
        self.sheet.revealing.connect(self.search.clear)
        self.sheet.cells.typed.connect(self.reviewer.check_typing)
        self.sheet.cells.typed.connect(self.message.clear)
        self.sheet.cells.closeEditor.connect(self.reviewer.check_draft)
        self.sheet.selectionModel().currentChanged.connect(self._show_status)
        self.shortcut.recorded.connect(self._set_shortcut)

    def _hand_in(self) -> None:
        self.sheet.hand_in()
        self.scope.hand_in()

    def _on_appeared(self) -> None:
        self.shelf.refresh()
        self.draft.watch.start()
        if not self.draft.name:
            self.shelf.open_first()

    def _on_opened(self) -> None:
        self.message.clear()
        self.search.clear()
        self.rows.start_afresh()
        self.sheet.setCurrentIndex(self.rows.index(0, 0))

    def _set_shortcut(self, chord: str) -> None:
        if self.sheet.current():
            self.sheet.set_cell(OUTPUT, f"{{{chord}}}")
        else:
            self.sheet.add([("", "", f"{{{chord}}}")])

    def _set_reading(self, phrase: str, reading: str) -> None:
        found = [each for each in (self.sheet.current(), *self.draft.document.rows) if each and each.phrase == phrase]
        if found:  # the file may have been read again meanwhile
            self.sheet.go_to(found[0].index)
            self.sheet.set_cell(READING, reading)

    def _show_sound(self, sound: str) -> None:
        if known := [each for each in self.draft.document.rows if each.phrase.casefold() == sound.casefold()]:
            self.sheet.go_to(known[0].index, OUTPUT)
        else:
            self.sheet.add([(sound, "", "")], OUTPUT)

    def _show_state(self) -> None:
        draft, library = self.draft, self.session.library
        own = library.is_own(draft.name)
        origin = "Your own" if own else "Comes with demivox: saving makes your own copy"
        self._name.say(shortened(draft.name, 40))
        self._origin.say(f"{origin} · not saved" if draft.modified else origin, "muted")
        self._save.setEnabled(draft.modified)
        self.clash.say(_CLASH if draft.theirs else "", "warning")
        self.menus.undo.setEnabled(bool(draft.past))
        self.menus.redo.setEnabled(bool(draft.future))
        for action in self.menus.own_only:
            action.setEnabled(own)

    def _show_status(self) -> None:
        """The current row's note in full; else an error outside the rows; else the totals."""
        current, errors = self.sheet.current(), self.rows.review.errors
        note, tone = self.rows.note(current) if current else ("", "")
        elsewhere = sorted(set(errors) - {each.index for each in self.draft.document.rows})
        if note:
            self.status.say(shortened(note, 300), tone)
        elif elsewhere:
            self.status.say(shortened(f"✗ Line {elsewhere[0] + 1}: {errors[elsewhere[0]]}", 300), "error")
        else:
            faulty = f", {counted(len(errors), 'error')} (F8 goes to the next)" if errors else ""
            self.status.say(counted(len(self.rows.review.entries), "phrase") + faulty, "muted")
