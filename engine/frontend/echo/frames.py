"""Takes frames through the three steps: the delay, the filter, and what that leaves.

The loops are written out, since numba takes seconds to compile each expression of whole arrays.
"""

import numpy as np
from numba import njit

from engine.frontend.echo import BINS, EARLY_TAPS, HISTORY, LONGEST_DELAY, TAPS, TINY, delay, kalman, residual

RECORDED = 8192  # frames for which levels are kept: 95 s
_REPLAYED = HISTORY - LONGEST_DELAY - TAPS
_LOOK_EVERY = 4  # frames, for the delay
_MOVED = 3  # frames by which the delay must differ for the filter to start again
_CHANGE_NOTICED = 30  # frames after it happened, at the latest
_FIRST_BIN = 5

STATE = np.dtype(
    [("heard", np.complex64, (HISTORY, BINS)), ("played", np.float32, (3, HISTORY, BINS))]
    + [("numbers", np.int64, HISTORY)]  # each frame's place in the stream, which goes on while nothing is played
    + [("frame", np.int64), ("lag", np.int64)]
)


@njit(cache=True, nogil=True, fastmath=True)
def corrections(
    heard: np.ndarray, played: np.ndarray, numbers: np.ndarray, parts: tuple, levels: np.ndarray
) -> np.ndarray:
    """What to take away from each frame. `levels` gets the power that remains, and how much of that is echo."""
    states, delays, filters, residuals = parts
    state, taken = states[0], np.zeros_like(heard)
    for t in range(len(heard)):
        frame, row = state.frame, state.frame % HISTORY
        state.frame += 1
        state.numbers[row] = numbers[t]
        for k in range(BINS):
            state.heard[row, k] = heard[t, k]
            real, imag = played[t, k].real, played[t, k].imag
            state.played[0, row, k], state.played[1, row, k], state.played[2, row, k] = real, imag, real**2 + imag**2
        delay.follow(delays, frame, heard[t], played[t])
        lag = delay.best_lag(delays) if frame % _LOOK_EVERY == 0 else delay.NONE
        if lag != delay.NONE and (state.lag == delay.NONE or abs(lag - state.lag) >= _MOVED):
            _start_again(parts, lag, levels)
        level = levels[numbers[t] % RECORDED]
        if state.lag == delay.NONE:
            level[0], level[1] = _power(state.heard[row]), 0
            continue
        error = _filter(parts, frame)
        gain, left = residuals[0].gain, residuals[0].left
        for k in range(BINS):
            echo = np.complex64(complex(filters[0].echo_real[k], filters[0].echo_imag[k]))
            taken[t, k] = heard[t, k] - gain[k] * (heard[t, k] - echo)
        level[0], level[1] = _total(error), _total(left)
        if kalman.has_changed(filters):
            for earlier in range(max(frame - _CHANGE_NOTICED, 0), frame + 1):
                level = levels[state.numbers[earlier % HISTORY] % RECORDED]
                level[1] = max(level[0], level[1])
    return taken


@njit(cache=True, nogil=True, fastmath=True)
def _filter(parts: tuple, frame: int) -> np.ndarray:
    """Returns the error's power."""
    states, _, filters, residuals = parts
    heard, own = states[0].heard[frame % HISTORY], filters[0]
    kalman.step(filters, heard, states[0].played, frame - max(states[0].lag - EARLY_TAPS, 0))
    error, echo = np.empty(BINS, np.float32), np.empty(BINS, np.float32)
    for k in range(BINS):
        error[k] = (heard[k].real - own.echo_real[k]) ** 2 + (heard[k].imag - own.echo_imag[k]) ** 2
        echo[k] = own.echo_real[k] ** 2 + own.echo_imag[k] ** 2
    residual.step(residuals, error, echo, own.missed)
    return error


@njit(cache=True, nogil=True, fastmath=True)
def _start_again(parts: tuple, lag: int, levels: np.ndarray) -> None:
    """It learns from the frames that are kept. Those have gone out with their echo, and their levels now say so."""
    states, _, filters, residuals = parts
    state = states[0]
    state.lag, frames = lag, range(max(state.frame - _REPLAYED, 0), state.frame - 1)
    heard, played = np.zeros(BINS, np.float32), np.zeros(BINS, np.float32)
    for frame in frames:
        for k in range(BINS):
            heard[k] += abs(state.heard[frame % HISTORY, k]) ** 2
            played[k] += state.played[2, (frame - lag) % HISTORY, k]
    overall, coupling = heard.sum() / (played.sum() + TINY), np.empty(BINS, np.float32)
    for k in range(BINS):
        coupling[k] = min(max(heard[k] / (played[k] + TINY), 0.3 * overall), 3 * overall)
    kalman.start(filters, coupling)
    residual.start(residuals)
    for _ in range(2):  # the second time, it knows the echo of the first frames too
        for frame in frames:
            error, whole = _total(_filter(parts, frame)), _power(state.heard[frame % HISTORY])
            level = levels[state.numbers[frame % HISTORY] % RECORDED]
            level[0], level[1] = whole, whole - min(error, whole)


@njit(cache=True, nogil=True, fastmath=True)
def _total(powers: np.ndarray) -> float:
    total = 0.0
    for k in range(_FIRST_BIN, BINS):
        total += powers[k]
    return total


@njit(cache=True, nogil=True, fastmath=True)
def _power(spectrum: np.ndarray) -> float:
    total = 0.0
    for k in range(_FIRST_BIN, BINS):
        total += spectrum[k].real ** 2 + spectrum[k].imag ** 2
    return total
