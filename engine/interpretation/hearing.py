"""An utterance as it was heard. It can be judged again when more is known."""

from copy import copy
from dataclasses import dataclass, replace

import numpy as np

from engine.confidence.model import probability
from engine.frontend.endpointer import Segment
from engine.grammar.elements import Replacements
from engine.interpretation.end_of_speech import in_samples
from engine.interpretation.interpreter import Interpreter
from engine.interpretation.objections import NEAR_MISSES, Objection
from engine.interpretation.second_opinion import SecondOpinion
from engine.interpretation.talk import TalkContext
from engine.interpretation.tuning import TUNING
from engine.interpretation.verdict import Verdict
from engine.search.active_phrases import ActivePhrases
from engine.vocabulary import Match, Miss, Recognition, Utterance

_MOST_ALTERNATIVES = 3


@dataclass(frozen=True, eq=False)
class HeardSegment:
    segment: Segment
    samples: np.ndarray
    verdict: Verdict
    active: ActivePhrases  # a copy, whose lists no longer change
    interpreter: Interpreter
    context: TalkContext
    is_adapted: bool  # its scores are from a scorer that was fitted to the user
    may_be_a_count: bool  # it came straight after a command that chains
    sentence: Match | None = None  # that was dictated a breath before it
    was_missed_at_first: bool = False

    @property
    def scored_segment(self) -> Segment:
        """`segment` may have grown since, by a sound that was no speech."""
        return self.verdict.scored.segment if self.verdict.scored else self.segment

    @property
    def is_doubtful(self) -> bool:
        """Whether to get a second opinion. A taught sound has none, and in talk one would only add false actions."""
        verdict = self.verdict
        if not verdict.scored or not verdict.phrases or verdict.circumstances.after_talk:
            return False
        if verdict.dictated:
            return verdict.near_command is not None
        if self.objection:
            is_near = np.mean(verdict.log_odds) > TUNING.second_opinion_from_log_odds
            return (
                bool(is_near) and not verdict.circumstances.resumes_talk and self.objection is not Objection.LONE_COUNT
            )
        return self.interpreter.decision.is_worth_checking(verdict)

    @property
    def lists(self) -> Replacements:
        return self.active.lists

    @property
    def objection(self) -> Objection | None:
        objection = self.interpreter.decision.objection(self.segment, self.verdict)
        if not objection and self._begins_with_a_count and not self.may_be_a_count:
            return Objection.LONE_COUNT
        return objection

    def utterance(self) -> Utterance:
        segment, verdict, objection = self.segment, self.verdict, self.objection
        recognitions = tuple(
            Recognition(
                start=segment.seconds(phrase.span[0]),
                end=segment.seconds(phrase.span[1]),
                phrase=phrase.text,
                confidence=round(probability(odds), 4),
                accepted=not objection,
                match=phrase.match,
                dictated=in_samples(frames) if (frames := phrase.dictated or verdict.dictated) else None,
            )
            for phrase, odds in zip(verdict.phrases, verdict.log_odds, strict=True)
        )
        return Utterance(
            start=segment.seconds(segment.span[0]),
            end=segment.seconds(segment.span[1]),
            recognitions=recognitions,
            accepted=not objection,
            reason=objection.reason.format(part=verdict.unclear, phrase=verdict.weakest) if objection else "",
            objection=objection,
            samples=self.samples,
            continues=self._begins_with_a_count or verdict.carries_on,
            wanted_lists=verdict.wanted_lists,
            alternatives=self._alternatives() if objection in NEAR_MISSES else (),
            miss=self._miss(objection) if objection else Miss(),
            near_command=verdict.near_command,
            was_missed_at_first=self.was_missed_at_first,
            hearing=self,
        )

    def with_names(self, lists: Replacements) -> Utterance:
        if not self.verdict.scored:
            return self.utterance()
        active = copy(self.active)
        if not active.replace_lists(lists) and self.verdict.wanted_lists <= active.always_wanted:
            return replace(self, active=active).utterance()  # no names were found, and none was listened for
        return replace(self, active=active)._with(self.interpreter.verdict(self.verdict.scored, active, self.sentence))

    def with_second_opinion(self, opinion: SecondOpinion, head_scores: np.ndarray) -> Utterance:
        assert self.verdict.scored
        verdict = opinion.interpreter.verdict(
            opinion.rescored(self.verdict.scored, head_scores, is_adapted=self.is_adapted), self.active, self.sentence
        )
        again = replace(self, interpreter=opinion.interpreter, was_missed_at_first=bool(self.objection))
        return again._with(verdict)

    def _miss(self, objection: Objection) -> Miss:
        verdict, circumstances = self.verdict, self.verdict.circumstances
        chain = tuple(each.match for each in verdict.phrases if each.match and not each.dictated)
        is_near = (
            objection is Objection.UNCLEAR_IN_CHAIN and verdict.least_log_odds >= TUNING.alternatives_from_log_odds
        )
        fewest_frames, most_frames = TUNING.other_wording_speech_frames
        is_short = not verdict.too_long and fewest_frames <= verdict.speech <= most_frames
        is_clear = self.segment.over_background >= TUNING.other_wording_over_background_decibels
        is_short_and_clear = is_short and is_clear and not (circumstances.faint or circumstances.after_talk)
        is_like_no_phrase = verdict.is_hopeless or not verdict.phrases
        return Miss(
            chain=chain if is_near and len(chain) == len(verdict.phrases) and not self._begins_with_a_count else (),
            has_close_rival=verdict.margin < TUNING.repeat_margin_log_likelihood,
            is_short_and_clear=is_short_and_clear,
            is_more_talk=circumstances.resumes_talk and not is_short_and_clear and is_like_no_phrase,
        )

    def _alternatives(self) -> tuple[Match, ...]:
        verdict = self.verdict
        is_near = verdict.least_log_odds >= TUNING.alternatives_from_log_odds
        if not verdict.scored or len(verdict.phrases) != 1 or not is_near:
            return ()
        search = self.active.with_names or self.active.search
        return tuple(search.likeliest_phrases(verdict.scored.scores, _MOST_ALTERNATIVES))

    @property
    def _begins_with_a_count(self) -> bool:
        first = self.verdict.phrases[0].match if self.verdict.phrases else None
        return bool(first and first.phrase.follows)

    def _with(self, verdict: Verdict) -> Utterance:
        again = replace(self, verdict=replace(verdict, circumstances=self.verdict.circumstances))
        if not again.objection:
            self.context.was_no_talk(self.segment)
        return again.utterance()
