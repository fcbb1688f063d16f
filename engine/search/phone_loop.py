"""The free monophone loop: the best that any string of phones can do, against which phrases are measured."""

from dataclasses import dataclass

import numpy as np
from numba import njit

from engine.units.demisyllables import MONOPHONES, SILENT_MONOPHONE

_PHONE_PENALTY = 4.0


@dataclass(frozen=True, eq=False)
class Background:
    monophones: np.ndarray  # the loop's best path
    scores: np.ndarray  # and its score in each frame

    @property
    def speech(self) -> np.ndarray:
        return self.monophones != SILENT_MONOPHONE


def phone_loop(scores: np.ndarray, penalty: float = _PHONE_PENALTY) -> Background:
    path = _best_path(scores, scores.shape[1] - MONOPHONES, float(penalty))
    return Background(path, scores[np.arange(len(scores)), path - MONOPHONES])


@njit(cache=True, nogil=True)
def _best_path(scores: np.ndarray, first_column: int, penalty: float) -> np.ndarray:
    previous = np.empty((len(scores), MONOPHONES), np.int32)
    totals, ended = np.full(MONOPHONES, -1e30), SILENT_MONOPHONE
    totals[ended] = 0
    for t in range(len(scores)):
        entry, origin = totals[ended] - penalty, ended
        for state in range(MONOPHONES - 1, -1, -1):  # downwards, so that a first half is read before it is updated
            offer, source = (totals[state - 1], state - 1) if state % 2 else (entry, origin)
            previous[t, state] = source if offer > totals[state] else state
            totals[state] = max(offer, totals[state]) + scores[t, first_column + state]
            if state == SILENT_MONOPHONE or (state % 2 and totals[state] > totals[ended]):
                ended = state
    path = np.empty(len(scores), np.int32)
    for t in range(len(scores) - 1, -1, -1):
        path[t] = ended
        ended = previous[t, ended]
    return path
