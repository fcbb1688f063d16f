"""For each frequency, a Kalman filter over the last frames that were played. Its taps are taken to be independent.

It follows two things beside the room: the drift between the two clocks, which turns every tap's phase at a steady
rate, and a sudden change, which shows as an error that is in step with the estimate.
"""

import numpy as np
from numba import njit

from engine.frontend.echo import BINS, EARLY_TAPS, HISTORY, SIZE, STEP, TAPS, TINY

_WANDER = 3e-5  # of a tap's power, in each frame
_SMOOTHING = 0.35  # of the error's power
_LEARNED = 0.3  # overlapping frames say much the same, so each lessens the doubt by only this share
_DECAY = 0.72  # of a room's echo, from tap to tap
_DRIFT_STEP, _MOST_DRIFT = 0.02, 5e-4 * STEP  # samples a frame
_CHANGE_SMOOTHING, _CHANGED = 0.06, 0.12

_TAP_FIELDS = "real", "imag", "doubt"
STATE = np.dtype(
    [(name, np.float32, (TAPS, BINS)) for name in _TAP_FIELDS]
    + [(name, np.float32, BINS) for name in ("echo_real", "echo_imag", "missed", "error_power")]
    + [(name, np.float64) for name in ("drift", "turned", "slip", "weight", "in_step", "error_sum", "echo_sum")]
)


@njit(cache=True, nogil=True)
def start(states: np.ndarray, coupling: np.ndarray) -> None:
    """`coupling` is the most that each bin's echo can be, as a share of the played power."""
    state = states[0]
    state.real[:], state.imag[:], state.error_power[:] = 0, 0, 0
    state.in_step = state.error_sum = state.echo_sum = state.slip = state.weight = 0
    state.doubt[:] = 0
    _doubt_afresh(states, coupling)


@njit(cache=True, nogil=True)
def _doubt_afresh(states: np.ndarray, power: np.ndarray) -> None:
    """That power is spread over the taps as a room's echo is."""
    for tap in range(TAPS):
        share = 0.3 * _DECAY ** (abs(tap - EARLY_TAPS) * (3 if tap < EARLY_TAPS else 1))
        for k in range(BINS):
            states[0].doubt[tap, k] += share * power[k]


@njit(cache=True, nogil=True, fastmath=True)
def step(states: np.ndarray, heard: np.ndarray, played: np.ndarray, newest: int) -> None:
    """Estimates this frame's echo, and the power of what the estimate may have missed; then learns from the error.

    `played` is the history's real parts, imaginary parts and powers. The first tap takes its frame `newest`.
    """
    state = states[0]
    echo_real, echo_imag, missed = state.echo_real, state.echo_imag, state.missed
    echo_real[:], echo_imag[:], missed[:] = 0, 0, 0
    for tap in range(TAPS):
        row = (newest - tap) % HISTORY
        a, b, power = played[0, row], played[1, row], played[2, row]
        real, imag, doubt = state.real[tap], state.imag[tap], state.doubt[tap]
        for k in range(BINS):
            echo_real[k] += real[k] * a[k] - imag[k] * b[k]
            echo_imag[k] += real[k] * b[k] + imag[k] * a[k]
            missed[k] += doubt[k] * power[k]
    gain_real, gain_imag, inverse = np.empty(BINS, np.float32), np.empty(BINS, np.float32), np.empty(BINS, np.float32)
    slip = weight = in_step = error_sum = echo_sum = 0.0
    for k in range(BINS):
        error_real, error_imag = heard[k].real - echo_real[k], heard[k].imag - echo_imag[k]
        error, echo = error_real**2 + error_imag**2, echo_real[k] ** 2 + echo_imag[k] ** 2
        state.error_power[k] += _SMOOTHING * (error - state.error_power[k])
        inverse[k] = 1 / (missed[k] + max(state.error_power[k], 0.5 * error) + TINY)
        gain_real[k], gain_imag[k] = error_real * inverse[k], error_imag * inverse[k]
        slip += k * (gain_imag[k] * echo_real[k] - gain_real[k] * echo_imag[k])
        weight += k * k * echo * inverse[k]
        in_step += error_real * echo_real[k] + error_imag * echo_imag[k]
        error_sum += error
        echo_sum += echo
    change = _change(states, in_step, error_sum, echo_sum)
    if change > 0:
        power = np.zeros(BINS, np.float32)
        for tap in range(TAPS):
            for k in range(BINS):
                power[k] += change * (state.real[tap, k] ** 2 + state.imag[tap, k] ** 2)
        _doubt_afresh(states, power)
    wander = np.float32(_WANDER)
    for tap in range(TAPS):
        row = (newest - tap) % HISTORY
        a, b, power = played[0, row], played[1, row], played[2, row]
        real, imag, doubt = state.real[tap], state.imag[tap], state.doubt[tap]
        for k in range(BINS):
            real[k] += doubt[k] * (gain_real[k] * a[k] + gain_imag[k] * b[k])
            imag[k] += doubt[k] * (gain_imag[k] * a[k] - gain_real[k] * b[k])
            learned = np.float32(_LEARNED) * doubt[k] * power[k] * inverse[k]
            doubt[k] = doubt[k] * (1 - learned) + wander * (real[k] ** 2 + imag[k] ** 2)
    _follow_drift(states, slip, weight)


@njit(cache=True, nogil=True)
def has_changed(states: np.ndarray) -> bool:
    state = states[0]
    return state.in_step**2 > _CHANGED * state.error_sum * state.echo_sum and state.error_sum > 0.01 * state.echo_sum


@njit(cache=True, nogil=True, fastmath=True)
def _change(states: np.ndarray, in_step: float, error_sum: float, echo_sum: float) -> float:
    """How much doubt to add, if the computer was moved or its volume changed."""
    state = states[0]
    state.in_step += _CHANGE_SMOOTHING * (in_step - state.in_step)
    state.error_sum += _CHANGE_SMOOTHING * (error_sum - state.error_sum)
    state.echo_sum += _CHANGE_SMOOTHING * (echo_sum - state.echo_sum)
    return 0.05 * min(state.error_sum / (state.echo_sum + TINY), 4.0) if has_changed(states) else 0.0


@njit(cache=True, nogil=True, fastmath=True)
def _follow_drift(states: np.ndarray, slip: float, weight: float) -> None:
    """A phase-locked loop. `slip` over `weight` is how far the echo is ahead of its estimate, in radians a bin."""
    state = states[0]
    state.weight += 0.01 * (weight - state.weight)
    ahead = slip / (max(state.weight, weight) + 1e6) * SIZE / (2 * np.pi)  # in samples
    state.drift = min(max(state.drift + _DRIFT_STEP * 0.1 * ahead, -_MOST_DRIFT), _MOST_DRIFT)
    state.turned += state.drift + 0.1 * ahead
    if abs(state.turned) < 0.01:
        return
    cosines, sines = np.empty(BINS, np.float32), np.empty(BINS, np.float32)
    for k in range(BINS):
        angle = k * state.turned * 2 * np.pi / SIZE
        cosines[k], sines[k] = np.cos(angle), np.sin(angle)
    state.turned = 0.0
    for tap in range(TAPS):
        real, imag = state.real[tap], state.imag[tap]
        for k in range(BINS):
            real[k], imag[k] = real[k] * cosines[k] - imag[k] * sines[k], real[k] * sines[k] + imag[k] * cosines[k]
