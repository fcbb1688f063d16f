"""Which tied state stands for each demisyllable state, seen in training or not."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.units.demisyllables import MONOPHONES, SILENCE_NAME, SILENT_MONOPHONE

NAMES_PER_MONOPHONE = SILENCE_NAME // SILENT_MONOPHONE


@dataclass(frozen=True, eq=False)
class Tying:
    """The phonetic decision trees, one for each half of each phone, answered in advance for every state name."""

    leaves: np.ndarray  # for each name, the leaf that it reaches in its own tree

    @classmethod
    def monophones(cls) -> "Tying":
        return cls(np.zeros(SILENCE_NAME, np.uint8))

    @cached_property
    def _sizes(self) -> np.ndarray:
        return np.append(self.leaves.reshape(SILENT_MONOPHONE, -1).max(axis=1).astype(np.int64) + 1, 1)

    @cached_property
    def states(self) -> np.ndarray:
        """The tied state of each name. Silence is the last name and the last state."""
        first = (np.cumsum(self._sizes) - self._sizes).astype(np.int16)
        return np.append((self.leaves.reshape(SILENT_MONOPHONE, -1) + first[:-1, None]).ravel(), first[-1])

    @cached_property
    def monophone_of(self) -> np.ndarray:
        return np.repeat(np.arange(MONOPHONES, dtype=np.int32), self._sizes)

    @property
    def count(self) -> int:
        return len(self.monophone_of)

    @property
    def silence(self) -> int:
        return self.count - 1
