"""Words that are one phone away from a phrase's own compete with it, although no dictionary lists them."""

import zlib
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from engine.readings.phones import Reading, one_phone_away
from engine.search.graph import START, Graph, GraphBuilder
from engine.search.phrases import Candidate
from engine.search.viterbi import search
from engine.units.accents import with_accents
from engine.units.tying import Tying

HEAD_START = 12.0  # so that a decoy that only comes close is noticed too
_RARE_COST = 4.0
_BEAM = 40.0
_KEPT_GRAPHS = 128

Words = tuple[tuple[Reading, ...], ...]


def word_codes(readings: Iterable[Reading], everyday: Iterable[Reading]) -> np.ndarray:
    """A sorted hash for each reading of a word. Its last bit is set for an everyday one."""
    common = {_code(reading) for reading in everyday}
    return np.unique(np.array([code | 1 if code in common else code for code in map(_code, readings)], np.uint32))


class Decoys:
    def __init__(self, codes: np.ndarray, tying: Tying) -> None:
        self._codes, self._tying = codes, tying
        self._graph = lru_cache(_KEPT_GRAPHS)(self._built)

    def lead(self, candidate: Candidate, scores: np.ndarray) -> float:
        """How much better the candidate's frames fit with decoys allowed. From -HEAD_START, where none is near."""
        if not len(self._codes):
            return -HEAD_START
        scores = scores[candidate.frames]
        trellis = search(self._graph(candidate.phrase.words), scores, _BEAM)
        own = scores[np.arange(len(scores)), candidate.states].sum()
        return float(trellis.scores[trellis.endings()].max(initial=own) - own) - HEAD_START

    def _built(self, words: Words) -> Graph:
        choices = [self.neighbours(plain) | own for plain, own in zip(words, with_accents(words), strict=True)]
        builder = GraphBuilder(self._tying.states)
        paused, joined = builder.words(choices, (START, builder.pause((START,))), (START,), 0, open_end=True)
        return builder.build([*paused, *joined, builder.pause(paused, 0)])

    def neighbours(self, readings: Sequence[Reading]) -> dict[Reading, float]:
        """The real words that are one phone away, each with its cost."""
        if not len(self._codes):
            return {}
        near = [other for reading in readings for other in one_phone_away(reading) if other not in readings]
        codes = np.array([_code(reading) for reading in near], np.uint32)
        found = self._codes.take(np.searchsorted(self._codes, codes), mode="clip")
        costs = np.where(found & 1, 0, _RARE_COST) - HEAD_START
        return {near[i]: costs[i] for i in np.flatnonzero(found >> 1 == codes >> 1)}


def _code(reading: Reading) -> int:
    return zlib.crc32(" ".join(reading).encode()) & ~1
