"""Follows the talk in the room, to tell how much that speaks against each utterance."""

import numpy as np

from engine.frontend.endpointer import Segment
from engine.frontend.spectrum import peak_level
from engine.interpretation.tuning import TUNING
from engine.interpretation.verdict import Circumstances, Verdict


class TalkContext:
    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self._talk_ended = -TUNING.talk_goes_on_within_frames
        self._talk_peak = self._sure_talk_peak = -np.inf
        self._talk_frames = 0
        self._sure_talk_ended = -TUNING.talk_memory_frames
        self._commanded_at = -TUNING.run_goes_on_within_frames
        self._spoke_at = -TUNING.speech_level_memory_frames
        self._faint_under = self._spoken_peak = -np.inf

    def follows_talk(self, segment: Segment) -> bool:
        """Whatever comes straight after talk, and is as loud, is most likely more of the same sentence."""
        if segment.over_earlier < TUNING.talk_as_loud_decibels:
            return True
        return self._is_soon_after_talk(segment) and segment.peak < self._talk_peak + TUNING.talk_as_loud_decibels

    def is_more_talk(self, segment: Segment) -> bool:
        is_no_louder = segment.peak < self._talk_peak + TUNING.long_talk_no_louder_decibels
        return self._talk_frames >= TUNING.long_talk_frames and self._is_soon_after_talk(segment) and is_no_louder

    def resumes_talk(self, segment: Segment) -> bool:
        """Whether it comes seconds after speech that was like no command, and is no nearer. It may still be one."""
        is_soon = segment.began - self._sure_talk_ended < TUNING.talk_resumes_within_frames
        is_no_nearer = segment.peak < self._sure_talk_peak + TUNING.talk_as_loud_decibels
        return is_soon and is_no_nearer and self.has_had_only_talk(segment)

    def has_had_only_talk(self, segment: Segment) -> bool:
        """Whether there was talk in the last twenty seconds, and no command since."""
        is_recent = segment.began - self._sure_talk_ended < TUNING.talk_memory_frames
        return is_recent and self._commanded_at < self._sure_talk_ended

    def circumstances(self, segment: Segment, decibels_too_near_echo: float) -> Circumstances:
        """Features do not depend on level, so without a penalty a murmur across the room could pass for a command."""
        over_noise = float(10 * np.log10(peak_level(segment.power) / segment.noise.mean()))
        spoke_lately = segment.began - self._spoke_at < TUNING.speech_level_memory_frames
        softer = self._faint_under - segment.peak if spoke_lately else 0.0
        too_faint = max(0.0, TUNING.clear_over_noise_decibels - over_noise, softer)
        penalty = TUNING.faint_penalty_log_odds_per_decibel * too_faint
        after_talk = self.follows_talk(segment)
        if after_talk:
            penalty += TUNING.after_talk_penalty_log_odds
        penalty += TUNING.echo_penalty_log_odds_per_decibel * decibels_too_near_echo
        if spoke_lately and segment.ended - segment.began < TUNING.murmur_frames:  # a sigh or an "um"
            too_soft = max(0, self._spoken_peak - segment.peak - TUNING.murmur_under_speech_decibels)
            penalty += TUNING.murmur_penalty_log_odds_per_decibel * too_soft
        in_a_run = segment.began - self._commanded_at < TUNING.run_goes_on_within_frames
        return Circumstances(penalty, after_talk, in_a_run, faint=too_faint > 1, in_background=softer > 0)

    def note(self, segment: Segment, verdict: Verdict, *, rejected: bool) -> None:
        """An utterance is over."""
        may_be_talk = verdict.dictated and not verdict.circumstances.in_a_run  # until its transcript is known
        if not rejected and not may_be_talk:
            self._commanded_at = segment.ended
        is_speech = verdict.speech > TUNING.syllable_frames
        goes_on = is_speech and verdict.circumstances.after_talk
        if rejected and (verdict.too_long or verdict.speech >= TUNING.talk_frames or goes_on):
            if not self._is_soon_after_talk(segment):
                self._talk_frames = 0
            self._talk_frames += segment.ended - segment.began
            self._talk_ended = segment.ended
            self._talk_peak = segment.peak
            if verdict.least_log_odds < TUNING.hopeless_log_odds:  # talk ends a run, and a near miss does not
                self._commanded_at = -TUNING.run_goes_on_within_frames
            is_long = self._talk_frames >= TUNING.long_talk_frames or self.resumes_talk(segment)
            if is_long and (verdict.is_hopeless or not verdict.phrases):
                earlier_peak = self._sure_talk_peak if self.has_had_only_talk(segment) else -np.inf
                self._sure_talk_peak = max(segment.peak, earlier_peak - TUNING.talk_peak_fall_decibels)
                self._sure_talk_ended = segment.ended
        if is_speech and not verdict.circumstances.faint:
            self._spoke_at = segment.ended
            self._spoken_peak = segment.peak
            # Where that speech had talk or music under it, whatever is about as soft as those is faint.
            limits = TUNING.faint_under_speech_over_talk_decibels, TUNING.faint_under_speech_decibels
            self._faint_under = segment.peak - np.clip(segment.over_background - 6, *limits)

    def was_no_talk(self, segment: Segment) -> None:
        """It was rejected at first, and has turned out to be a command."""
        self._commanded_at = segment.ended
        if self._talk_ended == segment.ended:
            self._talk_ended = -TUNING.talk_goes_on_within_frames

    def _is_soon_after_talk(self, segment: Segment) -> bool:
        return segment.began - self._talk_ended < TUNING.talk_goes_on_within_frames
