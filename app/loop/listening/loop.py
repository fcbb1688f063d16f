"""One pass of the listening thread, and what its owner and the output thread ask of it between two passes."""

from collections.abc import Sequence
from concurrent.futures import Future
from typing import Any, assert_never

from app.audio.source import SILENCE
from app.context.script_lists import ScriptLists
from app.desktop.interface import FocusedWindow
from app.loop import events
from app.loop.events import Heard, Mode, Notice, State, Status
from app.loop.learning.from_use import UseLearner
from app.loop.listening.listener import Listener
from app.loop.listening.mimic import written_utterance
from app.loop.listening.recognizers import Task
from app.loop.listening.status import StatusTeller
from app.loop.listening.tuning import Tuner
from app.loop.modes import Modes
from app.loop.output.messages import DesktopChanged, Report, SleepAsked
from app.loop.pipeline.delivery import Delivery
from app.loop.request import Destination, Request
from app.settings import ROWS
from engine.actions import kinds as actions
from engine.dictionary.active import by_identity, entry_for_all_speech
from engine.dictionary.entry import Entry
from engine.vocabulary import Phrase, Recognition, Utterance

_IDLE_SECONDS = 0.75


class ListeningLoop:
    """Only the listening thread calls it."""

    def __init__(
        self,
        modes: Modes,
        tuner: Tuner,
        listener: Listener,
        delivery: Delivery,
        *,
        script_lists: ScriptLists,
        learner: UseLearner,
        tell: events.Tell,
    ) -> None:
        self.modes = modes
        self.tuner = tuner
        self.listener = listener
        self.learner = learner
        self.status = StatusTeller(modes, listener.audio, tuner, delivery, tell)
        self._delivery = delivery
        self._script_lists = script_lists
        self._tell = tell
        tuner.choose(modes.settings.dictionary)
        self._follow_consent()

    @property
    def seconds_to_rest(self) -> float:
        """For how long there is nothing to do, unless a command comes or a stage is done."""
        if not self.tuner.is_settled:
            return 0.0
        if self._wants_audio:
            return self.listener.seconds_to_rest
        return 0.0 if self.listener.audio.is_open or self.status.told != self.status.current() else _IDLE_SECONDS

    def step(self) -> None:
        tuner, listener = self.tuner, self.listener
        self._script_lists.step(is_allowed=self.modes.settings.scripts)
        tuner.hold_problems_back(self._script_lists.is_first_reading)
        tuner.follow_files()
        self._update_recognizers()
        if self._wants_audio:
            is_quiet = listener.listen()
            if is_quiet and self.status.told.state is State.LISTENING:
                tuner.prepare_ahead()
        elif listener.audio.is_open:
            listener.audio.close()
            listener.forget_speech()
        self._delivery.queue.step()
        self._delivery.offer.step()
        listener.follow_voice()
        if not tuner.recognizers.hearing and (fitted := self.learner.step()):
            tuner.recognizers.set_profile(fitted)
        self.status.tell(self.status.current())

    def set_mode(self, mode: Mode) -> None:
        self.modes.enter(mode)
        if mode is not Mode.LISTENING:
            self._delivery.stop()
            return
        self._delivery.output.ask_again()
        if self.tuner.fault:
            self.tuner.retune()

    def toggle(self) -> None:
        self.set_mode(Mode.OFF if self.modes.mode is Mode.LISTENING else Mode.LISTENING)

    def change(self, **values: Any) -> None:
        old = self.modes.settings
        self.modes.change(**values)
        new = self.modes.settings
        self._follow_consent()
        if new.dictionary != old.dictionary:
            self.tuner.choose(new.dictionary)
        if any(getattr(new, name) != getattr(old, name) for name in values if ROWS[name].rebuilds_recognizer):
            self.tuner.retune()

    def reload(self) -> None:
        self.tuner.follow_files(at_once=True)
        self.tuner.retune()

    def divert(self, *, test_entries: Sequence[Entry] | None = None, capturing: bool = False) -> None:
        """Test these entries, or capture takes, with no keys; with neither, go back to work."""
        self.modes.divert(None if test_entries is None else by_identity(test_entries), is_capturing=capturing)
        self.listener.audio.forget_recent()
        if self.modes.is_diverted:
            self._delivery.stop()
        self.listener.forget_speech()  # what was begun as a test must not end as keys

    def mimic(self, words: str) -> None:
        self._update_recognizers()
        if self._wants_audio:
            self.listener.request(written_utterance(words, [entry.phrase for entry in self.tuner.entries.values()]))

    def type_draft(self, text: str, window: Future[FocusedWindow]) -> None:
        entry = Entry(0, Phrase("send draft", ()), "", "{send draft}", (actions.Passage(text),), ())
        utterance = Utterance(0.0, 0.0, (Recognition(0.0, 0.0, entry.phrase.text, 1.0, True),), True, "", SILENCE)
        destination = Destination(window, self.tuner.context)
        self._delivery.output.act(Request(utterance, {}, self.modes.settings, destination, (entry,)), destination)

    def fail(self, message: str) -> None:
        self.tuner.fail(message)
        self._delivery.stop(message)

    def on_heard(self, heard: Heard) -> None:
        """What came of an utterance, from either thread. Nothing is learned in a test, asleep or from a secret."""
        if heard.acted:
            self._script_lists.note_command()
            self.listener.names.note_command()
        if self.modes.is_working and not heard.is_secret:
            self.learner.on_heard(heard)

    def on_report(self, report: Report) -> None:
        dictionaries = self.tuner.dictionaries
        match report:
            case DesktopChanged(window, fault):
                dictionaries.follow(window)
                self._delivery.offer.follow_focus(window)
                self.listener.names.note_command()
                self.status.keys_fault = fault
            case events.GridShown(cells):
                dictionaries.set_marks("grid", shown=bool(cells))
            case events.NumbersShown(marks):
                dictionaries.set_marks("numbered", shown=bool(marks))
            case events.Moving(what):
                self.modes.is_moving = bool(what)
                dictionaries.set_marks("moving", shown=bool(what))
            case SleepAsked():
                if self.modes.mode is Mode.LISTENING:
                    self.set_mode(Mode.ASLEEP)
            case events.DictionaryChosen(name):
                self.modes.use(name)
                self.tuner.choose(self.modes.settings.dictionary)
                self.tuner.follow_files(at_once=True)  # it may be a file that was not watched
                self._tell(events.DictionaryChosen(self.modes.settings.dictionary))
            case events.Asked():
                self._tell(report)
            case _:
                assert_never(report)
        self.tuner.outdate()

    @property
    def _wants_audio(self) -> bool:
        return self.modes.wants_audio and not self.tuner.fault

    def _follow_consent(self) -> None:
        if not self.tuner.fixed_profile:
            self.learner.follow(self.modes.settings)

    def _update_recognizers(self) -> None:
        modes = self.modes
        if self.tuner.is_settled:
            return
        task = Task.SPOT if modes.is_asleep else Task.RECOGNIZE
        self.tuner.update(
            modes.settings,
            Task.CUT if modes.is_capturing else task,
            modes.test_entries,
            announce=lambda cause: self.status.tell(Status(State.STARTING, cause)),
        )
        was_dictating, modes.is_dictating = modes.is_dictating, bool(entry_for_all_speech(self.tuner.entries))
        if modes.is_dictating and not was_dictating and not modes.is_diverted:
            self.listener.transcription.load(modes.settings, lambda fault: self._tell(Notice(fault)))
