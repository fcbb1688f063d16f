"""Checks a transcript against its sound. Whisper writes what is likely; demivox's own network goes by the sound alone.

So Whisper loses count in "five five five five five", and makes "Thank you" of a baby's cry.
"""

import re
from contextlib import suppress
from functools import cached_property
from pathlib import Path

import numpy as np

from engine.errors import DemivoxError
from engine.frontend.cepstrum import quietest_spectrum
from engine.frontend.spectrum import power_spectra
from engine.interpretation.tuning import TUNING
from engine.readings.pronouncer import Pronouncer
from engine.scorer.scorers import Scorer, load_scorer
from engine.search.phone_loop import phone_loop
from engine.search.phrases import PhraseSearch
from engine.storage import RESOURCES
from engine.vocabulary import Phrase

_NUMBER = re.compile(r"\d+(?:[ ,.-]{1,2}\d+)*")
_DIGIT_RUN = re.compile(r"(\d)(?:[ ,.-]{0,2}\1){2,}")
_WORD_RUN = re.compile(r"(?i)\b(zero|oh|one|two|three|four|five|six|seven|eight|nine)(?:[ ,-]{1,2}\1){2,}\b")
_WORD = re.compile(r"[^\W_]+(?:['’,.][^\W_]+)*")
_MOST_MISCOUNTED = 3
_MOST_INVENTED_WORDS = 4


class SoundCheck:
    """For English. Each `text` is all that is said in its samples."""

    def __init__(self, pronouncer: Pronouncer, models: Path = RESOURCES) -> None:
        self._pronouncer = pronouncer
        self._models = models

    def is_invented(self, text: str, samples: np.ndarray) -> bool:
        """Whether it is a few words that fit the sound hardly better than silence does."""
        if 0 < len(_WORD.findall(text)) <= _MOST_INVENTED_WORDS:
            with suppress(DemivoxError):  # a word that cannot be read
                return self._lead_over_silence(text, samples) < TUNING.written_words_over_silence_per_frame
        return False

    def recounted(self, text: str, samples: np.ndarray) -> str:
        for pattern in (_DIGIT_RUN, _WORD_RUN):
            for run in reversed(list(pattern.finditer(text))):
                with suppress(DemivoxError):
                    text = self._best(text, _with_other_counts(text, run), samples)
        return text

    @cached_property
    def _scorer(self) -> Scorer:
        return load_scorer("neural", self._models)

    def _scores(self, samples: np.ndarray) -> np.ndarray:
        power = power_spectra(samples)
        if len(power) < TUNING.fewest_dictated_frames:
            raise DemivoxError("the sound is too short to be checked")
        return self._scorer.scores(power, quietest_spectrum(power))

    def _lead_over_silence(self, text: str, samples: np.ndarray) -> float:
        scores, tying = self._scores(samples), self._scorer.tying
        found = PhraseSearch([self._phrase(text)], tying).candidates(scores)
        if not found:
            return -np.inf
        states = found[0].states
        leads = scores[np.arange(len(states)), states] - scores[:, tying.silence]
        return float(leads[(states != tying.silence) | phone_loop(scores).speech].mean())

    def _best(self, text: str, others: list[str], samples: np.ndarray) -> str:
        # "5000" may have been "five thousand", so that way of saying it competes too.
        ways = {self._phrase(_digit_by_digit(each)).words: each for each in others} | {self._phrase(text).words: text}
        search = PhraseSearch([Phrase(each, words) for words, each in ways.items()], self._scorer.tying)
        found = search.candidates(self._scores(samples))
        return found[0].phrase.text if found and found[0].margin > TUNING.recount_margin_log_likelihood else text

    def _phrase(self, text: str) -> Phrase:
        return Phrase(text, tuple(said for word in _WORD.findall(text) for said in self._pronouncer.phrase(word).words))


def _with_other_counts(text: str, run: re.Match[str]) -> list[str]:
    digit, count = run[1], run[0].lower().count(run[1].lower())
    separators = re.findall(r"\W+", run[0])
    again = (separators[0] if len(separators) == count - 1 else "") + digit.lower()
    counts = range(max(count - _MOST_MISCOUNTED, 2), count + _MOST_MISCOUNTED + 1)
    before, after = text[: run.start()], text[run.end() :]
    return [text, *(before + digit + again * (each - 1) + after for each in counts if each != count)]


def _digit_by_digit(text: str) -> str:
    return _NUMBER.sub(lambda number: " ".join(re.findall(r"\d", number[0])), text)
