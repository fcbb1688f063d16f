"""The three scorers behind one interface. Each gives a column for every tied state, then every monophone state."""

from collections.abc import Mapping
from pathlib import Path
from typing import Protocol

import numpy as np

from engine.errors import DemivoxError
from engine.frontend.cepstrum import CepstralMean
from engine.frontend.spectrum import DIGITAL_SILENCE, log_mel, peak_level
from engine.scorer.gaussian_model import GaussianModel
from engine.scorer.gaussians import Gaussians
from engine.scorer.head import HeadScorer, averaged
from engine.scorer.network import Network
from engine.scorer.tree import LEAVES, GaussianTree
from engine.units.tying import Tying
from engine.vocabulary import SCORERS

Adaptation = Mapping[str, np.ndarray]

_VOICE_FRAMES = 12  # of each utterance, tried on every voice
_VOICE_MEMORY = 0.85
_ENROLLED_FRAMES = 600.0
_LOUD_TO_QUIET_ROOM = 15, 35  # decibels of speech over noise


class Scorer(Protocol):
    tying: Tying

    def scores(self, power: np.ndarray, noise: np.ndarray) -> np.ndarray:
        """Log likelihoods for one utterance. It leaves no trace, so an unfinished one can be tried."""

    def remember(self) -> None:
        """The utterance last scored was speech: learn the speaker and microphone from it."""

    def reset(self) -> None: ...


class GaussianScorer:
    def __init__(self, model: GaussianModel, adaptation: Adaptation | None = None) -> None:
        self.model, self.tying = model, model.tying
        if adaptation:
            voices = [Gaussians(adaptation["means"], model.variances)]
            self._start = CepstralMean(adaptation["cepstral_mean"], _ENROLLED_FRAMES)
        else:
            voices = [model.gaussians(voice) for voice in range(len(model.means))]
            self._start = CepstralMean(model.prior_mean)
        self._voices = [GaussianTree(voice) if len(voice) == LEAVES else voice for voice in voices]
        self.reset()

    def reset(self) -> None:
        self._known = self._latest = self._start, np.zeros(len(self._voices))

    def remember(self) -> None:
        self._known = self._latest

    @property
    def voice(self) -> int:
        """Which of `VOICES` explained the latest speech best."""
        return int(self._latest[1].argmax())

    def scores(self, power: np.ndarray, noise: np.ndarray) -> np.ndarray:
        cepstra = self.model.cepstra(power, noise)
        mean, fits = self._known[0].including(cepstra), self._known[1]
        features = self.model.features(cepstra - mean.mean)
        if len(self._voices) > 1:
            loudest = features[np.argsort(-cepstra[:, 0])[: 2 * _VOICE_FRAMES : 2]]
            fits = _VOICE_MEMORY * fits + [voice.log_densities(loudest).max(axis=1).sum() for voice in self._voices]
        self._latest = mean, fits
        scores = self.model.state_scores(self._voices[self.voice].log_densities(features))
        rise = 10 * np.log10(peak_level(power) / (noise.mean() + DIGITAL_SILENCE))
        scores[:, [self.tying.silence, -1]] += np.interp(rise, _LOUD_TO_QUIET_ROOM, (self.model.silence_bonus, 0))
        return scores


class NeuralScorer:
    def __init__(self, network: Network, tying: Tying, adaptation: Adaptation | None = None) -> None:
        self.network, self.tying = network.adapted(adaptation) if adaptation else network, tying

    def reset(self) -> None:
        """The network keeps nothing from one utterance to the next."""

    def remember(self) -> None:
        """The network keeps nothing from one utterance to the next."""

    def scores(self, power: np.ndarray, noise: np.ndarray) -> np.ndarray:
        return self.network.scores(self.network.hidden(log_mel(power, noise)))[: len(power)]


class AveragedScorer(NeuralScorer):
    """The second opinion's scores in one process, as training needs them."""

    def __init__(self, network: NeuralScorer, head: HeadScorer) -> None:
        super().__init__(network.network, network.tying)
        self._head = head

    def scores(self, power: np.ndarray, noise: np.ndarray) -> np.ndarray:
        return averaged(self._head.scores(power, noise), super().scores(power, noise))


def load_neural_scorer(models: Path, adaptation: Adaptation | None = None) -> NeuralScorer:
    return NeuralScorer(Network.load(models), GaussianModel.load(models, "tree").tying, adaptation)


def load_scorer(name: str, models: Path, adaptation: Adaptation | None = None) -> Scorer:
    if name not in SCORERS:
        raise DemivoxError(f"there is no scorer named {name!r}; choose from {', '.join(SCORERS)}")
    if name == "neural":
        return load_neural_scorer(models, adaptation)
    return GaussianScorer(GaussianModel.load(models, name), adaptation)
