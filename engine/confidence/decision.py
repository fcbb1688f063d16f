"""Whether to act on an utterance, and if not, why not."""

from enum import Enum, auto

import numpy as np

from engine.confidence.verdict import HOPELESS, Verdict
from engine.frontend.endpointer import Segment

_EARLY_LEAD = 1.0  # acting before the pause is over takes this much more, in log odds
# How far under the threshold a chain's weakest phrase may be, if the chain as a whole is over it, by the decibels over
# the background. Over talk there is none: a doubtful phrase may be the other person's.
_CHAIN_LEEWAY = (18, 26), (0.0, 2.0)
_CLOSE_MARGIN = 5.0


class Objection(Enum):
    TOO_LONG = auto()
    UNKNOWN_NAME = auto()
    UNFINISHED = auto()
    AFTER_TALK = auto()
    NO_PHRASE = auto()
    FAINT = auto()
    UNLIKE_ANY_PHRASE = auto()
    UNCLEAR_PART = auto()
    UNCLEAR_IN_CHAIN = auto()
    CLOSE_RIVAL = auto()
    UNSURE = auto()
    LONE_COUNT = auto()


class Decision:
    def __init__(self, threshold: float) -> None:
        self.threshold = threshold

    def lead(self, verdict: Verdict) -> float:
        """By how much its most doubtful phrase passes."""
        return -np.inf if verdict.unfinished else verdict.least_log_odds - self.threshold

    def is_certain(self, verdict: Verdict) -> bool:
        return not verdict.wait and self.lead(verdict) >= _EARLY_LEAD

    def objection(self, segment: Segment, verdict: Verdict) -> Objection | None:
        """None when a finished utterance is to be acted on."""
        if verdict.too_long:
            return Objection.TOO_LONG
        if self._passes(segment, verdict):
            return None
        if verdict.circumstances.after_talk:
            return Objection.AFTER_TALK
        if verdict.unknown_name:
            return Objection.UNKNOWN_NAME
        if verdict.unfinished:
            return Objection.UNFINISHED
        if not verdict.phrases:
            return Objection.NO_PHRASE
        if verdict.circumstances.faint:
            return Objection.FAINT
        if verdict.least_log_odds < HOPELESS:
            return Objection.UNLIKE_ANY_PHRASE
        if verdict.unclear:
            return Objection.UNCLEAR_PART
        if len(verdict.phrases) > 1:
            return Objection.UNCLEAR_IN_CHAIN
        return Objection.CLOSE_RIVAL if verdict.margin < _CLOSE_MARGIN else Objection.UNSURE

    def _passes(self, segment: Segment, verdict: Verdict) -> bool:
        if not verdict.phrases or verdict.unknown_name:
            return False
        leeway = np.interp(segment.over_background, *_CHAIN_LEEWAY)
        return bool(np.mean(verdict.log_odds) >= self.threshold and self.lead(verdict) >= -leeway)
