"""One scorer's calibration and threshold, with which the rules are asked about a sound."""

from engine.confidence.evidence import ScoredSegment
from engine.confidence.model import ConfidenceModel, threshold_for
from engine.interpretation.decision import Decision
from engine.interpretation.judge import Judge
from engine.interpretation.rules import BY_SOUND, first_answer
from engine.interpretation.sound import Sound
from engine.interpretation.verdict import Verdict
from engine.search.active_phrases import ActivePhrases
from engine.units.tying import Tying
from engine.vocabulary import Match


class Interpreter:
    def __init__(self, confidence: ConfidenceModel, tying: Tying, sensitivity: float) -> None:
        self._judge = Judge(confidence, tying)
        self.decision = Decision(threshold_for(sensitivity, confidence.threshold))

    def verdict(self, scored: ScoredSegment, active: ActivePhrases, sentence: Match | None) -> Verdict:
        """`sentence` was dictated a breath ago."""
        return first_answer(BY_SOUND, Sound(scored, active, sentence, self._judge, self.decision))
