"""Finds speech that a match has no word for. The confidence of a long match hardly notices one lost digit."""

from collections.abc import Sequence

import numpy as np

from engine.confidence.evidence import ScoredSegment
from engine.readings.phones import PHONES, VOWELS
from engine.search.phrases import Candidate

# A breath or a released stop can pass for any other phone.
_VOICED = np.array([phone in (*VOWELS, "W", "Y", "R", "L", "M", "N") for phone in PHONES] + [False])
_UNDER_PEAK, _OVER_BACKGROUND = 20.0, 12.0  # decibels, between which it is the speaker's own voice
_EDGE_FRAMES = 2  # by which the phone loop and the match may differ on where a word ends


def frames_left_out(candidates: Sequence[Candidate], scored: ScoredSegment) -> int:
    """The most that lie in one pause of the match."""
    if len(candidates) < 2 and not any(each.match and each.match.phrase.pattern for each in candidates):
        return 0  # a phrase alone is judged on all of its frames
    said = np.concatenate([each.states for each in candidates]) != scored.tying.silence
    near_a_word = np.convolve(said, np.ones(2 * _EDGE_FRAMES + 1), "same") > 0
    levels = 10 * np.log10(scored.segment.power.mean(axis=1) + 1e-20)
    floor = levels.max() - min(_UNDER_PEAK, scored.segment.over_background - _OVER_BACKGROUND)
    left_out = _VOICED[scored.background.monophones // 2] & (levels > floor) & ~near_a_word
    pauses = np.cumsum(said)
    return int(np.bincount(pauses[left_out], minlength=1).max())
