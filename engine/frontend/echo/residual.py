"""Estimates the echo that the filter leaves, and lowers it to the room's noise where no voice covers it."""

import numpy as np
from numba import njit

from engine.frontend.echo import BINS, TINY

_RINGING = 0.8  # of the echo's power, from frame to frame
_SPREAD = 0.05  # a loudspeaker that distorts puts this much of the mean power into every bin
_QUANTILE, _LEAK_STEP, _TO_MEAN = 0.3, 0.03, 2.8  # a low quantile is not misled by the user's own voice
_OVERESTIMATE = 2.0
_LEAST_GAIN = 0.1

STATE = np.dtype([(name, np.float32, BINS) for name in ("echo", "leak", "noise", "power", "left", "clean", "gain")])


@njit(cache=True, nogil=True)
def start(states: np.ndarray) -> None:
    state = states[0]
    state.echo[:], state.leak[:], state.noise[:], state.power[:], state.clean[:] = 0, 0.003, 1e3, 0, 0


@njit(cache=True, nogil=True, fastmath=True)
def step(states: np.ndarray, error: np.ndarray, echo: np.ndarray, missed: np.ndarray) -> None:
    """All three are powers. Sets `left` and `gain`."""
    state, spread = states[0], np.float32(_SPREAD) * echo.mean()
    for k in range(BINS):
        state.echo[k] = max(np.float32(_RINGING) * state.echo[k], echo[k] + spread)
        state.power[k] += np.float32(0.15) * (error[k] - state.power[k])
        state.noise[k] = min(state.noise[k] * np.float32(1.004), 2 * state.power[k] + np.float32(TINY))
        expected = state.leak[k] * state.echo[k]
        if expected > 0.3 * state.noise[k] or error[k] < expected:
            state.leak[k] *= 1 + _LEAK_STEP * (_QUANTILE if error[k] > expected else _QUANTILE - 1)
            state.leak[k] = min(max(state.leak[k], 1e-4), 1.0)
        state.left[k] = max(_TO_MEAN * expected, missed[k])
        # Wiener's gain, with the voice's power estimated as Ephraim and Malah do.
        unwanted = np.float32(_OVERESTIMATE) * state.left[k] + np.float32(TINY)
        wanted = max(0.7 * state.clean[k] + 0.3 * max(error[k] - unwanted, 0), state.noise[k])
        state.gain[k] = max(np.sqrt(wanted / (wanted + unwanted)), _LEAST_GAIN)
        state.clean[k] = state.gain[k] ** 4 * error[k]
