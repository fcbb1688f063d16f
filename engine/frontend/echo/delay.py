"""Finds how late the played sound reaches the microphone, if it does: at that lag their phases keep in step."""

import numpy as np
from numba import njit

from engine.frontend.echo import HISTORY, LONGEST_DELAY, TINY
from engine.frontend.ranks import nth_smallest

NONE = -1
_FIRST_BIN, _BIN_STEP, _WATCHED = 10, 2, 64  # from 200 Hz to 3 kHz
_FORGETTING = 0.012
_LEAST_FRAMES, _FRAMES_TO_TELL = 14, 80
_CLEAR, _SUSPECT = 3.0, 2.2  # times the agreement that chance gives

STATE = np.dtype(
    [(name, np.float32, (HISTORY, _WATCHED)) for name in ("played_real", "played_imag")]
    + [(name, np.float32, (LONGEST_DELAY, _WATCHED)) for name in ("real", "imag")]
    + [
        ("chance", np.float32, LONGEST_DELAY),
        ("frames", np.float32, LONGEST_DELAY),
        ("agreement", np.float32, LONGEST_DELAY),
    ]
    + [("sounding", np.float32, HISTORY), ("peak", np.float32, _WATCHED)]
)


@njit(cache=True, nogil=True, fastmath=True)
def follow(states: np.ndarray, frame: int, heard: np.ndarray, played: np.ndarray) -> None:
    """Takes in one frame of each stream."""
    state, row = states[0], frame % HISTORY
    real, imag, sounding = np.empty(_WATCHED, np.float32), np.empty(_WATCHED, np.float32), 0.0
    for place in range(_WATCHED):
        own, other = heard[_FIRST_BIN + _BIN_STEP * place], played[_FIRST_BIN + _BIN_STEP * place]
        size, other_size = abs(own) + np.float32(TINY), abs(other)
        real[place], imag[place] = own.real / size, own.imag / size
        # A bin that is far under its recent peak drowns in the room's noise and echoes, so it counts for little.
        state.peak[place] = max(0.995 * state.peak[place], other_size)
        weight = 1 / (other_size + 0.05 * state.peak[place] + 1e-7)
        state.played_real[row, place], state.played_imag[row, place] = other.real * weight, other.imag * weight
        sounding += (other_size * weight) ** 2
    state.sounding[row] = sounding
    for lag in range(LONGEST_DELAY):
        then = (frame - lag) % HISTORY
        share = min(state.sounding[then] / (0.2 * _WATCHED), 1.0)
        if share < 0.01:
            continue
        kept, total = np.float32(1 - _FORGETTING * share), np.float32(0)
        a, b, sum_real, sum_imag = state.played_real[then], state.played_imag[then], state.real[lag], state.imag[lag]
        for place in range(_WATCHED):
            sum_real[place] = kept * sum_real[place] + real[place] * a[place] + imag[place] * b[place]
            sum_imag[place] = kept * sum_imag[place] + imag[place] * a[place] - real[place] * b[place]
            total += sum_real[place] ** 2 + sum_imag[place] ** 2
        state.chance[lag] = kept**2 * state.chance[lag] + state.sounding[then]
        state.frames[lag] += share
        state.agreement[lag] = total / state.chance[lag]


@njit(cache=True, nogil=True)
def may_be_heard(states: np.ndarray) -> bool:
    """Whether too little has been played to tell, or a lag is beginning to stand out."""
    state = states[0]
    return state.frames[0] < _FRAMES_TO_TELL or _best(state.agreement)[1] > _SUSPECT


@njit(cache=True, nogil=True)
def best_lag(states: np.ndarray) -> int:
    """NONE unless one stands out. Held tones agree at every lag, so it is measured against the others."""
    state = states[0]
    lag, lead = _best(state.agreement)
    return lag if state.frames[lag] >= _LEAST_FRAMES and lead > _CLEAR else NONE


@njit(cache=True, nogil=True)
def _best(agreement: np.ndarray) -> tuple[int, float]:
    """The lag that agrees best, and its ratio to the median."""
    best, values = 0, np.empty(LONGEST_DELAY)
    for lag in range(LONGEST_DELAY):
        values[lag] = agreement[lag]
        if agreement[lag] > agreement[best]:
            best = lag
    usual = max(nth_smallest(values, len(values), len(values) // 2), 2.0)  # overlapping frames agree so well by chance
    return best, agreement[best] / usual
