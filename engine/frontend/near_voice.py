"""Finds a near voice over softer talk or music, from the loudness of the last few seconds. All in decibels."""

import numpy as np
from numba import njit

from engine.frontend.ranks import nth_smallest

HISTORY = 384  # frames; frame f is kept at f % HISTORY
LOOK_BACK = 96  # the furthest that an utterance's start lies before the peak that reveals it
SILENCE = -300.0

_SAME_VOICE, _REACH = 7.0, 14  # frames this near the peak, and so many on each side of them, are not background
_FEWEST_FRAMES = 20
_QUANTILE, _MARGIN = 0.8, 3.5
_LEAST_RANGE, _WIDEST_RANGE = 9.0, 32.0  # of a voice under its peak
_SHORTEST_GAP = 19  # frames: a soft syllable may take up less
_LONGEST_HESITATION = 140  # frames, with the word before it


@njit(cache=True, nogil=True)
def background_level(history: np.ndarray, now: int, peak: float) -> float:
    """How loud the sound under a voice with this peak gets. SILENCE if that voice has hardly paused.

    Going by the peak, and not by what was recognised, lets the same rule tell talk across the room from the user's
    own last words.
    """
    softer, count, since_loud = np.empty(HISTORY), 0, 0
    for frame in range(now, max(-_REACH - 1, now - HISTORY), -1):
        since_loud = 0 if frame >= 0 and history[frame % HISTORY] > peak - _SAME_VOICE else since_loud + 1
        if since_loud > 2 * _REACH:
            softer[count] = history[(frame + _REACH) % HISTORY]
            count += 1
    if count < _FEWEST_FRAMES:
        return SILENCE
    rank = int(_QUANTILE * (count - 1))
    return nth_smallest(softer, count, rank)


@njit(cache=True, nogil=True)
def voice_floor(peak: float, background: float) -> float:
    """A frame that is softer than this is a pause in the near voice."""
    return max(peak - _WIDEST_RANGE, min(background + _MARGIN, peak - _LEAST_RANGE))


@njit(cache=True, nogil=True)
def voice_start(history: np.ndarray, now: int, began: int, floor: float, pause: int) -> int:
    """The first loud frame after the latest pause; `began` if there was none since then."""
    start = now
    for frame in range(now, max(began, now - LOOK_BACK) - 1, -1):
        if history[frame % HISTORY] > floor:
            start = frame
        elif start - frame >= max(pause, _SHORTEST_GAP):
            return start
    return began


@njit(cache=True, nogil=True)
def is_nearer(history: np.ndarray, began: int, start: int, peak: float) -> bool:
    """Than the voice that came before `start`. If not, that one only hesitated."""
    return loudest(history, max(began, start - _LONGEST_HESITATION), start) < peak - _SAME_VOICE


@njit(cache=True, nogil=True)
def loudest(history: np.ndarray, first: int, last: int) -> float:
    level = SILENCE
    for frame in range(first, last):
        level = max(level, history[frame % HISTORY])
    return level
