"""The editor's window."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabBar

from app.gui.editor.dictionary_list import DictionaryList
from app.gui.editor.draft import Draft
from app.gui.editor.list_editor import ListEditor
from app.gui.editor.menus import Menus, WindowCommands
from app.gui.editor.phrase_table import PhraseTable
from app.gui.editor.phrase_test import PhraseTest
from app.gui.editor.reviewer import Reviewer
from app.gui.editor.rows import OUTPUT, READING
from app.gui.editor.scope import Scope
from app.gui.session import Session
from app.gui.voice.say_it import SayIt
from app.gui.voice.teach import Teach
from app.gui.widgets.banner import Banner
from app.gui.widgets.layouts import STRETCH, column, row
from app.gui.widgets.meter import NotListeningBanner
from app.gui.widgets.shortcut import ShortcutButton
from app.gui.widgets.table import search_field
from app.gui.widgets.text import Text, button, counted, shortened
from app.gui.widgets.window import Window
from engine.dictionary.syntax.lines import Cells, is_list
from engine.dictionary.syntax.pattern import is_pattern

_PHRASES, _LISTS = range(2)  # the tabs
_CLASH = "This file was changed while you had unsaved edits. The version that you drop is kept as a copy."


class Editor(Window):
    def __init__(self, session: Session) -> None:
        super().__init__("Dictionary editor")
        self.session = session
        self.draft = draft = Draft(self, session)
        self.dictionary_list = DictionaryList(self, session, draft)
        self.table = PhraseTable(draft)
        self.scope = Scope(draft)
        self.rows, self.search, self.message = self.table.rows, search_field("Search"), Banner()
        self.tabs = QTabBar(expanding=False, drawBase=False)
        self.tabs.setAccessibleName("Phrases or lists")
        self.tabs.addTab("Phrases")
        self.tabs.addTab("Lists")
        self.reviewer = Reviewer(session, draft, self.rows)
        self.phrase_test = PhraseTest(self, session, self.table, self.reviewer)
        self.keep_mine = button("&Keep mine", lambda: draft.settle(True))
        self.take_theirs = button("Take t&heirs", lambda: draft.settle(False))
        self.clash = Banner(self.keep_mine, self.take_theirs)
        self.shortcut, self._save = ShortcutButton("&Record shortcut"), button("&Save", self.save, primary=True)
        self._name, self._origin, self.status = Text(scale=1.5, wrap=False), Text(wrap=False), Text()
        commands = WindowCommands(
            save=self.save,
            close=self.close,
            search=self.search.setFocus,
            next_problem=self.next_problem,
            test=self.phrase_test.switch.click,
            edit_list=self.edit_list,
            say_it=self.say_it,
            teach=self.teach,
            show_sounds=lambda: session.window_asked.emit("sounds"),
        )
        self.menus = Menus(self.dictionary_list, self.table, draft, commands)
        self._lay_out()
        self._connect()
        self.table.setFocus()

    def save(self) -> None:
        self._commit_edits()
        if self.draft.theirs:
            self.keep_mine.setFocus()
        elif self.draft.modified:
            self.dictionary_list.save()

    def reject(self) -> None:
        self.dictionary_list.when_saved(super().reject)

    def next_problem(self) -> None:
        current = self.table.current()
        marked = [each.index for each in self.draft.document.rows if self.rows.note(each)[1]]
        later = [line for line in marked if current and line > current.index]
        if marked:
            self.table.go_to((later or marked)[0])
            self.table.setFocus()

    def edit_list(self) -> None:
        """Edit the current row's list, or else a new list."""
        self._commit_edits()
        current = self.table.current()
        old = Cells(*current[1:]) if current and is_list(current.phrase) else None

        def use(cells: Cells) -> None:
            found = [each for each in self.draft.document.rows if each[1:] == old]  # it may have moved meanwhile
            if found:
                self.draft.edit(self.draft.document.with_row(found[0].index, *cells))
            else:
                self.table.add([cells], OUTPUT)

        ListEditor(self, old, use).ask()

    def say_it(self) -> None:
        self._commit_edits()
        current = self.table.current()
        if current and (is_list(current.phrase) or is_pattern(current.phrase)):
            self.message.say("In a pattern or a list, write a reading in [brackets] straight after its words.")
        elif current:
            SayIt(self, self.session, current.phrase, lambda reading: self._set_reading(current.phrase, reading)).ask()
        else:
            self.message.say("Add a row first: “Say it” fills in a row's reading.")

    def teach(self) -> None:
        self._commit_edits()
        current = self.table.current()
        name = current.phrase.strip("<>") if current and current.phrase.startswith("<") else ""
        Teach(self, self.session, name, self._show_sound).ask()

    def _lay_out(self) -> None:
        self.dictionary_list.setFixedWidth(13 * self.fontInfo().pixelSize())
        self.dictionary_list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.search.setFixedWidth(16 * self.fontInfo().pixelSize())
        tools = row(
            button("&Add row", self.table.add_blank),
            button("List…", self.edit_list),
            self.shortcut,
            button("Say &it", self.say_it),
            button("Teach a so&und", self.teach),
            STRETCH,
            self.phrase_test.switch,
        )
        table = column(self.tabs, self.table, grow=self.table, spacing=0)
        main = column(
            row(column(self._name, self._origin, spacing=0), STRETCH, self.search),
            tools,
            NotListeningBanner(self.session),
            self.clash,
            self.message,
            self.phrase_test,
            table,
            self.scope,
            row(self.status, self._save, grow=self.status),
            grow=table,
            spacing=10,
        )
        layout = row(
            column(self.dictionary_list, button("&New dictionary", self.dictionary_list.create_new), spacing=10),
            main,
            grow=main,
        )
        layout.setSpacing(16)
        layout.setMenuBar(self.menus)
        self.fill(layout, 1040, 640)
        layout.setContentsMargins(16, 8, 16, 16)

    def _connect(self) -> None:
        self.appeared.connect(self._on_appeared)
        self.session.closing.connect(self._on_closing)
        self.vanished.connect(self.draft.watch.stop)
        self.dictionary_list.about_to_use_draft.connect(self._commit_edits)
        self.draft.opened.connect(self._on_opened)
        self.draft.changed.connect(self._show_state)
        self.draft.told.connect(self.message.say)
        self.rows.refused.connect(self.message.complain)
        self.reviewer.failed.connect(self.message.complain)
        self.reviewer.reviewed.connect(self._show_status)
        self.search.textChanged.connect(self.rows.search)
        self.search.returnPressed.connect(self.table.setFocus)
        self.table.revealing.connect(self._reveal)
        self.tabs.currentChanged.connect(self._on_tab)
        self.table.cells.typed.connect(self.reviewer.check_typing)
        self.table.cells.typed.connect(self.message.clear)
        self.table.cells.closeEditor.connect(self.reviewer.check_draft)
        self.table.selectionModel().currentChanged.connect(self._show_status)
        self.shortcut.recorded.connect(self._set_shortcut)

    def _commit_edits(self) -> None:
        self.table.commit_edit()
        self.scope.commit_edit()

    def _on_closing(self) -> None:
        self._commit_edits()
        for list_editor in self.findChildren(ListEditor):
            if list_editor.isVisible():
                list_editor.commit_as_typed()

    def _on_appeared(self) -> None:
        self.dictionary_list.refresh()
        self.draft.watch.start()
        if not self.draft.name:
            self.dictionary_list.open_first()

    def _on_opened(self) -> None:
        self.message.clear()
        self.search.clear()
        self.tabs.setCurrentIndex(_PHRASES)
        self.rows.start_afresh()
        self.table.setCurrentIndex(self.rows.index(0, 0))

    def _on_tab(self, tab: int) -> None:
        self.table.commit_edit()
        self.rows.show_lists(tab == _LISTS)

    def _reveal(self, line: int) -> None:
        self.search.clear()
        is_a_list = any(each.index == line and is_list(each.phrase) for each in self.draft.document.rows)
        self.tabs.setCurrentIndex(_LISTS if is_a_list else _PHRASES)

    def _set_shortcut(self, chord: str) -> None:
        if self.table.current():
            self.table.set_cell(OUTPUT, f"{{{chord}}}")
        else:
            self.table.add([("", "", f"{{{chord}}}")])

    def _set_reading(self, phrase: str, reading: str) -> None:
        found = [each for each in (self.table.current(), *self.draft.document.rows) if each and each.phrase == phrase]
        if found:  # the file may have been read again meanwhile
            self.table.go_to(found[0].index)
            self.table.set_cell(READING, reading)

    def _show_sound(self, sound: str) -> None:
        if known := [each for each in self.draft.document.rows if each.phrase.casefold() == sound.casefold()]:
            self.table.go_to(known[0].index, OUTPUT)
        else:
            self.table.add([(sound, "", "")], OUTPUT)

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
        current, errors = self.table.current(), self.rows.review.errors
        note, tone = self.rows.note(current) if current else ("", "")
        elsewhere = sorted(set(errors) - {each.index for each in self.draft.document.rows})
        if note:
            self.status.say(shortened(note, 300), tone)
        elif elsewhere:
            self.status.say(shortened(f"✗ Line {elsewhere[0] + 1}: {errors[elsewhere[0]]}", 300), "error")
        else:
            faulty = f", {counted(len(errors), 'error')} (F8 goes to the next)" if errors else ""
            self.status.say(counted(len(self.rows.review.entries), "phrase") + faulty, "muted")
