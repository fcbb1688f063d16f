"""The listening loop's state, and one pass of it. Only the listening thread calls its methods."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from app.dictation.filling import entry_for_all_speech, needs_text
from app.loop import events
from app.loop.clock import Clock
from app.loop.events import AvailablePhrases, Heard, Mode, Notice, State, Status
from app.loop.learning.corrections import current_profile
from app.loop.learning.from_use import UseLearner
from app.loop.listening.active_dictionaries import ActiveDictionaries, Context
from app.loop.listening.audio_input import AudioInput
from app.loop.listening.mimic import written_utterance
from app.loop.listening.names import NameReader
from app.loop.listening.recognizers import Recognizers, Task
from app.loop.output.messages import Asked, DesktopChanged, Report, Target
from app.loop.output.thread import OutputThread
from app.loop.pipeline.hold_to_talk import HoldToTalk
from app.loop.pipeline.transcription import DictationQueue
from app.store.log import log
from app.store.settings import Settings
from engine.dictionary.actions import kinds as actions
from engine.dictionary.active import Entries, by_identity, entries_said
from engine.dictionary.entry import Entry
from engine.errors import DemivoxError
from engine.grammar.elements import lists_in
from engine.grammar.live_lists import NAMES
from engine.vocabulary import Phrase, Utterance

if TYPE_CHECKING:
    from engine.voice.profile import Profile

_REFRESH_SECONDS = 0.7
_RETRY_SECONDS = 3
_CUT_OFF_SECONDS = 0.15
_RECOGNISER_SETTINGS = ("scorer", "profile", "sensitivity", "pause")
_NO_ANSWER = (
    "Keys cannot be sent: the desktop does not answer, or is asking for your permission in a dialog. "
    "If that has “Allow Remote Interaction”, switch it on before you press Share."
)
_FIRST_START = "Compiling the recogniser for this computer. This takes up to a minute, and happens once."
_REFITTING = "Fitting your profile to this version's models. This happens once."


class ListeningLoop:
    def __init__(
        self,
        settings: Settings,
        *,
        tell: events.Tell,
        audio: AudioInput,
        recognizers: Recognizers,
        dictionaries: ActiveDictionaries,
        names: NameReader,
        dictation: DictationQueue,
        output: OutputThread,
        learner: UseLearner,
        clock: Clock,
        fixed_profile: "Profile | None",
    ) -> None:
        self.settings = settings
        self.mode = Mode.ASLEEP if settings.start_asleep else Mode.LISTENING
        self.status = Status(State.STARTING)
        self.entries: Entries = {}
        self._tell, self._clock, self._fixed_profile = tell, clock, fixed_profile
        self._audio, self._recognizers, self._dictionaries, self._output = audio, recognizers, dictionaries, output
        self._hold_to_talk, self._learner = HoldToTalk(), learner
        self._names, self._name_kinds = names, set[str]()
        self._dictation = dictation
        self._keys_fault = self._engine_fault = ""
        self._test_entries: Entries | None = None
        self._capturing = False
        self._tuned = self._up_to_date = False
        self._taught: Sequence[str] = ()
        self._told_available: AvailablePhrases | None = None
        self._to_prepare: Iterator[Sequence[Phrase]] = iter(())
        self._target: Target | None = None
        self._refreshed_at = self._failed_at = clock.now()
        self._context = dictionaries.context()  # of `entries`
        dictionaries.choose(settings.dictionary)
        self._follow_consent()

    @property
    def resting(self) -> bool:
        """Whether there is nothing to do until a command comes."""
        done = self._up_to_date or bool(self._engine_fault)
        return (
            done
            and not self._dictation
            and not self._wants_audio
            and not self._audio.is_open
            and self.status == self._status()
        )

    def step(self) -> None:
        now = self._clock.now()
        if self._engine_fault and now - self._failed_at > _RETRY_SECONDS:
            self._retune()  # a user with no hands cannot restart it
        if now - self._refreshed_at > _REFRESH_SECONDS:
            self._refreshed_at = now
            if self._dictionaries.refresh():
                self._up_to_date, self._to_prepare = False, self._dictionaries.likely()
        self._update_recognizers()
        if self._wants_audio:
            self._listen()
        elif self._audio.is_open:
            self._audio.close()
            self._recognizers.reset()
            self._target = None
        self._follow_dictation()
        if not self._recognizers.hearing and (fitted := self._learner.step()):
            self._recognizers.set_profile(fitted)
        self._set_status(self._status())

    def set_mode(self, mode: Mode) -> None:
        """As the user asks for it, from a window or by the hotkey."""
        self._enter(mode)
        if mode is Mode.LISTENING:
            self._output.ask_again()

    def toggle(self) -> None:
        self.set_mode(Mode.OFF if self.mode is Mode.LISTENING else Mode.LISTENING)

    def apply(self, new: Settings) -> None:
        old, self.settings, self._up_to_date = self.settings, new, False
        self._follow_consent()
        if new.dictionary != old.dictionary:
            self._dictionaries.choose(new.dictionary)
            self._to_prepare = self._dictionaries.likely()
        if any(getattr(new, name) != getattr(old, name) for name in _RECOGNISER_SETTINGS):
            self._retune()

    def reload(self) -> None:
        self._dictionaries.refresh()
        self._retune()

    def divert(self, *, test_entries: Sequence[Entry] | None = None, capturing: bool = False) -> None:
        """Test these entries, or capture takes, with no keys; with neither, go back to work."""
        self._test_entries = None if test_entries is None else by_identity(test_entries)
        self._capturing, self._up_to_date = capturing, False
        self._audio.forget_recent()
        if self._diverted:
            self._stop_output()
        self._recognizers.reset()  # what was begun as a test must not end as keys

    def mimic(self, words: str) -> None:
        self._update_recognizers()
        if self._wants_audio:
            self._handle(
                written_utterance(words, [entry.phrase for entry in self.entries.values()], self._names.names.lists),
                self._clock.wall(),
            )

    def fail(self, message: str) -> None:
        self._engine_fault, self._failed_at = message, self._clock.now()
        self._stop_output()

    def on_new_hotkey(self) -> None:
        self._end_hold()
        self._hold_to_talk.enable(bool(self.settings.hotkey) and self.settings.hotkey_mode == "hold")

    def on_hotkey(self, down: bool) -> None:
        if self.settings.hotkey_mode != "hold":
            if down:
                self.toggle()
        elif down:
            self.set_mode(Mode.LISTENING)
            self._output.interrupt()  # the hotkey's modifiers would alter the keys
            self._hold_to_talk.press()
        else:
            self._end_hold()

    def on_hotkey_failure(self) -> None:
        if self.settings.hotkey_mode == "hold":
            # Not open listening, which the user did not ask for; but switching on must now be enough.
            self._hold_to_talk.enable(False)
            self.set_mode(Mode.OFF)

    def on_heard(self, heard: Heard) -> None:
        """What came of an utterance, from either thread. Nothing is learned in a test, asleep or at a lock screen."""
        self._dictation.on_heard(heard)
        if self.mode is Mode.LISTENING and not self._diverted and not self._context.window.locked:
            self._learner.on_heard(heard)

    def on_report(self, report: Report) -> None:
        match report:
            case DesktopChanged(window, fault):
                self._dictionaries.follow(window)
                self._keys_fault = fault
            case events.GridShown(cells):
                self._dictionaries.set_marks("grid", shown=bool(cells))
            case events.NumbersShown(marks):
                self._dictionaries.set_marks("numbered", shown=bool(marks))
            case Asked(actions.Sleep()) if self.mode is Mode.LISTENING:
                self._enter(Mode.ASLEEP)
            case Asked(actions.Show(window)):
                self._tell(events.ShowAsked(window))
            case Asked(actions.TypeAgain()) if untyped := self._dictation.untyped:
                self._act(replace(untyped, reason=""), self._context, self._clock.wall())
            case Asked(actions.TypeAgain()):
                self._tell(Notice("There is no dictated text that could not be typed."))
            case Asked(actions.Hide()):
                self._tell(events.ShowAsked(""))
            case Asked(actions.Use(name), entries):
                self._use(name, [entry for entry in entries if report.action in entry.actions])
        self._up_to_date = False

    @property
    def _diverted(self) -> bool:
        return self._capturing or self._test_entries is not None

    @property
    def _wants_audio(self) -> bool:
        switched_on = self.mode is not Mode.OFF and not self._hold_to_talk.waiting
        return not self._engine_fault and (self._diverted or switched_on)

    def _follow_consent(self) -> None:
        if not self._fixed_profile:
            self._learner.follow(self.settings)

    def _enter(self, mode: Mode) -> None:
        if mode is not Mode.LISTENING:
            self._stop_output()
        elif self._engine_fault:
            self._retune()
        self.mode, self._up_to_date = mode, False

    def _use(self, name: str, entries: Sequence[Entry]) -> None:
        try:
            chosen = self._dictionaries.target(name, entries)
        except DemivoxError as error:
            self._tell(Notice(f"{{use {name}}}: {error}"))
            return
        self.apply(replace(self.settings, dictionary=chosen))
        self._tell(events.DictionaryChosen(chosen))

    def _retune(self) -> None:
        self._tuned, self._up_to_date, self._engine_fault = False, False, ""

    def _tune(self) -> None:
        if self._recognizers.needs_compiling():
            self._set_status(Status(State.STARTING, _FIRST_START))
        profile, damage = self._fixed_profile, ""
        if not profile and self.settings.profile:
            refitting = Status(State.STARTING, _REFITTING)
            profile, damage = current_profile(self.settings.profile, lambda: self._set_status(refitting))
        if damage:
            self._tell(Notice(damage))
        self._recognizers.tune(self.settings, profile)
        self._taught = list(profile.sounds) if profile else []
        self._tuned, self._to_prepare = True, self._dictionaries.likely()

    def _update_recognizers(self) -> None:
        if self._up_to_date or self._engine_fault:
            return
        if not self._tuned:
            self._tune()
        dictated = bool(entry_for_all_speech(self.entries))
        active, self._context = self._dictionaries.active(self._taught), self._dictionaries.context()
        task, self.entries, names = Task.RECOGNIZE, active.entries, tuple(each.name for each in active.dictionaries)
        if self.mode is Mode.ASLEEP:
            task, self.entries = (
                Task.SPOT,
                self._dictionaries.wake_entries(active, self.settings.wake_phrase, self._taught),
            )
        available = AvailablePhrases(names, tuple(self.entries.values()), active.dictionaries)
        if available != self._told_available:
            self._told_available = available
            self._tell(available)
        if self._diverted:
            task, self.entries = Task.CUT if self._capturing else Task.RECOGNIZE, self._test_entries or {}
        self._recognizers.listen_for(task, tuple(entry.phrase for entry in self.entries.values()))
        used = {listed for entry in self.entries.values() for listed in lists_in(entry.phrase.element).values()}
        self._name_kinds = {kind for kind, listed in NAMES.items() if listed in used}
        if entry_for_all_speech(self.entries) and not dictated and not self._diverted:
            self._dictation.load(self.settings)
        self._up_to_date = True

    def _follow_dictation(self) -> None:
        for waiting in self._dictation.ready():
            if waiting.heard.reason:
                self._tell(waiting.heard)
            elif self._hold_to_talk.down:
                self._hold_to_talk.postpone(waiting.heard, waiting.context)
            else:
                self._send(waiting.heard, waiting.context, waiting.target, self._clock.wall())

    def _listen(self) -> None:
        eager = self._recognizers.hearing or self._capturing or bool(self._dictation) or not self._audio.has_flowed
        audio = self._audio.read(self.settings, eager=eager, keep=self._capturing)
        heard_at, mode = self._clock.wall(), self.mode
        if audio.after_gap:
            self._recognizers.reset()
            self._stop_output()
            self._target = None
        if not len(audio.samples):
            return
        if self._names.take_new():
            self._recognizers.replace_lists(self._names.names.lists)
        for result in self._recognizers.feed(audio.samples):
            if isinstance(result, np.ndarray):
                self._tell(events.Captured(result))
            elif self.mode is mode:
                self._handle(self._unless_cut_off(result), heard_at)
        if (sentence := self._recognizers.likely_dictation) and not self._diverted:
            self._dictation.begin(sentence, self.settings)
        if self._recognizers.hearing:
            begins, self._target = not self._target, self._target or self._output.aim()
            self._names.on_speech(self._name_kinds, self._output.survey, begins=begins)
        elif not self._hold_to_talk.down:
            self._target = None
            if self.status.state is State.LISTENING and (phrases := next(self._to_prepare, None)):
                self._recognizers.prepare(phrases)

    def _unless_cut_off(self, utterance: Utterance) -> Utterance:
        """Speech that was under way when the microphone opened may be the tail of a sentence."""
        if utterance.start >= _CUT_OFF_SECONDS or self.mode is Mode.ASLEEP or self._hold_to_talk.down:
            return utterance
        return replace(utterance, accepted=False, reason="That began before demivox was listening.")

    def _handle(self, utterance: Utterance, heard_at: float) -> None:
        known = entries_said(utterance, self.entries)
        heard = Heard(utterance, known, False, self._reason(utterance, known), self.settings)
        if not utterance.accepted or self._diverted:
            self._tell(heard)
        elif len(known) < len(utterance.recognitions):
            self._tell(Heard(utterance, (), False, "the dictionary changed meanwhile"))
        elif self.mode is Mode.ASLEEP or all(entry.actions == (actions.Sleep(),) for entry in known):
            # These and {stop} wait neither for the desktop nor for earlier keys.
            self._enter(Mode.LISTENING if self.mode is Mode.ASLEEP else Mode.ASLEEP)
            self._tell(replace(heard, acted=True, reason=""))
        elif any(actions.Stop() in entry.actions for entry in known):
            self._stop_output()
            self._tell(Heard(utterance, heard.entries, True, ""))
        elif needs_text(utterance) or (self._dictation and not all(map(_is_for_the_app, known))):
            self._dictation.add(heard, self.entries, self._context, self._target or self._output.aim(), self.settings)
        elif self._hold_to_talk.down:
            self._hold_to_talk.postpone(heard, self._context)
        else:
            self._act(heard, self._context, heard_at)
        if not self._hold_to_talk.down:
            self._target = None

    def _reason(self, utterance: Utterance, known: Sequence[Entry]) -> str:
        wants_a_control = any("control" in (entry.slots or ()) for entry in known)
        return utterance.reason and ((wants_a_control and self._names.names.fault) or utterance.reason)

    def _act(self, heard: Heard, context: Context, heard_at: float) -> None:
        self._send(heard, context, self._target or self._output.aim(), heard_at)

    def _send(self, heard: Heard, context: Context, target: Target, heard_at: float) -> None:
        self._output.act(heard, target=target, heard_at=heard_at, context=context, settings=self.settings)

    def _end_hold(self) -> None:
        """The hotkey came up: that ends the utterance, and the keys can go."""
        if self._audio.is_open and not self._diverted:
            self._listen()
            for utterance in self._recognizers.finish():
                self._handle(utterance, self._clock.wall())
        for heard, context in self._hold_to_talk.lift():
            self._act(heard, context, self._clock.wall())
        self._target = None

    def _stop_output(self) -> None:
        self._output.stop()
        self._hold_to_talk.drop_postponed()
        self._dictation.drop()

    def _set_status(self, status: Status) -> None:
        if status != self.status:
            if {status.state, self.status.state} != {State.LISTENING, State.HEARING}:
                log.info("%s %s", status.state.value, status.detail)
            self.status = status
            self._tell(status)

    def _status(self) -> Status:
        if self._engine_fault:
            return Status(State.FAULTY, self._engine_fault)
        if self.mode is Mode.OFF and not self._diverted:
            return Status(State.OFF)
        keys_fault = _NO_ANSWER if self._output.stuck else self._keys_fault
        if fault := self._audio.fault or ("" if self._diverted else keys_fault):
            return Status(State.FAULTY, fault)
        if not self._wants_audio:
            return Status(State.OFF, f"Hold {self.settings.hotkey} while you talk.")
        if self.status.state is State.STARTING and not self._audio.has_flowed:
            return self.status
        if self.mode is Mode.ASLEEP and not self._diverted:
            return Status(State.ASLEEP)
        return Status(State.HEARING if self._recognizers.hearing else State.LISTENING)


def _is_for_the_app(entry: Entry) -> bool:
    """Then it sends no keys, and need not wait its turn."""
    return all(isinstance(step, actions.AppAction) and step != actions.TypeAgain() for step in entry.actions)
