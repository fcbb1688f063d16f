"""“I said this”: the user tells what an utterance of the history really was."""

from collections.abc import Callable

from app.gui.microphone_claim import MicrophoneClaim
from app.gui.safeguards.interruptions import ESCAPE, SLEEP, entries_for
from app.gui.session import Record, Session
from app.gui.widgets.layouts import STRETCH, column, row
from app.gui.widgets.table import matches, plain_list, search_field
from app.gui.widgets.text import Text, button
from app.gui.widgets.window import Window
from app.loop.events import Heard
from engine.dictionary.entry import spelled_out
from engine.dictionary.syntax.parser import parse_dictionary
from engine.grammar.live_lists import ANY_SPEECH, is_live
from engine.grammar.written import written_matches
from engine.vocabulary import Phrase

_LEARN, _CANCEL = "learn from it", "cancel"
_SILENT_SECONDS = 45
_HOW = f"Say it again, or search for it. Then say “{_LEARN}”, or “{_CANCEL}”. No keys are sent meanwhile."


class Correction(Window):
    """Picks from the phrases that were active then. What was heard comes first."""

    def __init__(self, parent: Window, session: Session, record: Record, use: Callable[[Phrase], None]) -> None:
        super().__init__("I said this", parent)
        self._use = use
        active = [entry for entry in record.active.entries if not is_live(entry.phrase.element)]
        self._patterns = [entry.phrase for entry in active if entry.template]
        others = sorted((each.phrase for each in spelled_out(active)), key=lambda phrase: phrase.text.casefold())
        self._phrases = {phrase.text: phrase for phrase in (*_phrases_of(record.heard), *others)}
        buttons = parse_dictionary(f"{_LEARN} = {{hide}}\n{_CANCEL} = {{hide}}", "", None, session.library.pronouncer)
        self._sayable = [*buttons.entries, *(entry for entry in active if entry.key not in (_LEARN, _CANCEL))]
        self._ways_out = {entry.key: entry.actions[0] for entry in entries_for((ESCAPE, SLEEP), active)}
        self._claim = MicrophoneClaim(self, session, _SILENT_SECONDS)
        self.search = search_field("Search the phrases")
        self.list = plain_list("What you said")
        self.default = self._learn = button("&Learn from it", self._confirm, primary=True)
        title = column(Text("What did you say?", scale=1.2), Text(_HOW, "muted"), spacing=2)
        self.fill(
            column(title, self.search, self.list, row(STRETCH, self._learn, button("Cancel", self.reject))), 380, 440
        )
        self.search.textChanged.connect(self._filter)
        self.appeared.connect(lambda: self._claim.test(self._sayable))
        self._claim.heard.connect(self._on_heard)
        # Close when the claim ends, or a phrase said to pick it here would press its keys.
        self._claim.changed.connect(lambda: self._claim.running or self.close())
        self._filter()
        self.list.setFocus()

    def _on_heard(self, heard: Heard) -> None:
        """A near miss picks its phrase too: the user is here because that phrase is heard badly."""
        if heard.acted:
            return  # the command that opened this window
        command = "" if heard.reason else heard.phrase.casefold()
        if command == _LEARN:
            self._learn.click()
        elif command == _CANCEL or self._ways_out.get(command) == ESCAPE:
            self.reject()
        elif self._ways_out.get(command) == SLEEP:
            self._claim.end_asleep()
        elif (said := _phrases_of(heard)) and said[0].text not in (_LEARN, _CANCEL):
            self._phrases = {said[0].text: said[0]} | self._phrases
            self.search.clear()
            self._filter()

    def _filter(self) -> None:
        self.list.clear()
        if len(typed := written_matches(self.search.text(), self._patterns, {})) == 1:  # patterns are not listed whole
            self._phrases.setdefault(typed[0].said.text, typed[0].said)
        self.list.addItems([text for text in self._phrases if matches(self.search.text(), text)])
        self.list.setCurrentRow(0)
        self._learn.setEnabled(self.list.count() > 0)

    def _confirm(self) -> None:
        self._use(self._phrases[self.list.currentItem().text()])
        self.accept()


def _phrases_of(heard: Heard) -> list[Phrase]:
    """A chain as a whole, and then its members."""
    phrases = [entry.phrase for entry in heard.entries if heard.is_understood and ANY_SPEECH not in entry.phrase.words]
    if len(phrases) > 1 and all(phrase.words for phrase in phrases):
        phrases.insert(0, Phrase(heard.phrase, tuple(word for phrase in phrases for word in phrase.words)))
    return phrases
