"""Searches in which the phone loop stands for any words. Only a pattern's own words are judged."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.confidence.evidence import ScoredSegment
from engine.grammar.live_lists import ANY_SPEECH, is_dictated, name_lists_in
from engine.interpretation import fit
from engine.interpretation.judge import Judge
from engine.interpretation.tuning import TUNING
from engine.interpretation.verdict import Judged
from engine.search.phrases import Candidate, PhraseSearch, closed_by_silence
from engine.vocabulary import Match, Phrase

CERTAIN_LOG_ODDS = 6.0  # of speech that has no own words to doubt


@dataclass(frozen=True)
class OpenPattern:
    """A pattern whose own words were heard, such as "say …" or "click …"."""

    search: PhraseSearch
    match: Match
    own_frames: int
    log_odds: float
    free_frames: slice
    has_speech: bool  # in those frames
    lacks_names: bool  # any speech stands where a name belongs

    @property
    def phrase(self) -> Phrase:
        return self.match.phrase

    @property
    def takes_words(self) -> bool:
        return is_dictated(self.phrase.element)

    @property
    def is_dictation(self) -> bool:
        return self.takes_words and not self.lacks_names


def open_patterns(searches: Sequence[PhraseSearch], scored: ScoredSegment, judge: Judge) -> list[OpenPattern]:
    """Each search has one pattern."""
    if not searches or not scored.is_surely_speech():
        return []
    scores = _with_any_speech(scored, TUNING.any_speech_cost_per_frame)
    closed = closed_by_silence(scores, scored.tying.silence)
    patterns = []
    for search in searches:
        states = search.best_states(closed)
        if states is None or not fit.has_own_words(scored, states):
            continue
        for found in search.candidates(scores):
            own = judge.evidence(_own_parts(found), scored)
            odds = min(judge.log_odds_of_parts(own)) if own else CERTAIN_LOG_ODDS
            if found.match and odds > TUNING.read_names_from_log_odds:
                free = next(filter(_is_free, found.parts), found)
                frames = sum(len(each.gaps) for each in own)
                has_speech, lacks_names = _has_speech(free, scored), bool(name_lists_in(found.match.phrase.element))
                patterns.append(OpenPattern(search, found.match, frames, odds, free.frames, has_speech, lacks_names))
    return patterns


def formatter_chain(search: PhraseSearch, scored: ScoredSegment, judge: Judge, cost: float) -> tuple[Judged, ...]:
    """Empty unless a chain with a formatter in it fits best."""
    found = search.candidates(_with_any_speech(scored, cost))
    free = [part for each in found for part in each.parts if _is_free(part)]
    if len(found) < 2 or not free or not all(_has_speech(part, scored) for part in free):
        return ()
    worded = [_own_parts(each) if _is_formatter(each) else [each] for each in found]
    judged = iter(judge.judge([part for parts in worded for part in parts], scored)[0])
    chain = []
    for candidate, parts in zip(found, worded, strict=True):
        weakest = min((next(judged) for _ in parts), key=lambda each: each.log_odds)
        frames = candidate.frames.start, candidate.frames.stop
        if _is_formatter(candidate):
            weakest = replace(weakest, text=candidate.phrase.text, match=candidate.match, span=frames, dictated=frames)
        chain.append(weakest)
    return tuple(chain)


def _with_any_speech(scored: ScoredSegment, cost: float) -> np.ndarray:
    """The scores, and one more column for the state that stands for any words."""
    return np.column_stack([scored.scores, scored.background.scores - cost])


def _has_speech(part: Candidate, scored: ScoredSegment) -> bool:
    return bool(scored.background.speech[part.frames].sum() >= TUNING.fewest_dictated_frames)


def _own_parts(candidate: Candidate) -> list[Candidate]:
    return [part for part in candidate.parts if not _is_free(part)]


def _is_free(part: Candidate) -> bool:
    return part.phrase.words == (ANY_SPEECH,)


def _is_formatter(candidate: Candidate) -> bool:
    return bool(candidate.match and candidate.match.phrase.is_formatter)
