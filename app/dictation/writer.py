"""From speech to its text: joined to the speech before it, and with its digits and the user's own words mended."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from app.dictation.messages import Hints
from app.dictation.process import DictationProcess
from app.settings import Settings
from app.store.replacements import load_replacements
from app.store.word_list import load_words
from engine.dictation.joining import continued, joined_sound, settled_words, split
from engine.dictation.prose import cleaned, spelled_as_listed, with_replacements
from engine.dictation.second_thoughts import as_meant, without_fillers
from engine.frontend import RATE
from engine.readings.pronouncer import Pronouncer

if TYPE_CHECKING:
    from engine.dictation.sound_check import SoundCheck

_MOST_JOINT_SECONDS = 27.0
_FADE_SAMPLES, _PAUSE_SAMPLES = 400, 3000


@dataclass(frozen=True, eq=False)
class Written:
    samples: np.ndarray
    guesses: tuple[str, ...] = field(repr=False)  # the best first; at least one, which may be empty
    whole: "Written | None" = None  # with the speech before it, where that sentence goes on in this

    @property
    def text(self) -> str:
        return self.guesses[0]


class Writer:
    """One thread at a time may use it."""

    def __init__(self, engine: DictationProcess, pronouncer: Pronouncer) -> None:
        self._engine = engine
        self._pronouncer = pronouncer

    @cached_property
    def _check(self) -> "SoundCheck":
        from engine.dictation.sound_check import SoundCheck  # it brings numba, which would slow the app's start

        return SoundCheck(self._pronouncer)

    def write(
        self, samples: np.ndarray, settings: Settings, before: str = "", earlier: Written | None = None
    ) -> Written:
        """`before` is the text before the caret. `earlier` may be the first half of the same sentence."""
        is_english = settings.dictation_language == "en"
        joined = self._joined(earlier, samples, settings) if earlier and is_english else None
        written = joined or self._mended(samples, self._engine.transcribe(samples, settings, Hints(before)), settings)
        return Written(samples, ("",)) if is_english and self._check.is_invented(written.text, samples) else written

    def write_rest(self, settings: Settings, before: str, samples: np.ndarray, beginning: str) -> str:
        """The words of an identifier, which come after a formatter's own. Those are English."""
        # Cut out of a chain, the sound ends abruptly, and the engine would guess at how it went on.
        fading = np.minimum(np.arange(len(samples))[::-1] / _FADE_SAMPLES, 1).astype(np.float32)
        english, hints = replace(settings, dictation_language="en"), Hints(before, beginning.capitalize())
        return next(iter(self._engine.transcribe(np.pad(samples * fading, _PAUSE_SAMPLES), english, hints)), "")

    def _joined(self, earlier: Written, samples: np.ndarray, settings: Settings) -> Written | None:
        """The engine hears both as one, and so tells whether a sentence ends between them."""
        sound, beginning = joined_sound(earlier.samples, samples), settled_words(earlier.text)
        if len(sound) > _MOST_JOINT_SECONDS * RATE:
            return None
        rests = self._engine.transcribe(sound, settings, Hints(beginning=beginning))
        whole = self._mended(sound, [beginning + rest for rest in rests], settings)
        best, *others = (split(guess, earlier.text) for guess in whole.guesses)
        if not best:
            return None
        guesses = best.later, *(other.later for other in others if other)
        whole = replace(whole, guesses=(continued(earlier.text, best, whole.text), *whole.guesses[1:]))
        return Written(samples, guesses, whole if best.goes_on else None)

    def _mended(self, samples: np.ndarray, guesses: Sequence[str], settings: Settings) -> Written:
        best, *others = [cleaned(guess) for guess in guesses] or [""]
        if settings.dictation_language == "en":
            best = as_meant(without_fillers(self._check.recounted(best, samples)))
        best = with_replacements(best, load_replacements())
        words, is_everyday = load_words(), self._pronouncer.is_everyday
        return Written(samples, tuple(spelled_as_listed(guess, words, is_everyday) for guess in (best, *others)))
