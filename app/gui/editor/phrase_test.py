"""Test mode: speak, and the row lights up while no keys are sent."""

from dataclasses import replace

from app.gui.editor.phrase_table import PhraseTable
from app.gui.editor.reviewer import Reviewer
from app.gui.microphone_claim import MicrophoneClaim
from app.gui.safeguards.interruptions import ESCAPE, SLEEP, STOP, entries_for
from app.gui.session import Session
from app.gui.status.summary import why_not
from app.gui.widgets.banner import Banner
from app.gui.widgets.text import button, percent
from app.gui.widgets.window import Window
from app.loop.events import Heard
from engine.dictionary.entry import Entry
from engine.dictionary.syntax.parser import parse_dictionary

_STOP = "stop testing"  # the way out for someone who cannot press a key
_SILENT_SECONDS = 60
_NO_LINE = 0


class PhraseTest(Banner):
    def __init__(self, window: Window, session: Session, table: PhraseTable, reviewer: Reviewer) -> None:
        super().__init__()
        self._table, self._reviewer, self._claim = table, reviewer, MicrophoneClaim(window, session, _SILENT_SECONDS)
        stop = parse_dictionary(f"{_STOP} = {{hide}}", "test", None, session.library.pronouncer).entries[0]
        self._stop = replace(stop, line=_NO_LINE)
        self._session = session
        self._ways_out: list[Entry] = []
        self.switch = button("&Test", self._toggle)
        self.switch.setCheckable(True)
        self._claim.heard.connect(self._on_heard)
        self._claim.changed.connect(self._on_claim)
        reviewer.reviewed.connect(self._follow)

    def _toggle(self) -> None:
        if self._claim.running:
            self._claim.end()
        else:
            self._table.commit_edit()
            self._ways_out = entries_for((ESCAPE, SLEEP, STOP), self._session.active.entries)
            self._listen()

    def _follow(self) -> None:
        if self._claim.running:
            self._listen()

    def _listen(self) -> None:
        """The test always ends on "stop", and on "escape" and "go to sleep" unless those are being tested."""
        tested = [each for each in self._reviewer.dictionary.entries if each.key != _STOP]
        taken = {_STOP, *(each.key for each in tested)}
        ways_out = [replace(each, line=_NO_LINE) for each in self._ways_out if each.key not in taken]
        self._claim.test([*tested, self._stop, *ways_out])

    def _on_claim(self) -> None:
        running = self._claim.running
        self.switch.setChecked(running)
        self.say(f"Say a phrase, and its row lights up. No keys are sent. Say “{_STOP}” to end." if running else "")
        if not running:
            self._light({})

    def _on_heard(self, heard: Heard) -> None:
        ways_out = [entry.actions for entry in heard.entries if entry.line == _NO_LINE or entry.actions == (STOP,)]
        if ways_out and not heard.reason:
            if (SLEEP,) in ways_out:
                self._claim.end_asleep()
            self._claim.end()
            return
        word, tone = ("? Rejected", "warning") if heard.reason else ("✓ Heard", "good")
        found = zip(heard.entries, heard.utterance.recognitions, strict=False)
        lit = {entry.line - 1: (f"{word}, {percent(each.confidence)}", tone) for entry, each in found if entry.line}
        self._light(lit)
        outcome = why_not(heard) if heard.reason else f"Heard “{heard.phrase}”, {percent(heard.confidence)}"
        slots = [f"{name} = {', '.join(own)}" for e in heard.entries for name, own in (e.slots or {}).items() if own]
        if slots and not heard.reason:
            outcome += f": {'; '.join(slots)}. It would give {heard.effect}"
        self.say(f"{outcome.rstrip('.')}. Say “{_STOP}” to end.")
        place = self._table.rows.place_of(next(iter(lit), -1))
        if place is not None:
            self._table.scrollTo(self._table.rows.index(place, 0))

    def _light(self, lit: dict[int, tuple[str, str]]) -> None:
        self._table.rows.lit = lit
        self._table.rows.redraw()
