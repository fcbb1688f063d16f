"""From what the search found to the log odds that it was said."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.confidence.evidence import Evidence, ScoredSegment, gather
from engine.confidence.model import ConfidenceModel
from engine.interpretation.tuning import TUNING
from engine.interpretation.verdict import Judged
from engine.search.decoys import Decoys
from engine.search.phrases import Candidate
from engine.units.tying import Tying

_MOST_WORDS_AS_ONE = 3  # the calibration for whole phrases was fitted to no longer ones


class Doubt(NamedTuple):
    log_odds: float
    words: str = ""  # of a part of a pattern; none where it is the phrase as a whole


class Judge:
    def __init__(self, confidence: ConfidenceModel, tying: Tying) -> None:
        self._confidence = confidence
        self._decoys = Decoys(confidence.word_codes, tying)

    def judge(self, candidates: Sequence[Candidate], scored: ScoredSegment) -> tuple[tuple[Judged, ...], Doubt]:
        """The phrases of one utterance, and what is most doubtful in it."""
        evidence = self.evidence(candidates, scored)
        wholes = self._confidence.log_odds(evidence) if evidence else ()
        doubts = [self._doubt(each, float(odds), scored) for each, odds in zip(candidates, wholes, strict=True)]
        phrases = tuple(
            Judged(candidate.phrase.text, candidate.match, (own.start, own.end), doubt.log_odds)
            for candidate, own, doubt in zip(candidates, evidence, doubts, strict=True)
        )
        return phrases, min(doubts, default=Doubt(TUNING.hopeless_log_odds))

    def evidence(self, candidates: Sequence[Candidate], scored: ScoredSegment) -> list[Evidence]:
        return [gather(candidate, scored, self._decoys) for candidate in candidates]

    def log_odds_of_parts(self, evidence: Sequence[Evidence]) -> list[float]:
        return self._confidence.log_odds_of_parts(evidence).tolist()

    def _doubt(self, candidate: Candidate, whole: float, scored: ScoredSegment) -> Doubt:
        """A pattern is as sure as its most doubtful part."""
        is_short = len(candidate.phrase.words) <= _MOST_WORDS_AS_ONE
        if not candidate.parts or (is_short and whole < TUNING.hopeless_log_odds):
            return Doubt(whole)
        odds = self.log_odds_of_parts(self.evidence(candidate.parts, scored))
        if sum(len(part.phrase.text) == 1 for part in candidate.parts) > 1:
            odds[0] -= TUNING.word_before_letters_lead_log_odds
        doubts = [Doubt(each, part.phrase.text) for each, part in zip(odds, candidate.parts, strict=True)]
        return min([*doubts, Doubt(whole)] if is_short else doubts)
