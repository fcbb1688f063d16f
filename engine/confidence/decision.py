"""Whether to act on an utterance, and if not, why not."""

from dataclasses import dataclass, replace

import numpy as np

from engine.confidence.model import threshold_for
from engine.frontend.endpointer import Segment
from engine.frontend.spectrum import peak_level

_EARLY_LEAD = 1.0  # acting before the pause is over takes this much more, in log odds
_CHAIN_LEEWAY = 2.0  # how far under the threshold a chain's weakest phrase may be, if the chain as a whole is over it
_CLOSE_MARGIN = 5.0
# Whatever comes hard on the heels of talk, and as loud, is most likely more of the same sentence.
_TALK_FRAMES, _TALK_GAP, _TALK_PENALTY = 50, 56, 4.0
# Features do not depend on level, so a murmur across the room could look like a command. It is one that barely rises
# over the noise, or that is far softer than the speech of a moment ago. Both in decibels.
_CLEAR_RISE, _FAR_SOFTER, _PENALTY_A_DECIBEL = 10.0, 18.0, 0.7
_LOUDNESS_FRAMES = 300


@dataclass(frozen=True)
class Verdict:
    """The best reading of an utterance: an entry for each phrase in it."""

    phrases: tuple[str, ...] = ()
    spans: tuple[tuple[int, int], ...] = ()
    log_odds: tuple[float, ...] = ()
    margin: float = np.inf
    speech: int = 0  # frames that sound like speech of any kind
    after_talk: bool = False
    faint: bool = False
    too_long: bool = False


class Decision:
    def __init__(self, sensitivity: float) -> None:
        self._threshold = threshold_for(sensitivity)
        self.reset()

    def reset(self) -> None:
        self._talk_ended, self._talk_peak = -_TALK_GAP, 0.0
        self._spoke_at, self._spoke_level = -_LOUDNESS_FRAMES, 0.0

    def follows_talk(self, segment: Segment) -> bool:
        return segment.began - self._talk_ended < _TALK_GAP and _peak(segment) < 4 * self._talk_peak

    def in_context(self, segment: Segment, verdict: Verdict) -> Verdict:
        level = peak_level(segment.power)
        shortfall = max(0.0, _CLEAR_RISE - _decibels(level / segment.noise.mean()))
        if segment.began - self._spoke_at < _LOUDNESS_FRAMES:
            shortfall = max(shortfall, _decibels(self._spoke_level / level) - _FAR_SOFTER)
        after_talk = self.follows_talk(segment)
        penalty = _TALK_PENALTY * after_talk + _PENALTY_A_DECIBEL * shortfall
        odds = tuple(odds - penalty for odds in verdict.log_odds)
        return replace(verdict, log_odds=odds, after_talk=after_talk, faint=shortfall > 1)

    def is_certain(self, verdict: Verdict) -> bool:
        return min(verdict.log_odds) >= self._threshold + _EARLY_LEAD

    def settle(self, segment: Segment, verdict: Verdict) -> str:
        """The reason to reject a finished utterance; empty when it is to be acted on."""
        reason = self._objection(verdict)
        goes_on = verdict.after_talk and verdict.speech > _TALK_FRAMES / 4
        if reason and (verdict.too_long or verdict.speech >= _TALK_FRAMES or goes_on):
            self._talk_ended, self._talk_peak = segment.ended, _peak(segment)
        if verdict.speech > _TALK_FRAMES / 4 and not verdict.faint:
            self._spoke_at, self._spoke_level = segment.ended, peak_level(segment.power)
        return reason

    def _objection(self, verdict: Verdict) -> str:
        if verdict.too_long:
            return "That was too long to be a command."
        if not verdict.phrases:
            return "No active phrase fits that sound."
        odds = np.array(verdict.log_odds)
        if odds.mean() >= self._threshold and odds.min() >= self._threshold - _CHAIN_LEEWAY:
            return ""
        if verdict.after_talk:
            return "That came straight after other talk. Pause a moment first."
        if verdict.faint:
            return "That was too faint. Speak up, or move nearer to the microphone."
        if odds.min() < -4:
            return "That did not sound like any active phrase."
        if len(odds) > 1:
            return f"“{verdict.phrases[odds.argmin()]}” was unclear, so none of the chain was done."
        if verdict.margin < _CLOSE_MARGIN:
            return "Another phrase sounded nearly as likely."
        return "Not sure enough. Say it again, or raise the sensitivity."


def _peak(segment: Segment) -> float:
    return float(np.ptp(segment.samples))


def _decibels(ratio: float) -> float:
    return float(10 * np.log10(ratio))
