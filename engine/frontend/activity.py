"""Follows the room's noise frame by frame, and tells where sounds begin, pause and end."""

import numpy as np
from numba import njit

from engine.frontend.spectrum import FREQUENCIES

NOTHING, BEGAN, PAUSED, ENDED, TOO_LONG = range(5)
SHORT_PAUSE = 8  # frames: longer than most closures of a stop, and short enough to feel instant
NEARLY_OVER = 6  # frames before the end of the pause

_EDGES = np.searchsorted(FREQUENCIES, [100, 400, 750, 1150, 1650, 2300, 3100, 4000, 5100])
_BANDS = len(_EDGES) - 1
_FLOOR = 1e-11  # just under the rounding noise of 16 bits
_NOISE_STEP = 0.02
_MINIMUM_FRAMES = 50  # the noise cannot be softer than the softest frame of two such stretches
_BREAK_IN, _LAG = 18.0, 14  # decibels over the peak as it was one to two lags (in frames) ago
_RANGE = 32.0  # decibels under its peak at which a sound has died away

# Decibels are over the noise. `usual` and `spread` describe the noise's own unrest.
STATE = np.dtype(
    [(name, np.float64, _BANDS) for name in ("noise", "recent", "least", "least_before")]
    + [(name, np.float64) for name in ("usual", "spread", "peak", "recent_peak", "earlier_peak")]
    + [(name, np.int64) for name in ("frame", "hearing", "quiet", "deadline")]
)


def primed(power: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The state and noise spectrum to start with, from the first frames, which may hold a word already."""
    loudness = power.sum(axis=1)
    noise = power[loudness <= 2.5 * np.sort(loudness)[len(loudness) // 20]].mean(axis=0) + np.float32(_FLOOR)
    state = np.zeros(1, STATE)
    state["noise"] = state["recent"] = np.add.reduceat(noise, _EDGES)[:-1] / np.diff(_EDGES)
    state["usual"], state["spread"] = 0.8, 0.7
    return state, noise


@njit(cache=True, nogil=True, fastmath=True)
def follow(power: np.ndarray, states: np.ndarray, noise: np.ndarray, pause: int, longest: int) -> tuple[int, int]:
    """Takes frames up to the first at which something happens. Returns how many, and what happened."""
    state, energies = states[0], np.empty(_BANDS)
    for t in range(len(power)):
        frame, ratio, total, expected = power[t], 0.0, 0.0, 0.0
        for band in range(_BANDS):
            energy = np.float32(0)
            for k in range(_EDGES[band], _EDGES[band + 1]):
                energy += frame[k]
            energies[band] = energy / (_EDGES[band + 1] - _EDGES[band]) + _FLOOR
            state.recent[band] += 0.3 * (energies[band] - state.recent[band])
            state.least[band] = min(state.least[band], state.recent[band])
            ratio += max(energies[band] / state.noise[band], 1.0)
            total += energies[band]
            expected += state.noise[band]
        level = 10 * np.log10(ratio / _BANDS)
        state.frame += 1
        if state.frame % _MINIMUM_FRAMES == 0:
            for band in range(_BANDS):
                least = 1.3 * min(state.least[band], state.least_before[band])
                if state.hearing and least > state.noise[band]:
                    for k in range(_EDGES[band], _EDGES[band + 1]):
                        noise[k] *= least / state.noise[band]
                    state.noise[band] = least
                state.least_before[band], state.least[band] = state.least[band], 1e30
        if state.hearing and (state.frame - state.deadline + longest) % _LAG == 0:
            state.earlier_peak, state.recent_peak = state.recent_peak, state.peak
        # A word over a murmur or a breath starts afresh, so that it is not lost with them.
        breaks_in = state.hearing and level > state.earlier_peak + _BREAK_IN
        if breaks_in or not state.hearing:
            if breaks_in or level > state.usual + max(4.0, 5 * state.spread):
                state.hearing, state.quiet, state.peak, state.deadline = 1, 0, level, state.frame + longest
                state.recent_peak = state.earlier_peak = 1e3
                return t + 1, BEGAN
            if total > 1.5 * _BANDS * _FLOOR or expected < 1e3 * _BANDS * _FLOOR:  # a dropout is not the room
                step = _NOISE_STEP * (4 if total < expected / 4 else 1)
                for band in range(_BANDS):
                    state.noise[band] += step * (energies[band] - state.noise[band])
                for k in range(len(noise)):
                    noise[k] += np.float32(step) * (frame[k] - noise[k])
                state.usual += _NOISE_STEP / 2 * (level - state.usual)
                state.spread += _NOISE_STEP / 2 * (abs(level - state.usual) - state.spread)
            continue
        state.peak = max(state.peak - 0.02, level)
        goes_on = max(state.usual + max(2.0, 3 * state.spread), 0.3 * state.peak, state.peak - _RANGE)
        state.quiet = 0 if level > goes_on else state.quiet + 1
        if state.quiet >= pause:
            state.hearing = 0
            return t + 1, ENDED
        if state.quiet == SHORT_PAUSE or state.quiet == max(SHORT_PAUSE, pause - NEARLY_OVER):
            return t + 1, PAUSED
        if state.quiet == 0 and state.frame >= state.deadline:
            state.deadline = state.frame + longest
            return t + 1, TOO_LONG
    return len(power), NOTHING
