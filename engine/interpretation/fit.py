"""How well a path through the search fits the sound, by measures that are far quicker than its confidence."""

from collections.abc import Sequence

import numpy as np

from engine.confidence.evidence import ScoredSegment
from engine.interpretation.tuning import TUNING
from engine.readings.phones import PHONES, VOWELS
from engine.search.phrases import Candidate

# A breath or a released stop can pass for any other phone.
_VOICED = np.array([phone in (*VOWELS, "W", "Y", "R", "L", "M", "N") for phone in PHONES] + [False])
_EDGE_FRAMES = 2  # by which the phone loop and the match may differ on where a word ends


def is_talk(scored: ScoredSegment, states: np.ndarray) -> bool:
    """The path's words must fit poorly themselves, since a command over another talker also leaves much speech out."""
    shortfalls = _shortfalls(scored, states)
    if len(shortfalls) < TUNING.no_command_from_frames or shortfalls.mean() >= TUNING.poor_shortfall_per_frame:
        return False
    return _mean_shortfall_of_words(scored, states) < TUNING.poor_shortfall_per_frame


def fits_as_beginning(scored: ScoredSegment, states: np.ndarray) -> bool:
    return bool(_shortfalls(scored, states).mean() > TUNING.poor_shortfall_per_frame)


def has_own_words(scored: ScoredSegment, states: np.ndarray) -> bool:
    """Whether a pattern's own words fit well enough to be worth judging. True for a pattern that has none."""
    return _mean_shortfall_of_words(scored, states) > TUNING.poor_own_words_shortfall_per_frame


def frames_left_out(scored: ScoredSegment, candidates: Sequence[Candidate]) -> int:
    """The most frames of the speaker's voice in one pause of a match, whose confidence hardly notices a lost digit."""
    if len(candidates) < 2 and not any(each.match and each.match.phrase.pattern for each in candidates):
        return 0  # a phrase alone is judged on all of its frames
    said = np.concatenate([each.states for each in candidates]) != scored.tying.silence
    near_a_word = np.convolve(said, np.ones(2 * _EDGE_FRAMES + 1), "same") > 0
    levels = 10 * np.log10(scored.segment.power.mean(axis=1) + 1e-20)
    over_background = scored.segment.over_background - TUNING.own_voice_over_background_decibels
    floor = levels.max() - min(TUNING.own_voice_under_peak_decibels, over_background)
    left_out = _VOICED[scored.background.monophones // 2] & (levels > floor) & ~near_a_word
    pauses = np.cumsum(said)
    return int(np.bincount(pauses[left_out], minlength=1).max())


def with_silent_tail(scored: ScoredSegment) -> np.ndarray:
    """The scores, with silence as the best state from the last loud frame on."""
    scores, tail = scored.scores.copy(), slice(scored.segment.span[1], None)
    scores[tail, scored.tying.silence] = scored.best[tail] + TUNING.silent_tail_lead_per_frame
    return scores


def _shortfalls(scored: ScoredSegment, states: np.ndarray) -> np.ndarray:
    """What the path lacks against the best state, in each frame that the path or the phone loop takes for speech."""
    shortfalls = scored.scores[np.arange(len(states)), states] - scored.best
    return shortfalls[(states != scored.tying.silence) | scored.background.speech]


def _mean_shortfall_of_words(scored: ScoredSegment, states: np.ndarray) -> float:
    frames = np.flatnonzero(states < scored.tying.silence)
    shortfalls = scored.scores[frames, states[frames]] - scored.best[frames]
    return float(shortfalls.mean()) if len(frames) else 0.0
