"""Guesses how an unknown word is said, with an n-gram over graphones: a letter paired with its 0 to 2 phones.

Words are read from the end, since an English ending says more about the vowels before it than the other way round.
"""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from engine.readings.phones import VOWELS, Reading
from engine.storage import RESOURCES, load_arrays, save_arrays

LETTER_TO_SOUND = RESOURCES / "letter-to-sound.npz"
ORDER = 6
BITS = 9  # of one graphone in an n-gram's key; the newest is lowest
BOUNDARY = 1  # the graphone before and after a word; 0 is unused, so that keys of different lengths differ
_VERSION = 1
_STEPS_IN_NAT = 16  # probabilities are stored as one byte of their negative logarithm
_BEAM = 16
_RIVAL_SHARE = 0.3  # a second or third guess is kept if it is this likely beside the first


@dataclass(frozen=True)
class LetterToSound:
    """An interpolated n-gram: P(g | history) = share(history, g) + rest(history) * P(g | shorter history)."""

    graphones: tuple[str, ...]  # the letter and its phones, such as "x K S"
    keys: np.ndarray  # sorted
    shares: np.ndarray  # by `quantise`
    rests: np.ndarray

    @classmethod
    def load(cls, path: Path = LETTER_TO_SOUND) -> "LetterToSound":
        arrays = load_arrays(path, _VERSION)
        keys = np.ascontiguousarray(arrays["key_steps"].T).view("<i8").ravel().cumsum()
        return cls(tuple(arrays["graphones"].tolist()), keys, arrays["shares"], arrays["rests"])

    def save(self, path: Path) -> None:
        steps = np.diff(self.keys, prepend=0).astype("<i8").view(np.uint8).reshape(-1, 8).T.copy()  # packs well
        arrays = {"graphones": self.graphones, "key_steps": steps, "shares": self.shares, "rests": self.rests}
        save_arrays(path, _VERSION, arrays)

    def guess(self, word: str) -> tuple[Reading, ...]:
        """Up to three readings of a word in the letters a to z and ', best first. Each has a vowel."""
        letters = np.array([graphone[:1] for graphone in self.graphones])
        histories = np.array([sum(BOUNDARY << BITS * place for place in range(ORDER - 1))])
        scores = np.zeros(1)
        paths = np.zeros((1, 0), int)
        for choices in (*(np.flatnonzero(letters == letter) for letter in reversed(word)), np.array([BOUNDARY])):
            totals = scores[:, None] + np.log(self._probabilities(histories, choices))
            before, chosen = np.unravel_index(np.argsort(-totals, axis=None, kind="stable")[:_BEAM], totals.shape)
            scores = totals[before, chosen]
            histories = (histories[before] << BITS | choices[chosen]) & mask(ORDER - 1)
            paths = np.column_stack([choices[chosen], paths[before]])
        weights: dict[Reading, float] = {}
        for path, weight in zip(paths, np.exp(scores - scores[0]), strict=True):
            reading = tuple(phone for graphone in path for phone in self.graphones[graphone].split()[1:])
            if any(phone in VOWELS for phone in reading):
                weights[reading] = weights.get(reading, 0) + weight
        ranked = sorted(weights, key=weights.__getitem__, reverse=True)[:3]
        return tuple(reading for reading in ranked if weights[reading] >= _RIVAL_SHARE * weights[ranked[0]])

    def _probabilities(self, histories: np.ndarray, choices: np.ndarray) -> np.ndarray:
        contexts = histories[:, None] & np.array([mask(length) for length in range(ORDER)])
        rests = self._look_up(self.rests, contexts, 1.0)
        shares = self._look_up(self.shares, contexts[:, :, None] << BITS | choices, 0.0)
        probabilities = np.full((len(histories), len(choices)), 1 / len(self.graphones))
        for length in range(ORDER):
            probabilities = shares[:, length] + rests[:, length, None] * probabilities
        return probabilities

    def _look_up(self, table: np.ndarray, keys: np.ndarray, missing: float) -> np.ndarray:
        places = np.minimum(np.searchsorted(self.keys, keys), len(self.keys) - 1)
        return np.where(self.keys[places] == keys, np.exp(table[places] / -_STEPS_IN_NAT), missing)


def mask(length: int) -> int:
    """Keeps the newest `length` graphones of a key."""
    return (1 << BITS * length) - 1


def quantise(probabilities: np.ndarray) -> np.ndarray:
    return np.minimum(np.rint(-_STEPS_IN_NAT * np.log(np.maximum(probabilities, 1e-30))), 255).astype(np.uint8)
