"""Whether to act on an utterance, and if not, why not."""

from enum import Enum, auto

import numpy as np

from engine.frontend.endpointer import Segment
from engine.grammar.live_lists import FIELD_WORDS
from engine.interpretation.verdict import HOPELESS, Verdict

_EARLY_LEAD = 1.0  # acting before the pause is over takes this much more, in log odds
# How far under the threshold a chain's weakest phrase may be, if the chain as a whole is over it, by the decibels over
# the background. It is then still likelier right than wrong. Over talk it may be the other person's.
_CHAIN_LEEWAY = (18, 26), (0.0, 0.45)
_SHORTCUT_LEAD = 1.5  # that it takes beyond the threshold, where a shortcut is one of several words that chain
_MOST_LEFT_OUT = 2  # frames
_CLOSE_MARGIN = 5.0


class Objection(Enum):
    TOO_LONG = auto()
    UNKNOWN_NAME = auto()
    UNFINISHED = auto()
    AFTER_TALK = auto()
    NO_PHRASE = auto()
    FAINT = auto()
    UNLIKE_ANY_PHRASE = auto()
    SPEECH_LEFT_OUT = auto()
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
        if verdict.unfinished or verdict.left_out > _MOST_LEFT_OUT:
            return -np.inf
        return min(self.leads(verdict), default=-np.inf)

    def leads(self, verdict: Verdict) -> list[float]:
        leads = []
        for judged, odds in zip(verdict.phrases, verdict.log_odds, strict=True):
            phrase = judged.match.phrase if judged.match else None
            is_risky = phrase and phrase.is_shortcut and phrase.chains and (phrase.pattern or len(verdict.phrases) > 1)
            leads.append(odds - self.threshold - (_SHORTCUT_LEAD if is_risky else 0))
        return leads

    def is_certain(self, verdict: Verdict) -> bool:
        may_change = verdict.wait or verdict.unknown_name  # the rest of the name, or of a chain, may follow
        return not may_change and self.lead(verdict) >= _EARLY_LEAD and not _has_close_words(verdict)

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
        if verdict.left_out > _MOST_LEFT_OUT:
            return Objection.SPEECH_LEFT_OUT
        if verdict.unclear:
            return Objection.UNCLEAR_PART
        if len(verdict.phrases) > 1:
            return Objection.UNCLEAR_IN_CHAIN
        return Objection.CLOSE_RIVAL if verdict.margin < _CLOSE_MARGIN else Objection.UNSURE

    def _passes(self, segment: Segment, verdict: Verdict) -> bool:
        if not verdict.phrases or verdict.unknown_name or _has_close_words(verdict):
            return False
        leeway = np.interp(segment.over_background, *_CHAIN_LEEWAY)
        return bool(np.mean(self.leads(verdict)) >= 0 and self.lead(verdict) >= -leeway)


def _has_close_words(verdict: Verdict) -> bool:
    """A text is full of words that sound alike, and a wrong change may never be noticed. So the user picks."""
    matches = [each.match for each in verdict.phrases if each.match and not each.match.phrase.only_selects]
    return verdict.margin < _CLOSE_MARGIN and any(part.slot in FIELD_WORDS for each in matches for part in each.parts)
