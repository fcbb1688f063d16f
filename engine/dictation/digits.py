"""Whisper loses count in "five five five five five". demivox's own recogniser goes by the sound alone, and does not."""

import re
from contextlib import suppress
from functools import cached_property
from pathlib import Path

import numpy as np

from engine.errors import DemivoxError
from engine.frontend.endpointer import Endpointer
from engine.readings.pronouncer import Pronouncer
from engine.scorer.scorers import Scorer, load_scorer
from engine.search.phrases import PhraseSearch
from engine.storage import RESOURCES
from engine.vocabulary import Phrase

_NUMBER = re.compile(r"\d+(?:[ ,.-]{1,2}\d+)*")
_RUN = re.compile(r"(\d)(?:[ ,.-]{0,2}\1){2,}")
_MOST_MISCOUNTED = 3
_CLEAR_MARGIN = 8.0
_LONGEST_SECONDS = 60.0


class DigitCounter:
    def __init__(self, pronouncer: Pronouncer, models: Path = RESOURCES) -> None:
        self._pronouncer = pronouncer
        self._models = models

    def recounted(self, text: str, samples: np.ndarray) -> str:
        """`text` is all that is said in the samples."""
        for run in reversed(list(_RUN.finditer(text))):
            with suppress(DemivoxError):  # a word that cannot be read
                text = self._best(text, _with_other_counts(text, run), samples)
        return text

    @cached_property
    def _scorer(self) -> Scorer:
        return load_scorer("neural", self._models)

    def _best(self, text: str, others: list[str], samples: np.ndarray) -> str:
        endpointer = Endpointer(_LONGEST_SECONDS / 10, _LONGEST_SECONDS)
        segments = [each for each in endpointer.feed(samples) + endpointer.finish() if each.final]
        if len(segments) != 1:
            return text
        # "5000" may have been "five thousand", so that way of saying it competes too.
        ways = {self._phrase(_digit_by_digit(each)).words: each for each in others} | {self._phrase(text).words: text}
        search = PhraseSearch([Phrase(each, words) for words, each in ways.items()], self._scorer.tying)
        found = search.candidates(self._scorer.scores(segments[0].power, segments[0].noise))
        return found[0].phrase.text if found and found[0].margin > _CLEAR_MARGIN else text

    def _phrase(self, text: str) -> Phrase:
        words = re.findall(r"[^\W_]+(?:['’,.][^\W_]+)*", text)
        return Phrase(text, tuple(said for word in words for said in self._pronouncer.phrase(word).words))


def _with_other_counts(text: str, run: re.Match[str]) -> list[str]:
    digit, count = run[1], run[0].count(run[1])
    separators = re.findall(r"\D+", run[0])
    between = separators[0] if len(separators) == count - 1 else ""
    counts = range(max(count - _MOST_MISCOUNTED, 2), count + _MOST_MISCOUNTED + 1)
    others = [text[: run.start()] + between.join(digit * each) + text[run.end() :] for each in counts if each != count]
    return [text, *others]


def _digit_by_digit(text: str) -> str:
    return _NUMBER.sub(lambda number: " ".join(re.findall(r"\d", number[0])), text)
