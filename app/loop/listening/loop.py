"""The listening loop's modes, and one pass of it. Only the listening thread calls its methods."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import replace
from typing import Any, assert_never

import numpy as np

from app.audio.source import BLOCK_SECONDS, SILENCE
from app.desktop.interface import FocusedWindow
from app.loop import events
from app.loop.clock import Clock
from app.loop.events import Heard, Mode, Notice, State, Status
from app.loop.learning.from_use import UseLearner
from app.loop.listening.audio_input import AudioInput
from app.loop.listening.mimic import written_utterance
from app.loop.listening.names import NameReader
from app.loop.listening.recognizers import Recognizers, Task
from app.loop.listening.script_lists import ScriptLists
from app.loop.listening.tuning import Tuner
from app.loop.output.messages import DesktopChanged, Report, SleepAsked
from app.loop.output.thread import OutputThread
from app.loop.pipeline.hold_to_talk import HoldToTalk
from app.loop.pipeline.offer import Offer
from app.loop.pipeline.outcomes import Outcomes
from app.loop.pipeline.preview import Preview
from app.loop.pipeline.queue import RequestQueue
from app.loop.pipeline.request import Destination, Request
from app.loop.pipeline.second_opinion import LiveSecondOpinion
from app.loop.pipeline.stage import Stage
from app.loop.pipeline.transcription import TranscriptionStage
from app.settings import ROWS, Settings
from app.store.log import log
from engine.actions import kinds as actions
from engine.dictionary.active import Entries, by_identity, entry_for_all_speech
from engine.dictionary.entry import Entry
from engine.grammar.live_lists import FIELD_WORDS
from engine.vocabulary import Phrase, Recognition, Utterance

_CUT_OFF_SECONDS = 0.15
_IDLE_SECONDS = 0.75
_NO_ANSWER = (
    "Keys cannot be sent: the desktop does not answer, or is asking for your permission in a dialog. "
    "If that has “Allow Remote Interaction”, switch it on before you press Share."
)
_STOPPED = "it was stopped before its keys were sent"
_SOUND_LOST = "the microphone's sound broke off before its keys were sent"


class ListeningLoop:
    def __init__(
        self,
        settings: Settings,
        *,
        tell: events.Tell,
        audio: AudioInput,
        recognizers: Recognizers,
        tuner: Tuner,
        names: NameReader,
        script_lists: ScriptLists,
        stages: Sequence[Stage],
        second_opinion: LiveSecondOpinion,
        transcription: TranscriptionStage,
        preview: Preview,
        outcomes: Outcomes,
        output: OutputThread,
        learner: UseLearner,
        clock: Clock,
        wake: Callable[[], None],
    ) -> None:
        self.settings = settings
        self.mode = Mode.ASLEEP if settings.start_asleep else Mode.LISTENING
        self.status = Status(State.STARTING)
        self._tell = tell
        self._audio = audio
        self._recognizers = recognizers
        self._tuner = tuner
        self._names = names
        self._second_opinion = second_opinion
        self._transcription = transcription
        self._preview = preview
        self._offer = Offer(clock)
        self._outcomes = outcomes
        self._output = output
        self._learner = learner
        self._hold = HoldToTalk()
        self._queue = RequestQueue(stages, self._hold, clock, deliver=self._deliver, wake=wake)
        self._keys_fault = ""
        self._test_entries: Entries | None = None
        self._capturing = False
        self._spoken_to: Future[FocusedWindow] | None = None
        self._script_lists = script_lists
        self._earlier_modes: list[str] = []  # the chosen dictionaries that `{use}` has left
        self._is_moving = False
        self._types_all_speech = False
        self._hiss_ended = threading.Event()
        tuner.choose(settings.dictionary)
        self._follow_consent()

    @property
    def seconds_to_rest(self) -> float:
        """For how long there is nothing to do, unless a command comes or a stage is done.

        Waking costs more than the sound that it brings, so speech is left to gather while it cannot end.
        """
        if not self._tuner.is_settled or self.status != self._status():
            return 0.0
        if not self._wants_audio and not self._audio.is_open:
            return _IDLE_SECONDS
        if self._follows_every_sound:
            return 0.0
        return max(self._recognizers.seconds_to_spare - BLOCK_SECONDS, 0.0)

    def step(self) -> None:
        self._script_lists.step(is_allowed=self.settings.scripts)
        self._tuner.hold_problems_back(self._script_lists.is_first_reading)
        self._tuner.follow_files()
        self._update_recognizers()
        if self._wants_audio:
            self._listen()
        elif self._audio.is_open:
            self._audio.close()
            self._forget_speech()
        self._queue.step()
        self._follow_voice()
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

    def change(self, **values: Any) -> None:
        old, self.settings = self.settings, replace(self.settings, **values)
        self._tuner.outdate()
        self._follow_consent()
        if self.settings.dictionary != old.dictionary:
            self._earlier_modes = []
            self._tuner.choose(self.settings.dictionary)
        if any(getattr(self.settings, name) != getattr(old, name) for name in values if ROWS[name].rebuilds_recognizer):
            self._tuner.retune()

    def reload(self) -> None:
        self._tuner.follow_files(at_once=True)
        self._tuner.retune()

    def divert(self, *, test_entries: Sequence[Entry] | None = None, capturing: bool = False) -> None:
        """Test these entries, or capture takes, with no keys; with neither, go back to work."""
        self._test_entries = {} if capturing else None if test_entries is None else by_identity(test_entries)
        self._capturing = capturing
        self._tuner.outdate()
        self._audio.forget_recent()
        if self._diverted:
            self._stop_output()
        self._forget_speech()  # what was begun as a test must not end as keys

    def mimic(self, words: str) -> None:
        self._update_recognizers()
        if self._wants_audio:
            self._request(written_utterance(words, [entry.phrase for entry in self._tuner.entries.values()]))

    def type_draft(self, text: str, window: Future[FocusedWindow]) -> None:
        entry = Entry(0, Phrase("send draft", ()), "", "{send draft}", (actions.Passage(text),), ())
        utterance = Utterance(0.0, 0.0, (Recognition(0.0, 0.0, entry.phrase.text, 1.0, True),), True, "", SILENCE)
        destination = Destination(window, self._tuner.context)
        self._output.act(Request(utterance, {}, self.settings, destination, (entry,)), destination)

    def fail(self, message: str) -> None:
        self._tuner.fail(message)
        self._stop_output(message)

    def on_new_hotkey(self) -> None:
        self._end_hold()
        self._hold.enabled = bool(self.settings.hotkey) and self.settings.hotkey_mode == "hold"

    def on_hotkey(self, down: bool) -> None:
        if self.settings.hotkey_mode != "hold":
            if down:
                self.toggle()
        elif down:
            self.set_mode(Mode.LISTENING)
            self._output.interrupt()  # the hotkey's modifiers would alter the keys
            self._hold.down = True
        else:
            self._end_hold()

    def on_hotkey_failure(self) -> None:
        if self.settings.hotkey_mode == "hold":
            # Not open listening, which the user did not ask for; but switching on must now be enough.
            self._hold.enabled = False
            self.set_mode(Mode.OFF)

    def on_heard(self, heard: Heard) -> None:
        """What came of an utterance, from either thread. Nothing is learned in a test, asleep or at a lock screen."""
        if heard.acted:
            self._script_lists.note_command()
        if self.mode is Mode.LISTENING and not self._diverted and not self._tuner.context.window.locked:
            self._learner.on_heard(heard)

    def on_report(self, report: Report) -> None:
        match report:
            case DesktopChanged(window, fault):
                self._tuner.dictionaries.follow(window)
                self._keys_fault = fault
            case events.GridShown(cells):
                self._tuner.dictionaries.set_marks("grid", shown=bool(cells))
            case events.NumbersShown(marks):
                self._tuner.dictionaries.set_marks("numbered", shown=bool(marks))
            case events.Moving(what):
                self._is_moving = bool(what)
                self._tuner.dictionaries.set_marks("moving", shown=self._is_moving)
            case SleepAsked():
                if self.mode is Mode.LISTENING:
                    self._enter(Mode.ASLEEP)
            case events.DictionaryChosen(name):
                self._use(name)
            case events.Asked():
                self._tell(report)
            case _:
                assert_never(report)
        self._tuner.outdate()

    @property
    def _diverted(self) -> bool:
        return self._test_entries is not None

    @property
    def _wants_audio(self) -> bool:
        switched_on = self.mode is not Mode.OFF and not self._hold.waiting
        return not self._tuner.fault and (self._diverted or switched_on)

    @property
    def _follows_every_sound(self) -> bool:
        return self._capturing or self._is_moving or self._recognizers.listens_for_hiss

    def _use(self, name: str) -> None:
        """With no name, a mode is left for the one before it."""
        modes = [*self._earlier_modes, self.settings.dictionary]
        name = name or "".join(modes[-2:-1])
        self.change(dictionary=name)
        self._earlier_modes = modes[: modes.index(name)] if name in modes else modes
        self._tuner.follow_files(at_once=True)  # it may be a file that was not watched
        self._tell(events.DictionaryChosen(name))

    def _follow_consent(self) -> None:
        if not self._tuner.fixed_profile:
            self._learner.follow(self.settings)

    def _enter(self, mode: Mode) -> None:
        if mode is not Mode.LISTENING:
            self._stop_output()
        elif self._tuner.fault:
            self._tuner.retune()
        self.mode = mode
        self._tuner.outdate()

    def _update_recognizers(self) -> None:
        if self._tuner.is_settled:
            return
        task = Task.SPOT if self.mode is Mode.ASLEEP and not self._diverted else Task.RECOGNIZE
        self._tuner.update(
            self.settings,
            Task.CUT if self._capturing else task,
            self._test_entries,
            announce=lambda cause: self._set_status(Status(State.STARTING, cause)),
        )
        was_dictating, self._types_all_speech = self._types_all_speech, bool(entry_for_all_speech(self._tuner.entries))
        if self._types_all_speech and not was_dictating and not self._diverted:
            self._transcription.load(self.settings, lambda fault: self._tell(Notice(fault)))

    def _listen(self) -> None:
        recognizers, mode = self._recognizers, self.mode
        eager = recognizers.hearing or self._follows_every_sound or self._queue.is_working or not self._audio.has_flowed
        audio = self._audio.read(self.settings, eager=eager, keep=self._capturing)
        if audio.after_gap:
            self._forget_speech()
            self._stop_output(_SOUND_LOST)
        if not len(audio.samples):
            return
        recognizers.replace_lists(self._names.lists)
        for result in recognizers.feed(recognizers.without_echo(audio)):
            if isinstance(result, np.ndarray):
                self._tell(events.Captured(result))
            elif self.mode is mode:
                self._request(self._unless_cut_off(result))
        if recognizers.hearing:
            self._prepare_for_the_request()
        else:
            self._end_speech()
            if self.status.state is State.LISTENING:
                self._tuner.prepare_ahead()

    def _follow_voice(self) -> None:
        """A motion stops at the first sound of a voice, so that it does not overshoot."""
        is_hissing = self._recognizers.is_hissing
        if not is_hissing:
            self._hiss_ended.set()
        is_speaking = self._recognizers.hearing and not is_hissing
        self._output.is_motion_paused = is_speaking or self._hold.down or not self._queue.is_empty

    def _prepare_for_the_request(self) -> None:
        """While somebody speaks."""
        self._spoken_to = self._spoken_to or self._output.focused_window()
        if self._diverted:
            return
        is_dictating = self.mode is Mode.LISTENING and self._types_all_speech
        is_writing = self.mode is Mode.LISTENING and (is_dictating or self._names.is_text_in_use)
        if wanted := {*self._recognizers.wanted_lists, *FIELD_WORDS[:1] * bool(is_writing)}:
            self._names.read(wanted)
        if (speech := self._recognizers.likely_dictation) and not self._queue.is_working:
            self._transcription.begin(speech, self.settings)
        elif is_dictating:
            self._preview.follow(self._recognizers.speech_so_far, self.settings)

    def _unless_cut_off(self, utterance: Utterance) -> Utterance:
        """Speech that was under way when the microphone opened may be the tail of a sentence."""
        if utterance.start >= _CUT_OFF_SECONDS or self.mode is Mode.ASLEEP or self._hold.down:
            return utterance
        return utterance.rejected("That began before demivox was listening.")

    def _request(self, utterance: Utterance) -> None:
        destination = None
        if utterance.is_held:
            self._hiss_ended.set()
            self._hiss_ended = threading.Event()
        if not self._diverted:
            window = self._spoken_to or self._output.focused_window()
            destination = Destination(window, self._tuner.context, self._hiss_ended if utterance.is_held else None)
        self._queue.add(Request.of(utterance, self._tuner.entries, self.settings, destination))
        self._end_speech()

    def _deliver(self, request: Request) -> None:
        """Waking, sleeping and stopping wait neither for the desktop nor for earlier keys."""
        if request.utterance.accepted or request.utterance.alternatives or self.mode is Mode.ASLEEP:
            self._second_opinion.on_commands(self.settings)
        if request.destination:
            request = self._offer.follow(request)
        if request.reason or not request.destination:
            if self._is_moving:
                self._output.let_motion_wait()
            self._outcomes.not_done(request)
        elif self.mode is Mode.ASLEEP:
            self._enter(Mode.LISTENING)
            self._outcomes.done(request)
        elif all(step == actions.Sleep() for step in request.actions):
            self._enter(Mode.ASLEEP)
            self._outcomes.done(request)
        elif actions.Stop() in request.actions:
            self._stop_output()
            self._outcomes.done(request)
        else:
            if any(isinstance(step, actions.EditAction | actions.Prose) for step in request.actions):
                self._names.note_text_in_use()
            self._output.act(request, request.destination)

    def _end_hold(self) -> None:
        """The hotkey came up: that ends the utterance, and the keys can go."""
        if self._audio.is_open and not self._diverted:
            self._listen()
            for utterance in self._recognizers.finish():
                self._request(utterance)
        self._hold.down = False
        self._end_speech()
        self._queue.step()

    def _end_speech(self) -> None:
        self._spoken_to = None
        self._names.forget()

    def _forget_speech(self) -> None:
        self._recognizers.reset()
        self._end_speech()

    def _stop_output(self, reason: str = _STOPPED) -> None:
        self._output.stop()
        self._queue.cancel(reason)
        self._offer.withdraw()

    def _set_status(self, status: Status) -> None:
        if status != self.status:
            if {status.state, self.status.state} != {State.LISTENING, State.HEARING}:
                log.info("%s %s", status.state.value, status.detail)
            self.status = status
            self._tell(status)

    def _status(self) -> Status:
        if self._tuner.fault:
            return Status(State.FAULTY, self._tuner.fault)
        if self.mode is Mode.OFF and not self._diverted:
            return Status(State.OFF)
        keys_fault = _NO_ANSWER if self._output.stuck else self._keys_fault
        if fault := self._audio.fault or ("" if self._diverted else keys_fault):
            return Status(State.FAULTY, fault)
        if self._queue.delay:
            return Status(State.BUSY, self._queue.delay)
        if not self._wants_audio:
            return Status(State.OFF, f"Hold {self.settings.hotkey} while you talk.")
        if self._recognizers.waits_for_canceller:
            return Status(State.STARTING, "Getting ready to hear you over the computer's sound. This happens once.")
        if self.status.state is State.STARTING and not self._audio.has_flowed:
            return self.status
        if self.mode is Mode.ASLEEP and not self._diverted:
            return Status(State.ASLEEP)
        return Status(State.HEARING if self._recognizers.hearing else State.LISTENING)
