"""Takes frames through the three steps: the delay, the filter, and what that leaves."""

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
        state.heard[row], state.numbers[row] = heard[t], numbers[t]
        for k in range(BINS):
            real, imag = played[t, k].real, played[t, k].imag
            state.played[0, row, k], state.played[1, row, k], state.played[2, row, k] = real, imag, real**2 + imag**2
        delay.follow(delays, frame, heard[t], played[t])
        lag = delay.best_lag(delays) if frame % _LOOK_EVERY == 0 else delay.NONE
        if lag != delay.NONE and (state.lag == delay.NONE or abs(lag - state.lag) >= _MOVED):
            _start_again(parts, lag, levels)
        if state.lag == delay.NONE:
            levels[numbers[t] % RECORDED] = (np.abs(heard[t, _FIRST_BIN:]) ** 2).sum(), np.float32(0)
            continue
        error = _filter(parts, frame)
        gain, left = residuals[0].gain, residuals[0].left
        for k in range(BINS):
            echo = np.complex64(complex(filters[0].echo_real[k], filters[0].echo_imag[k]))
            taken[t, k] = heard[t, k] - gain[k] * (heard[t, k] - echo)
        levels[numbers[t] % RECORDED] = error[_FIRST_BIN:].sum(), left[_FIRST_BIN:].sum()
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
    error = (heard.real - own.echo_real) ** 2 + (heard.imag - own.echo_imag) ** 2
    residual.step(residuals, error, own.echo_real**2 + own.echo_imag**2, own.missed)
    return error


@njit(cache=True, nogil=True, fastmath=True)
def _start_again(parts: tuple, lag: int, levels: np.ndarray) -> None:
    """It learns from the frames that are kept. Those have gone out with their echo, and their levels now say so."""
    states, _, filters, residuals = parts
    state = states[0]
    state.lag, frames = lag, range(max(state.frame - _REPLAYED, 0), state.frame - 1)
    heard, played = np.zeros(BINS, np.float32), np.zeros(BINS, np.float32)
    for frame in frames:
        heard += np.abs(state.heard[frame % HISTORY]) ** 2
        played += state.played[2, (frame - lag) % HISTORY]
    overall = heard.sum() / (played.sum() + TINY)
    kalman.start(
        filters, np.minimum(np.maximum(heard / (played + TINY), 0.3 * overall), 3 * overall).astype(np.float32)
    )
    residual.start(residuals)
    for _ in range(2):  # the second time, it knows the echo of the first frames too
        for frame in frames:
            error = _filter(parts, frame)[_FIRST_BIN:].sum()
            whole = (np.abs(state.heard[frame % HISTORY, _FIRST_BIN:]) ** 2).sum()
            levels[state.numbers[frame % HISTORY] % RECORDED] = whole, whole - min(error, whole)
