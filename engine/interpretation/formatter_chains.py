"""Chains in which some phrases end in dictated words, as in "snake case total price equals zero"."""

from dataclasses import replace

import numpy as np

from engine.confidence.evidence import ScoredSegment
from engine.grammar.live_lists import ANY_SPEECH
from engine.interpretation.judge import Judge
from engine.interpretation.verdict import Judged
from engine.search.phrases import Candidate, PhraseSearch

FEWEST_FREE_FRAMES = 8


def with_any_speech(scored: ScoredSegment, cost: float) -> np.ndarray:
    """The scores, and one more column for the state that stands for any words."""
    return np.column_stack([scored.scores, scored.background.scores - cost])


def formatter_chain(search: PhraseSearch, scored: ScoredSegment, judge: Judge, cost: float) -> tuple[Judged, ...]:
    """Empty unless that is what fits best. Of a formatter, only its own words are judged."""
    found = search.candidates(with_any_speech(scored, cost))
    free = [part for each in found for part in each.parts if _is_free(part)]
    if (
        len(found) < 2
        or min((scored.background.speech[each.frames].sum() for each in free), default=0) < FEWEST_FREE_FRAMES
    ):
        return ()
    worded = [[part for part in each.parts if not _is_free(part)] if _formats(each) else [each] for each in found]
    judged = iter(judge.judge([part for parts in worded for part in parts], scored)[0])
    chain = []
    for candidate, parts in zip(found, worded, strict=True):
        weakest = min((next(judged) for _ in parts), key=lambda each: each.log_odds)
        frames = candidate.frames.start, candidate.frames.stop
        if _formats(candidate):
            weakest = replace(weakest, text=candidate.phrase.text, match=candidate.match, span=frames, dictated=frames)
        chain.append(weakest)
    return tuple(chain)


def _is_free(part: Candidate) -> bool:
    return part.phrase.words == (ANY_SPEECH,)


def _formats(candidate: Candidate) -> bool:
    return bool(candidate.match and candidate.match.phrase.is_formatter)
