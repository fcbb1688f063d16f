"""From speech to its text: joined to the speech before it, and with its digits and the user's own words mended."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from app.dictation.messages import Hints
from app.dictation.process import DictationProcess
from app.store.settings import Settings
from app.store.word_list import load_words
from engine.dictation.prose import Continuation, cleaned, spelled_as_listed
from engine.frontend import RATE
from engine.readings.pronouncer import Pronouncer

if TYPE_CHECKING:
    from engine.dictation.digits import DigitCounter

_MOST_JOINT_SECONDS = 27.0
_ENDING = re.compile(r"[.?!…,;:]*\Z")
_LINK = re.compile(r"([.?!…,;:]*)\s")


@dataclass(frozen=True, eq=False)
class Written:
    samples: np.ndarray
    guesses: tuple[str, ...] = field(repr=False)  # the best first; at least one, which may be empty
    follows: Continuation | None = None

    @property
    def text(self) -> str:
        return self.guesses[0]


class Writer:
    """One thread at a time may use it."""

    def __init__(self, engine: DictationProcess, pronouncer: Pronouncer) -> None:
        self._engine = engine
        self._pronouncer = pronouncer

    @cached_property
    def _digits(self) -> "DigitCounter":
        from engine.dictation.digits import DigitCounter  # it brings the compiler, which would slow the app's start

        return DigitCounter(self._pronouncer)

    def write(
        self, samples: np.ndarray, settings: Settings, before: str = "", earlier: Written | None = None
    ) -> Written:
        """`before` is the text before the caret. `earlier` may be the first half of the same sentence."""
        is_english = settings.dictation_language == "en"
        guesses, follows = self._after(earlier, samples, settings) if earlier and is_english else ([], None)
        guesses = guesses or self._engine.transcribe(samples, settings, Hints(before))
        best, *others = [cleaned(guess) for guess in guesses] or [""]
        if is_english:
            best = self._digits.recounted(best, samples)
        words = load_words()
        spelled = (spelled_as_listed(guess, words, self._pronouncer.is_everyday) for guess in (best, *others))
        return Written(samples, tuple(spelled), follows)

    def _after(
        self, earlier: Written, samples: np.ndarray, settings: Settings
    ) -> tuple[Sequence[str], Continuation | None]:
        """The engine hears both as one, with the earlier words given, and so tells what sign belongs between them."""
        joint, beginning = np.concatenate([earlier.samples, samples]), _ENDING.sub("", earlier.text)
        if not beginning or len(joint) > _MOST_JOINT_SECONDS * RATE:
            return [], None
        rests = self._engine.transcribe(joint, settings, Hints(beginning=beginning))
        link = _LINK.match(rests[0]) if rests else None
        if not link or not cleaned(rests[0]):
            return [], None
        return [rest.lstrip(".?!…,;: ") for rest in rests], Continuation(earlier.text.split()[-1], link[1])
