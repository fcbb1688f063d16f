"""What the searches find in the scores of an utterance. Each search runs only when one of `rules` asks for it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from engine.confidence.evidence import ScoredSegment
from engine.frontend import FRAME_SECONDS
from engine.grammar.live_lists import PICTURE, is_live, name_lists_in
from engine.interpretation import fit
from engine.interpretation.decision import Decision
from engine.interpretation.free_speech import CERTAIN_LOG_ODDS, OpenPattern, formatter_chain, open_patterns
from engine.interpretation.judge import Judge
from engine.interpretation.tuning import TUNING
from engine.interpretation.verdict import Judged, Verdict
from engine.search.active_phrases import ActivePhrases
from engine.search.phrases import Found, PhraseSearch
from engine.vocabulary import Match


@dataclass(frozen=True)
class Sound:
    scored: ScoredSegment
    active: ActivePhrases
    sentence: Match | None  # that was dictated a breath ago
    judge: Judge
    decision: Decision

    @cached_property
    def own_words(self) -> Verdict:
        """The best that the dictionaries' own words can do."""
        return self._judged(self._found, self.active.search)

    @cached_property
    def with_names(self) -> Verdict | None:
        """None unless a name from the screen fits better."""
        search = self.active.with_names
        if not search:
            return None
        found = search.find(self.scored.scores, partial(fit.is_talk, self.scored))
        margin = found.score - self._found.score
        if self.decision.lead(self.own_words) >= 0 and margin < TUNING.name_margin_log_likelihood:
            return None
        has_name = any(each.match and is_live(each.match.phrase.element) for each in found.candidates)
        if not has_name and found.unfinished is None:
            return None
        has_picture = any(listed.name == PICTURE for listed in self.active.lists.values())
        return replace(self._judged(found, search), is_named_from_a_picture=has_picture)

    def without_the_room(self) -> Verdict | None:
        """A lone harmless phrase that fits better once the sound after the speaker's voice counts as a pause."""
        own = self.own_words
        is_loud = self.scored.segment.over_background < TUNING.loud_room_over_background_decibels
        if self._takes_all_speech or not is_loud or not own.begins_harmlessly:
            return None
        if own.phrases[0].log_odds < TUNING.hopeless_log_odds:
            return None
        verdict = self._judged(self.active.search.find(fit.with_silent_tail(self.scored)), self.active.search)
        is_better = self.decision.lead(verdict) > max(self.decision.lead(own), TUNING.harmless_in_run_lead_log_odds)
        return verdict if is_better and len(verdict.phrases) == 1 and verdict.begins_harmlessly else None

    @property
    def closest(self) -> Verdict:
        return self.with_names or self.own_words

    def is_command(self, verdict: Verdict) -> bool:
        """While dictating, a command must stand alone. It needs a lead too, unless it is one of dictation's own."""
        lead = self.decision.lead(verdict)
        if not self.active.dictates:
            return lead >= 0
        said = [each.match.phrase for each in verdict.phrases if each.match and not each.match.phrase.follows]
        if len(said) != 1:
            return False
        if said[0].serves_dictation:
            return lead >= 0
        if is_live(said[0].element):
            return lead >= TUNING.name_in_dictation_lead_log_odds
        return lead >= TUNING.command_in_dictation_lead_log_odds

    def formatter_chain(self) -> Verdict | None:
        search = self.active.chains_with_formatters()
        if not search or not self.scored.is_surely_speech():
            return None
        for cost in TUNING.any_speech_costs_in_chain_per_frame:
            phrases = formatter_chain(search, self.scored, self.judge, cost)
            if not phrases:
                return None
            wait = TUNING.dictation_wait_seconds if phrases[-1].dictated else 0
            verdict = replace(self._verdict(phrases, wait), wanted_lists=self.active.always_wanted)
            # A poor fit may mean that "snake case first line" was heard as "snake case first" and "nine".
            if verdict.least_log_odds > TUNING.near_command_log_odds:
                return verdict
        return None

    @cached_property
    def best_open_pattern(self) -> OpenPattern | None:
        """The one whose own words explain the most. Where all speech is typed, "click banana" is no such pattern."""
        choices = [each for each in self._sure_patterns if each.has_speech]
        if self._takes_all_speech:
            choices = [each for each in choices if each.is_dictation]
        return max(choices, key=lambda each: (each.own_frames, each.log_odds), default=None)

    def has_names_for(self, pattern: OpenPattern) -> bool:
        return name_lists_in(pattern.phrase.element) <= {listed.name for listed in self.active.lists}

    def as_dictation(self, pattern: OpenPattern) -> Verdict:
        verdict = self._all_speech(pattern.match, pattern.log_odds, TUNING.dictation_wait_seconds)
        return replace(verdict, dictated=(pattern.free_frames.start, pattern.free_frames.stop))

    def as_unknown_name(self, pattern: OpenPattern) -> Verdict:
        """Until the names have been read, the speech may be the first half of one, so it waits."""
        wait = 0 if self.has_names_for(pattern) else TUNING.dictation_wait_seconds
        return replace(self._all_speech(pattern.match, pattern.log_odds, wait), unknown_name=True)

    def as_rest_of(self, sentence: Match) -> Verdict:
        verdict = self._all_speech(sentence, CERTAIN_LOG_ODDS, TUNING.dictation_wait_seconds)
        return replace(verdict, dictated=(0, len(self.scored.scores)), carries_on=True)

    def left_open(self, verdict: Verdict) -> Verdict:
        """Adds what could still change a verdict that is no sure command: more speech, names, or a transcript."""
        is_bare = any(each.phrase.is_prose and not each.has_speech for each in self._sure_patterns)
        if is_bare and not self.active.dictates:  # "say", and then a moment's thought
            waiting = self._verdict((), TUNING.hesitation_wait_seconds)
            verdict = replace(verdict, wait=waiting.wait, voice_end=waiting.voice_end)
        closest = self.closest
        is_near = len(closest.phrases) == 1 and closest.least_log_odds > TUNING.near_command_log_odds
        names = (name_lists_in(each.phrase.element) for each in self._open_patterns)
        return replace(
            verdict,
            near_command=closest.phrases[0].match if is_near and self._takes_all_speech else None,
            wanted_lists=self.active.always_wanted.union(*names),
        )

    @property
    def _takes_all_speech(self) -> bool:
        return self.active.dictates or self.sentence is not None

    @cached_property
    def _found(self) -> Found:
        return self.active.search.find(self.scored.scores, partial(fit.is_talk, self.scored))

    @cached_property
    def _open_patterns(self) -> list[OpenPattern]:
        return open_patterns(self.active.with_any_speech, self.scored, self.judge)

    @cached_property
    def _sure_patterns(self) -> list[OpenPattern]:
        patterns = map(self._with_real_names, self._open_patterns)
        return [each for each in patterns if each.log_odds >= self.decision.threshold]

    def _with_real_names(self, pattern: OpenPattern) -> OpenPattern:
        """For a pattern that has both names and dictated words, as "replace X with Y" has."""
        if not (pattern.lacks_names and pattern.takes_words):
            return pattern
        search = self.active.dictated_with_names(pattern.search)
        if not search:
            return pattern
        for named in open_patterns([search], self.scored, self.judge):
            if named.log_odds >= self.decision.threshold and named.has_speech:
                return replace(named, lacks_names=False)
        # The transcript may yet show the names. While dictating, `command_while_dictating` looks for them anyway.
        return replace(pattern, lacks_names=self.active.dictates)

    def _judged(self, found: Found, search: PhraseSearch) -> Verdict:
        breaks_off = found.unfinished is not None and fit.fits_as_beginning(self.scored, found.unfinished)
        if not found.candidates and not breaks_off:
            return Verdict(scored=self.scored)
        phrases, doubt = self.judge.judge(found.candidates, self.scored)
        wait, has_longer_forms = 0.0, False
        if breaks_off or any(self.active.may_lack_its_name(each.text) for each in phrases[-1:]):
            wait = TUNING.hesitation_wait_seconds
        elif doubt.log_odds > TUNING.hopeless_log_odds and (last := phrases[-1]).match and search.goes_on(last.match):
            seconds = (last.span[1] - last.span[0]) * FRAME_SECONDS
            wait, has_longer_forms = float(np.interp(seconds, *TUNING.wait_seconds_by_speech_seconds)), True
        return replace(
            self._verdict(phrases, wait),
            has_longer_forms=has_longer_forms,
            margin=min((candidate.margin for candidate in found.candidates), default=0.0),
            unclear=doubt.words,
            left_out=fit.frames_left_out(self.scored, found.candidates),
            unfinished=breaks_off and found.unfinished_lead > TUNING.unfinished_margin_log_likelihood,
        )

    def _all_speech(self, match: Match, log_odds: float, wait_seconds: float) -> Verdict:
        speech = np.flatnonzero(self.scored.background.speech)
        said = Judged(match.said.text, match, (int(speech[0]), int(speech[-1]) + 1), log_odds)
        return self.left_open(self._verdict([said], wait_seconds))

    def _verdict(self, phrases: Sequence[Judged], wait_seconds: float) -> Verdict:
        speech = np.flatnonzero(self.scored.background.speech)
        return Verdict(
            tuple(phrases),
            speech=len(speech),
            voice_end=self.scored.segment.first + int(speech.max(initial=0)) + 1,
            wait=round(wait_seconds / FRAME_SECONDS),
            scored=self.scored,
        )
