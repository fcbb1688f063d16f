"""Follows the talk in the room, to tell how much that speaks against each utterance."""

import numpy as np

from engine.frontend.endpointer import Segment
from engine.frontend.spectrum import peak_level
from engine.interpretation.verdict import Circumstances, Verdict

# Whatever comes straight after talk, and as loud, is most likely more of the same sentence.
_TALK_FRAMES, _TALK_GAP, _TALK_PENALTY = 50, 56, 4.0
_AS_LOUD = 6.0  # decibels
# Once talk has gone on this long, more of it that is no louder is not even scored.
_LONG_TALK_FRAMES, _NO_LOUDER = 100, 3.0
# Features do not depend on level, so a murmur across the room could look like a command. It is one that barely rises
# over the noise, or that is far softer than the speech of a moment ago. Both in decibels.
_CLEAR_RISE, _FAR_SOFTER, _PENALTY_A_DECIBEL = 10.0, 18.0, 0.7
_OVER_TALK_SOFTER = 7.0  # where that speech had talk or music under it, far softer is as soft as those
_ECHO_PENALTY_A_DECIBEL = 0.2
_LOUDNESS_FRAMES = 300
_SYLLABLE_FRAMES = 12
# A sigh or an "um" after a command is short, and softer than the command, though not by as much.
_MURMUR_FRAMES, _MURMUR_SOFTER, _MURMUR_PENALTY_A_DECIBEL = 28, 7.0, 0.4


class TalkContext:
    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self._talk_ended = -_TALK_GAP
        self._talk_peak = -np.inf
        self._talk_frames = 0
        self._spoke_at = -_LOUDNESS_FRAMES
        self._faint_under = self._spoken_peak = -np.inf

    def follows_talk(self, segment: Segment) -> bool:
        if segment.over_earlier < _AS_LOUD:
            return True
        return self._is_soon_after_talk(segment) and segment.peak < self._talk_peak + _AS_LOUD

    def is_more_talk(self, segment: Segment) -> bool:
        is_long = self._talk_frames >= _LONG_TALK_FRAMES
        return is_long and self._is_soon_after_talk(segment) and segment.peak < self._talk_peak + _NO_LOUDER

    def circumstances(self, segment: Segment, short_of_clear: float = 0.0) -> Circumstances:
        """`short_of_clear` is the decibels by which it should be further over the computer's own sound."""
        rise = float(10 * np.log10(peak_level(segment.power) / segment.noise.mean()))
        spoke_lately = segment.began - self._spoke_at < _LOUDNESS_FRAMES
        softer = self._faint_under - segment.peak if spoke_lately else 0.0
        shortfall = max(0.0, _CLEAR_RISE - rise, softer)
        after_talk = self.follows_talk(segment)
        penalty = _PENALTY_A_DECIBEL * shortfall + (_TALK_PENALTY if after_talk else 0)
        penalty += _ECHO_PENALTY_A_DECIBEL * short_of_clear
        if spoke_lately and segment.ended - segment.began < _MURMUR_FRAMES:
            penalty += _MURMUR_PENALTY_A_DECIBEL * max(0, self._spoken_peak - segment.peak - _MURMUR_SOFTER)
        return Circumstances(penalty, after_talk, faint=shortfall > 1, in_background=softer > 0)

    def note(self, segment: Segment, verdict: Verdict, *, rejected: bool) -> None:
        """An utterance is over."""
        is_speech = verdict.speech > _SYLLABLE_FRAMES
        goes_on = is_speech and verdict.circumstances.after_talk
        if rejected and (verdict.too_long or verdict.speech >= _TALK_FRAMES or goes_on):
            if not self._is_soon_after_talk(segment):
                self._talk_frames = 0
            self._talk_frames += segment.ended - segment.began
            self._talk_ended = segment.ended
            self._talk_peak = segment.peak
        if is_speech and not verdict.circumstances.faint:
            self._spoke_at = segment.ended
            self._spoken_peak = segment.peak
            self._faint_under = segment.peak - np.clip(segment.over_background - 6, _OVER_TALK_SOFTER, _FAR_SOFTER)

    def was_no_talk(self, segment: Segment) -> None:
        """It was rejected at first, and has turned out to be a command."""
        if self._talk_ended == segment.ended:
            self._talk_ended = -_TALK_GAP

    def _is_soon_after_talk(self, segment: Segment) -> bool:
        return segment.began - self._talk_ended < _TALK_GAP
