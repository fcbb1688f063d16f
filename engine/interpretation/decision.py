"""Whether to act on an utterance, and if not, why not."""

import numpy as np

from engine.actions.row import Harm
from engine.frontend.endpointer import Segment
from engine.grammar.live_lists import FIELD_WORDS
from engine.interpretation.objections import Objection
from engine.interpretation.tuning import TUNING
from engine.interpretation.verdict import Judged, Verdict


class Decision:
    def __init__(self, threshold: float) -> None:
        self.threshold = threshold

    def lead(self, verdict: Verdict) -> float:
        """By how much its most doubtful phrase passes."""
        if verdict.unfinished or verdict.left_out > TUNING.most_left_out_frames:
            return -np.inf
        return min(self.leads(verdict), default=-np.inf)

    def leads(self, verdict: Verdict) -> list[float]:
        return [
            odds - self.threshold - (TUNING.chained_shortcut_lead_log_odds if _is_put_together(judged, verdict) else 0)
            for judged, odds in zip(verdict.phrases, verdict.log_odds, strict=True)
        ]

    def is_certain(self, verdict: Verdict) -> bool:
        may_change = verdict.wait or verdict.unknown_name  # the rest of the name, or of a chain, may follow
        is_sure = self.lead(verdict) >= TUNING.early_lead_log_odds and self._is_sure_of_what_is_serious(verdict)
        return not may_change and is_sure and not _has_close_words(verdict)

    def is_worth_checking(self, verdict: Verdict) -> bool:
        """Whether what has passed should get a second opinion first."""
        if verdict.circumstances.in_a_run and _is_cheap_to_try(verdict):
            return self.lead(verdict) < TUNING.harmless_lead_log_odds
        return self.lead(verdict) < TUNING.second_opinion_under_lead_log_odds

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
        if verdict.least_log_odds < TUNING.hopeless_log_odds:
            return Objection.UNLIKE_ANY_PHRASE
        if verdict.left_out > TUNING.most_left_out_frames:
            return Objection.SPEECH_LEFT_OUT
        if verdict.unclear:
            return Objection.UNCLEAR_PART
        if len(verdict.phrases) > 1:
            return Objection.UNCLEAR_IN_CHAIN
        return Objection.CLOSE_RIVAL if verdict.margin < TUNING.close_margin_log_likelihood else Objection.UNSURE

    def _passes(self, segment: Segment, verdict: Verdict) -> bool:
        if not verdict.phrases or verdict.unknown_name or _has_close_words(verdict):
            return False
        if _is_cheap_to_try(verdict):
            needed = (
                TUNING.harmless_in_run_lead_log_odds
                if verdict.circumstances.in_a_run
                else TUNING.harmless_lead_log_odds
            )
            return self.lead(verdict) >= needed
        if not self._is_sure_of_what_is_serious(verdict):
            return False
        leeway = np.interp(segment.over_background, *TUNING.chain_leeway_log_odds_by_decibels_over_background)
        return bool(np.mean(self.leads(verdict)) >= 0 and self.lead(verdict) >= -leeway)

    def _is_sure_of_what_is_serious(self, verdict: Verdict) -> bool:
        """A pattern with dictated words is left to the dictation engine, which has to hear its own words too."""
        needed = TUNING.serious_in_run_lead_log_odds if verdict.circumstances.in_a_run else TUNING.serious_lead_log_odds
        if verdict.is_named_from_a_picture:
            needed = TUNING.serious_in_picture_lead_log_odds
        return verdict.dictated is not None or all(
            odds - self.threshold >= needed
            for judged, odds in zip(verdict.phrases, verdict.log_odds, strict=True)
            if judged.match and not judged.dictated and judged.match.harm is Harm.SERIOUS
        )


def _is_put_together(judged: Judged, verdict: Verdict) -> bool:
    """Whether it is a shortcut that is made up of short words, or is part of a chain."""
    phrase = judged.match.phrase if judged.match else None
    return bool(phrase and phrase.is_shortcut and phrase.chains and (phrase.pattern or len(verdict.phrases) > 1))


def _is_cheap_to_try(verdict: Verdict) -> bool:
    """A lone "go down" with no rival near it does no harm if it was not meant."""
    first, *others = verdict.phrases
    if others or verdict.dictated or verdict.circumstances.resumes_talk or _is_put_together(first, verdict):
        return False
    if first.match and first.match.parts[-1].value.isdigit():
        return False  # almost any word sounds like some number: "move down, undo" like "move down a hundred"
    return verdict.margin >= TUNING.harmless_margin_log_likelihood and verdict.begins_harmlessly


def _has_close_words(verdict: Verdict) -> bool:
    """A text is full of words that sound alike, and a wrong change may never be noticed. So the user picks."""
    matches = [each.match for each in verdict.phrases if each.match and not each.match.phrase.only_selects]
    names_words = any(part.slot in FIELD_WORDS for each in matches for part in each.parts)
    return names_words and verdict.margin < TUNING.close_margin_log_likelihood
