"""Judges a doubtful utterance again, once the head on Whisper's encoder has scored it too."""

from functools import cached_property
from pathlib import Path

import numpy as np

from engine.confidence.evidence import ScoredSegment
from engine.confidence.model import SECOND_OPINION, ConfidenceModel
from engine.errors import DemivoxError
from engine.interpretation.interpreter import Interpreter
from engine.scorer.gaussian_model import GaussianModel
from engine.scorer.head import FILE_NAME, averaged
from engine.scorer.scorers import NeuralScorer, load_neural_scorer
from engine.storage import RESOURCES


def folder_of_head(models: Path) -> Path:
    """Models that have no head of their own can use the shipped one, if they have its states."""
    if (models / FILE_NAME).exists():
        return models
    own, shipped = (GaussianModel.load(folder, "tree").tying for folder in (models, RESOURCES))
    if not np.array_equal(own.leaves, shipped.leaves):
        raise DemivoxError(f"{models}: these models have no second opinion; `demivox train --whisper` adds one")
    return RESOURCES


class SecondOpinion:
    def __init__(self, models: Path, scorer: str, sensitivity: float) -> None:
        self.folder = folder_of_head(models)
        self.confidence = ConfidenceModel.load(self.folder, SECOND_OPINION)
        self.sensitivity = sensitivity
        tying = GaussianModel.load(self.folder, "tree").tying
        self.interpreter = Interpreter(self.confidence, tying, sensitivity)
        self._is_same_network = scorer == "neural" and self.folder == models

    @cached_property
    def _network(self) -> NeuralScorer:
        return load_neural_scorer(self.folder)

    def rescored(self, first: ScoredSegment, head_scores: np.ndarray, *, is_adapted: bool) -> ScoredSegment:
        """The first scores serve again if they are from the network that the head was calibrated with."""
        segment = first.segment
        is_plain = self._is_same_network and not is_adapted
        plain = first.scores if is_plain else self._network.scores(segment.power, segment.noise)
        scores = averaged(head_scores, plain)
        if self._is_same_network and is_adapted:
            scores += first.scores - plain  # what was learned of the user holds for the head too
        return ScoredSegment(segment, scores, first.tying)
