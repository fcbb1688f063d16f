"""Decides when a speaker has finished. Loudness tells when to look, and the scorer when the voice ended."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from engine.frontend import HOP
from engine.frontend.activity import SHORT_PAUSE
from engine.frontend.endpointer import Endpointer, Segment
from engine.interpretation.decision import Decision
from engine.interpretation.talk import TalkContext
from engine.interpretation.tuning import TUNING
from engine.interpretation.verdict import Circumstances, Verdict
from engine.search.active_phrases import ActivePhrases
from engine.vocabulary import DictatedSpeech, Match

_FADING_FRAMES = 2  # after the voice, which must not become the start of the next utterance
_FRAMES_SPARED_IN_TALK = 32  # about what a command that interrupts the talk takes, with its pause


@dataclass(frozen=True)
class _DoneAhead:
    """A phrase that was acted on while a longer one could still come. Positions are frames of the stream."""

    match: Match
    ended: int
    voice_end: int
    waits_until: int
    quiet_until: int


class EndOfSpeech:
    """`judge` gives the verdict on an utterance as it stands. It is asked as seldom as can be."""

    active: ActivePhrases

    def __init__(
        self, pause: float, judge: Callable[[Segment], Verdict], decision: Decision, context: TalkContext
    ) -> None:
        self._endpointer = Endpointer(pause, patience=TUNING.patience_frames)
        self._judge = judge
        self._decision = decision
        self._context = context
        self.pause = self._endpointer.pause  # in frames
        self._nearly_over = max(self.pause - TUNING.early_by_frames, SHORT_PAUSE)
        self.reset()

    @property
    def hearing(self) -> bool:
        segment = self._endpointer.segment_so_far if self._ahead else None
        is_answered = bool(segment and self._ahead and segment.ended == self._ahead.ended)
        return self._endpointer.hearing and not is_answered

    @property
    def wanted_lists(self) -> frozenset[str]:
        return self._verdict.wanted_lists

    @property
    def samples_so_far(self) -> np.ndarray:
        return self._endpointer.samples_so_far

    @property
    def frames_to_spare(self) -> int:
        """How many more can come before anything has to be answered."""
        segment = self._endpointer.segment_so_far
        if not segment:
            return 0
        if not self.hears_only_talk:
            return self._frames_to_next_look(segment)
        may_be_a_command = segment.loud_seconds < self.active.longest_alone / 2 and segment.quiet < self.pause
        if may_be_a_command and not self._context.follows_talk(segment):
            return max(self.pause - segment.quiet, SHORT_PAUSE)
        return _FRAMES_SPARED_IN_TALK

    @property
    def hears_only_talk(self) -> bool:
        """Whether the speech under way is so likely talk that its answer can wait."""
        segment, context = self._endpointer.segment_so_far, self._context
        if not segment or self.active.dictates or self._verdict.dictated:
            return False
        return segment.endless or context.is_more_talk(segment) or context.resumes_talk(segment)

    def listen_for(self, active: ActivePhrases) -> None:
        """Speech that is under way is kept, and judged afresh."""
        self.active = active
        self._endpointer.longest = active.longest
        self._endpointer.dictates = active.dictates
        self._forget_verdict()

    def reset(self) -> None:
        self._found_no_dictation_in = -1  # the frame at which that utterance began
        self._ahead: _DoneAhead | None = None
        self._endpointer.reset()
        self._forget_verdict()
        self.likely_dictation: DictatedSpeech | None = None  # what will be dictated unless the speaker goes on

    def feed(self, samples: np.ndarray) -> Iterator[tuple[Segment, Verdict]]:
        """Each utterance that is over."""
        return self._finished(self._endpointer.segments(samples))

    def finish(self) -> Iterator[tuple[Segment, Verdict]]:
        return self._finished(self._endpointer.last_segments())

    def _frames_to_next_look(self, segment: Segment) -> int:
        """Speech that goes on cannot be answered before its next short pause."""
        if self._judged_at == segment.ended and self._is_certain_so_far(self._verdict):
            return 0  # a soft ending may be over at any frame
        looks = [quiet for quiet in (SHORT_PAUSE, self._nearly_over, self.pause) if quiet > segment.quiet]
        return min(looks[0] - segment.quiet, SHORT_PAUSE) if looks else 0

    def _forget_verdict(self) -> None:
        self._judged_at = -1  # the last loud frame of the utterance as it was judged last
        self._verdict = Verdict()
        self._beginning = -1, Verdict()  # the frame at which a long utterance began, and the verdict on its start

    def _finished(self, segments: Iterator[Segment]) -> Iterator[tuple[Segment, Verdict]]:
        for whole in segments:
            segment = self._still_to_answer(whole, self._ahead) if self._ahead else whole
            if not segment:
                continue
            verdict = self._final_verdict(segment)
            is_waiting = not verdict and self._judged_at == segment.ended
            longer = max(self._verdict.wait - self.pause, 0) if is_waiting else 0
            self._endpointer.patience = TUNING.patience_frames + longer
            if verdict:
                if not self._ahead:
                    self._endpointer.close(max(segment.ended, verdict.voice_end) + _FADING_FRAMES)
                yield segment, verdict
                self._forget_verdict()
            self._endpointer.dictates = self.active.dictates or self._verdict.dictated is not None
            if not is_waiting:
                self.likely_dictation = None

    def _still_to_answer(self, segment: Segment, ahead: _DoneAhead) -> Segment | None:
        """All of it, if the speaker went on to a longer phrase that does something else. Otherwise what came since."""
        now, self._ahead = segment.ended + segment.quiet, None
        if segment.ended == ahead.ended:
            if segment.final or now >= ahead.waits_until:
                self._endpointer.close(ahead.voice_end + _FADING_FRAMES)
            else:
                self._ahead = replace(ahead, quiet_until=now)
                self._endpointer.patience = max(ahead.waits_until - segment.ended - self.pause, 0) + 1
            return None
        verdict = Verdict() if segment.endless else self._judge(segment)
        is_one_phrase = len(verdict.phrases) == 1 and verdict.least_log_odds > TUNING.near_command_log_odds
        match = verdict.phrases[0].match if is_one_phrase and (verdict.wait or not verdict.unknown_name) else None
        if match and match.does_the_same_as(ahead.match) and verdict.left_out <= TUNING.most_left_out_frames:
            self._note_done_ahead(segment, verdict, match)
            return None
        can_be_outdone = ahead.match.phrase.only_selects or ahead.match.phrase.only_scrolls
        if can_be_outdone and (verdict.unfinished or (match and match.said.words != ahead.match.said.words)):
            return segment
        return self._endpointer.begin_at(ahead.quiet_until, ahead.voice_end + _FADING_FRAMES)

    def _note_done_ahead(self, segment: Segment, verdict: Verdict, match: Match) -> None:
        voice_end = max(segment.ended, verdict.voice_end)
        waits_until = voice_end + max(self.pause, verdict.wait)
        self._ahead = _DoneAhead(match, segment.ended, voice_end, waits_until, segment.ended + segment.quiet)

    def _final_verdict(self, segment: Segment) -> Verdict | None:
        """None while the speaker may go on."""
        if verdict := self._long_dictation(segment):
            return verdict
        if segment.endless:
            return Verdict(too_long=True) if segment.quiet >= self.pause else None
        if segment.quiet < self.pause:
            return self._early_verdict(segment)
        if self._context.is_more_talk(segment):
            return Verdict(speech=segment.ended - segment.began, circumstances=Circumstances(after_talk=True))
        if verdict := self._begun_as_talk(segment):
            return verdict
        if not segment.final and self._judged_at == segment.ended and not self._has_paused(segment, self._verdict):
            return None
        verdict = self._current_verdict(segment)
        is_given_up = verdict.is_hopeless and not verdict.wait
        return verdict if segment.final or self._has_paused(segment, verdict) or is_given_up else None

    def _long_dictation(self, segment: Segment) -> Verdict | None:
        """A long sentence is cut at a short pause, or at the limit. What follows is heard as the rest of it."""
        is_long = segment.loud_seconds > TUNING.cut_dictation_from_share_of_longest * self.active.longest
        can_be_cut = segment.is_first_piece or (is_long and not segment.endless and segment.quiet == SHORT_PAUSE)
        if not can_be_cut or not self.active.takes_prose or self._found_no_dictation_in == segment.began:
            return None
        if not self.active.dictates and (self._context.is_more_talk(segment) or self._begun_as_talk(segment)):
            return None
        verdict = self._judge(segment)
        match = verdict.phrases[0].match if verdict.dictated else None
        if match and match.phrase.is_prose and self._decision.lead(verdict) >= 0:
            return verdict
        self._found_no_dictation_in = segment.began
        return None

    def _begun_as_talk(self, segment: Segment) -> Verdict | None:
        """Where people talk, only the beginning of a long sentence is scored, unless a command may begin so."""
        if segment.loud_seconds <= self.active.longest_alone or not self._context.has_had_only_talk(segment):
            return None
        if self._beginning[0] != segment.began:
            self._beginning = segment.began, self._judge(segment.until(segment.began + TUNING.talk_shows_within_frames))
        verdict = self._beginning[1]
        if not verdict.is_hopeless or verdict.wait or verdict.wanted_lists - self.active.always_wanted:
            return None
        return replace(verdict, too_long=True, scored=None, wanted_lists=frozenset())

    def _has_paused(self, segment: Segment, verdict: Verdict) -> bool:
        return _frames_since_voice(segment, verdict) >= max(self.pause, verdict.wait)

    def _early_verdict(self, segment: Segment) -> Verdict | None:
        """What is certain need not wait for the whole pause, unless more words could change what it does."""
        is_unjudged = self._judged_at != segment.ended and segment.quiet != self._nearly_over  # as when names have come
        only_lone_phrases = segment.quiet == SHORT_PAUSE or is_unjudged or self._has_outlasted_soft_ending(segment)
        if only_lone_phrases:
            is_ready = self.active.is_instant
            longest = self.active.longest_alone / 2
        elif segment.quiet == self._nearly_over:
            is_ready = self.active.is_complete
            longest = self.active.longest / 2
        else:
            return None
        if not self.active.search.phrases or not TUNING.shortest_early_seconds < segment.loud_seconds < longest:
            return None
        if segment.over_background <= TUNING.early_over_background_decibels or self._context.follows_talk(segment):
            return None
        if self._context.resumes_talk(segment) or self._begun_as_talk(segment):
            return None
        earlier = self._verdict
        if earlier.is_hopeless and earlier.speech >= TUNING.no_command_from_frames and not earlier.wait:
            return None  # it began as talk, and more words will not make it certain
        verdict = self._current_verdict(segment)
        if not self._is_certain_so_far(verdict) or self._frames_still_needed(segment, verdict) > 0:
            return None
        if len(verdict.phrases) > 1 and only_lone_phrases:
            return None  # a short pause is no sign of a chain's end, and what is soft may be its last word
        last = verdict.phrases[-1].match
        if last and not verdict.wait and is_ready(last):
            return verdict
        if last and len(verdict.phrases) == 1 and self.active.can_act_ahead(last):
            self._note_done_ahead(segment, verdict, last)
            return verdict
        return None

    def _is_certain_so_far(self, verdict: Verdict) -> bool:
        return self._decision.is_certain(replace(verdict, wait=0) if verdict.has_longer_forms else verdict)

    def _frames_still_needed(self, segment: Segment, verdict: Verdict) -> int:
        """For an early verdict, the scorer must have heard no voice for at least half of the pause so far."""
        return min(segment.quiet, self._nearly_over) // 2 - _frames_since_voice(segment, verdict)

    def _has_outlasted_soft_ending(self, segment: Segment) -> bool:
        """A final "s" or "p" that only the scorer hears may have been all that held a certain verdict back."""
        if segment.quiet <= self._nearly_over or self._judged_at != segment.ended:
            return False
        return self._is_certain_so_far(self._verdict) and self._frames_still_needed(segment, self._verdict) == 0

    def _current_verdict(self, segment: Segment) -> Verdict:
        """A longer pause may hold a soft ending, so it is judged again, unless it was hopeless or is dictation."""
        if self._judged_at != segment.ended or not (self._verdict.is_hopeless or self.likely_dictation):
            self._verdict = self._judge(segment)
            self._judged_at = segment.ended
            self.likely_dictation = self._finished_dictation(segment, self._verdict)
        return self._verdict

    def _finished_dictation(self, segment: Segment, verdict: Verdict) -> DictatedSpeech | None:
        has_paused = _frames_since_voice(segment, verdict) >= SHORT_PAUSE and segment.quiet >= self.pause
        if verdict.dictated and has_paused and self._decision.lead(verdict) >= 0:
            return DictatedSpeech(segment.samples.copy(), in_samples(verdict.dictated))
        return None


def in_samples(frames: tuple[int, int]) -> slice:
    return slice(frames[0] * HOP, frames[1] * HOP)


def _frames_since_voice(segment: Segment, verdict: Verdict) -> int:
    return segment.ended + segment.quiet - verdict.voice_end
