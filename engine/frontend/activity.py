"""Follows the room's noise frame by frame, and tells where sounds begin, pause and end."""

import numpy as np
from numba import njit

from engine.frontend import near_voice
from engine.frontend.spectrum import FREQUENCIES

NOTHING, BEGAN, PAUSED, ENDED, TOO_LONG = range(5)
SHORT_PAUSE = 8  # frames: longer than most closures of a stop, and short enough to feel instant

_EDGES = np.searchsorted(FREQUENCIES, [100, 400, 750, 1150, 1650, 2300, 3100, 4000, 5100])
_BANDS = len(_EDGES) - 1
_WIDTHS = np.diff(_EDGES)
# Vowels vary less from word to word than hisses do, so loudness goes mostly by the lower bands.
_LOUDNESS = _WIDTHS / (1 + (FREQUENCIES[(_EDGES[1:] + _EDGES[:-1]) // 2] / 1200) ** 2)
_FLOOR = 1e-11  # just under the rounding noise of 16 bits
_NOISE_STEP = 0.02
_MINIMUM_FRAMES = 50  # the noise cannot be softer than the softest frame of two such stretches
# A near voice can speak for seconds with no pause. Taken for noise, its softest frames would bury a soft last word.
_NEAR_VOICE_DECIBELS, _SYLLABLES_DECIBELS, _ONE_BREATH_FRAMES = 26.0, 15.0, 500
_DECAY = 0.02  # of a peak, in decibels a frame
_BEFORE_FRAMES = 56

# `usual` and `spread` describe the noise's own unrest, as ratios to it. The last three floats are loudnesses.
STATE = np.dtype(
    [(name, np.float64, _BANDS) for name in ("noise", "recent", "smoothed", "least", "least_before")]
    + [(name, np.float64) for name in ("usual", "spread", "peak_ratio", "peak", "background", "before")]
    + [(name, np.int64) for name in ("frame", "hearing", "began", "quiet", "deadline")]
    + [("history", np.float64, near_voice.HISTORY)]
)


def primed(power: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The state and noise spectrum to start with, from the first frames, which may hold a word already."""
    loudness = power.sum(axis=1)
    noise = power[loudness <= 2.5 * np.sort(loudness)[len(loudness) // 20]].mean(axis=0) + np.float32(_FLOOR)
    state = np.zeros(1, STATE)
    state["noise"] = state["recent"] = np.add.reduceat(noise, _EDGES)[:-1] / _WIDTHS
    state["usual"], state["spread"] = 0.8, 0.7
    return state, noise


@njit(cache=True, nogil=True, fastmath=True)
def follow(
    power: np.ndarray, states: np.ndarray, noise: np.ndarray, pause: int, patience: int, longest: int, dictates: bool
) -> tuple[int, int]:
    """Takes frames up to the first at which something happens. Returns how many, and what happened."""
    state, energies = states[0], np.empty(_BANDS)
    for t in range(len(power)):
        ratio = _measure(power[t], states, noise, energies)
        now, loudness = state.frame - 1, state.history[(state.frame - 1) % near_voice.HISTORY]
        if not state.hearing:
            if ratio <= state.usual + max(4.0, 5 * state.spread):
                _learn_noise(power[t], states, noise, energies, ratio)
                continue
            state.hearing, state.quiet, state.began, state.peak_ratio = 1, 0, now, ratio
            state.peak, state.before, state.deadline = loudness, near_voice.SILENCE, now + longest
            state.background = near_voice.background_level(state.history, now, loudness)
            return t + 1, BEGAN
        state.peak_ratio, state.peak = max(state.peak_ratio - _DECAY, ratio), state.peak - _DECAY
        # A dictated clause fades, and the next one starts loud. That is no nearer voice which interrupts it.
        if dictates and _is_far_over_the_room(states):
            state.peak = max(state.peak, loudness)
        elif loudness > state.peak:
            state.peak = loudness
            state.background = near_voice.background_level(state.history, now, loudness)
            floor = near_voice.voice_floor(loudness, state.background)
            start = near_voice.voice_start(state.history, now, state.began, floor, pause)
            if start > state.began and near_voice.is_nearer(state.history, state.began, start, loudness):
                state.before = near_voice.loudest(state.history, max(state.began, start - _BEFORE_FRAMES), start)
                state.quiet, state.began, state.peak_ratio, state.deadline = 0, start, ratio, start + longest
                return t + 1, BEGAN
        over_noise = ratio > max(state.usual + max(2.0, 3 * state.spread), 0.3 * state.peak_ratio)
        if over_noise and loudness > near_voice.voice_floor(state.peak, state.background):
            state.quiet = 0
        else:
            state.quiet += 1
        if state.quiet >= pause + patience:
            state.hearing = 0
            return t + 1, ENDED
        if state.quiet >= SHORT_PAUSE:
            return t + 1, PAUSED
        if state.quiet == 0 and now >= state.deadline:
            state.deadline = now + longest
            return t + 1, TOO_LONG
    return len(power), NOTHING


@njit(cache=True, nogil=True, fastmath=True)
def _measure(frame: np.ndarray, states: np.ndarray, noise: np.ndarray, energies: np.ndarray) -> float:
    """Takes in one frame and fills `energies`. Returns its bands' mean ratio to the noise, in decibels."""
    state, ratio, loudness = states[0], 0.0, 0.0
    for band in range(_BANDS):
        energy = np.float32(0)
        for k in range(_EDGES[band], _EDGES[band + 1]):
            energy += frame[k]
        energies[band] = energy / _WIDTHS[band] + _FLOOR
        state.recent[band] += 0.3 * (energies[band] - state.recent[band])
        state.least[band] = min(state.least[band], state.recent[band])
        state.smoothed[band] += 0.6 * (energies[band] - state.smoothed[band])
        loudness += state.smoothed[band] * _LOUDNESS[band]
        ratio += max(energies[band] / state.noise[band], 1.0)
    state.history[state.frame % near_voice.HISTORY] = 10 * np.log10(loudness)
    state.frame += 1
    if state.frame % _MINIMUM_FRAMES == 0:
        may_rise = state.hearing and not _is_near_voice(states)
        for band in range(_BANDS):
            least = 1.3 * min(state.least[band], state.least_before[band])
            if may_rise and least > state.noise[band]:
                for k in range(_EDGES[band], _EDGES[band + 1]):
                    noise[k] *= least / state.noise[band]
                state.noise[band] = least
            state.least_before[band], state.least[band] = state.least[band], 1e30
    return 10 * np.log10(ratio / _BANDS)


@njit(cache=True, nogil=True)
def _is_near_voice(states: np.ndarray) -> bool:
    """Whether the sound is far over the background, rises and falls as syllables do, and could be one breath."""
    state, softest, loudest = states[0], np.inf, -np.inf
    for frame in range(state.frame - _MINIMUM_FRAMES, state.frame):
        level = state.history[frame % near_voice.HISTORY]
        softest, loudest = min(softest, level), max(loudest, level)
    is_one_breath = state.frame - state.began < _ONE_BREATH_FRAMES
    return _is_far_over_the_room(states) and loudest - softest > _SYLLABLES_DECIBELS and is_one_breath


@njit(cache=True, nogil=True)
def _is_far_over_the_room(states: np.ndarray) -> bool:
    return near_voice.SILENCE < states[0].background < states[0].peak - _NEAR_VOICE_DECIBELS


@njit(cache=True, nogil=True, fastmath=True)
def _learn_noise(frame: np.ndarray, states: np.ndarray, noise: np.ndarray, energies: np.ndarray, ratio: float) -> None:
    state, total, expected = states[0], 0.0, 0.0
    for band in range(_BANDS):
        total, expected = total + energies[band], expected + state.noise[band]
    if total > 1.5 * _BANDS * _FLOOR or expected < 1e3 * _BANDS * _FLOOR:  # a dropout is not the room
        step = _NOISE_STEP * (4 if total < expected / 4 else 1)
        for band in range(_BANDS):
            state.noise[band] += step * (energies[band] - state.noise[band])
        for k in range(len(noise)):
            noise[k] += np.float32(step) * (frame[k] - noise[k])
        state.usual += _NOISE_STEP / 2 * (ratio - state.usual)
        state.spread += _NOISE_STEP / 2 * (abs(ratio - state.usual) - state.spread)
