"""The engine's three ways of listening, behind one `feed`. Each part is built when it is first needed."""

import sys
import threading
from collections.abc import Sequence
from enum import Enum, auto
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from app.audio.source import SILENCE, Audio
from app.settings import Settings
from engine.grammar.elements import Replacements, WordList
from engine.vocabulary import DictatedSpeech, Phrase, Utterance

if TYPE_CHECKING:
    from engine.frontend.echo.canceller import EchoCanceller
    from engine.frontend.takes import TakeCutter
    from engine.recognizer import Recognizer
    from engine.spotter import Spotter
    from engine.voice.profile import Profile

_LEAST_WAKING_SENSITIVITY = 0.35  # asleep, no voice can raise a sensitivity at which the wake phrase is not heard


class Task(Enum):
    RECOGNIZE = auto()
    SPOT = auto()  # asleep
    CUT = auto()  # takes, with no recognition


class Recognizers:
    def __init__(self, models: Path | None = None) -> None:
        self._models: dict[str, Any] = {"models": models} if models else {}
        self._settings = Settings()
        self._profile: Profile | None = None
        self._task = Task.RECOGNIZE
        self._recognizer: Recognizer | None = None
        self._spotter: Spotter | None = None
        self._cutter: TakeCutter | None = None
        self._canceller: EchoCanceller | None = None
        self._echo_is_compiled: threading.Event | None = None
        self.waits_for_canceller = self.hears_only_talk = False
        self._phrases: Sequence[Phrase] = ()
        self._spotted: Sequence[Phrase] = ()

    @property
    def hearing(self) -> bool:
        part = {Task.RECOGNIZE: self._recognizer, Task.CUT: self._cutter}.get(self._task)
        return bool(part and part.hearing)

    @property
    def seconds_to_spare(self) -> float:
        return self._recognizer.seconds_to_spare if self._task is Task.RECOGNIZE and self._recognizer else 0.0

    @property
    def listens_for_hiss(self) -> bool:
        return self._task is Task.RECOGNIZE and bool(self._recognizer and self._recognizer.listens_for_hiss)

    @property
    def is_hissing(self) -> bool:
        return bool(self._recognizer and self._recognizer.is_hissing)

    @property
    def likely_dictation(self) -> DictatedSpeech | None:
        return self._recognizer.likely_dictation if self._recognizer else None

    @property
    def speech_so_far(self) -> np.ndarray:
        return self._recognizer.speech_so_far if self._recognizer else SILENCE

    @property
    def wanted_lists(self) -> frozenset[str]:
        return self._recognizer.wanted_lists if self._recognizer else frozenset()

    def needs_compiling(self) -> bool:
        from engine.kernels import is_compiled

        return not is_compiled(with_echo=True)

    def compile(self) -> None:
        from app.compiling import compile_kernels

        self._echo_is_compiled = compile_kernels()

    def tune(self, settings: Settings, profile: "Profile | None") -> None:
        """Takes effect at the next `listen_for`."""
        self._settings, self._profile = settings, profile
        self._recognizer = self._spotter = None

    def set_profile(self, profile: "Profile") -> None:
        """Unlike `tune`, it keeps the audio and the prepared phrases."""
        self._profile = profile
        for part in (self._recognizer, self._spotter):
            if part:
                part.set_profile(profile)

    def listen_for(self, task: Task, phrases: Sequence[Phrase]) -> None:
        """New phrases for the same task keep the audio."""
        changed, self._task = task != self._task, task
        if task is Task.RECOGNIZE:
            self._recognize(phrases)
        elif task is Task.SPOT:
            self._spot([phrase for phrase in phrases if phrase.words])
            self._recognize([phrase for phrase in phrases if not phrase.words])  # the spotter knows no taught sounds
        if changed:
            self.reset()

    def prepare(self, phrases: Sequence[Phrase]) -> None:
        """Make a later switch to these phrases quick. Any thread may call it."""
        if recognizer := self._recognizer:
            recognizer.prepare(phrases)
            _release_start_memory()

    def prepare_list(self, values: WordList) -> None:
        """Any thread may call this one."""
        if recognizer := self._recognizer:
            recognizer.prepare_list(values)

    def replace_lists(self, lists: Replacements) -> None:
        if self._recognizer:
            self._recognizer.replace_lists(lists)

    def without_echo(self, audio: Audio) -> np.ndarray:
        """All that this gives must be fed, since the parts ask the canceller about what they have just heard."""
        is_compiling = self._echo_is_compiled is not None and not self._echo_is_compiled.is_set()
        if is_compiling and (audio.is_playing or self.waits_for_canceller):
            if not self.waits_for_canceller:
                self.reset()  # speech that is under way may be its echo already
            self.waits_for_canceller, self._canceller = True, None
            return np.zeros_like(audio.samples)  # what the computer plays must not be obeyed
        has_waited, self.waits_for_canceller = self.waits_for_canceller, False
        held_back, previous = SILENCE, self._canceller
        if previous and (audio.played is None or audio.played_anew or audio.after_gap):
            held_back, self._canceller = SILENCE if audio.after_gap else previous.finish(), None
        if audio.played is not None and not self._canceller:
            from engine.frontend.echo.canceller import EchoCanceller

            self._canceller = EchoCanceller(previous, amid_sound=audio.is_playing or has_waited)
        for part in (self._recognizer, self._spotter):
            if part:
                part.canceller = self._canceller
        cleaned = audio.samples
        if self._canceller and audio.played is not None:
            cleaned = self._canceller.feed(audio.samples, audio.played)
        return np.concatenate([held_back, cleaned]) if len(held_back) else cleaned

    def feed(self, samples: np.ndarray) -> Sequence[Utterance | np.ndarray]:
        if self._task is Task.CUT:
            takes = self._cutter.feed(samples) if self._cutter else []
            return [take for take in takes if not (self._canceller and self._canceller.explains(len(take), 0))]
        if self._task is Task.RECOGNIZE and self._recognizer:
            utterances = self._recognizer.feed(samples)
            self.hears_only_talk = self._recognizer.hears_only_talk
            return utterances
        spoken = self._spotter.feed_utterances(samples) if self._spotter and self._spotted else []
        sounds = self._recognizer.feed(samples) if self._recognizer and self._phrases else []
        return spoken + [sound for sound in sounds if sound.accepted]

    def finish(self) -> Sequence[Utterance]:
        """End the utterance now, without waiting for a pause."""
        utterances = self._recognizer.finish() if self._recognizer and self._task is Task.RECOGNIZE else []
        self.reset()
        return utterances

    def reset(self) -> None:
        from engine.frontend.takes import TakeCutter

        self.hears_only_talk = False
        self._cutter = TakeCutter() if self._task is Task.CUT else None
        for part in (self._recognizer, self._spotter):
            if part:
                part.reset()

    def _recognize(self, phrases: Sequence[Phrase]) -> None:
        from engine.recognizer import Recognizer

        if not self._recognizer:
            chosen = self._settings
            recognizer = Recognizer(
                phrases, chosen.scorer, self._profile, chosen.sensitivity, chosen.pause, **self._models
            )
            recognizer.warm_up()
            self._recognizer = recognizer
            _release_start_memory()
        elif phrases != self._phrases:
            self._recognizer.set_phrases(phrases)
        self._phrases = phrases

    def _spot(self, phrases: Sequence[Phrase]) -> None:
        from engine.spotter import Spotter

        if phrases and (not self._spotter or phrases != self._spotted):
            sensitivity = max(self._settings.sensitivity, _LEAST_WAKING_SENSITIVITY)
            self._spotter = Spotter(phrases, self._profile, sensitivity, **self._models)
            self._spotter.warm_up()
            _release_start_memory()
        self._spotted = phrases


def _release_start_memory() -> None:
    if sys.platform == "linux":
        from app.desktop.linux.memory import release_start_memory

        release_start_memory()
