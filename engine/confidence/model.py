"""Frame-weighted confidence, and its calibration to a probability."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from engine.confidence.evidence import Evidence
from engine.errors import DemivoxError
from engine.storage import load_arrays, save_arrays

FILE_NAME = "confidence.npz"
WHOLE_CHAIN_INPUTS = 5
_VERSION = 1
_DEFAULT_THRESHOLD = 0.65  # the lowest that lets under 5 % of the held-out foreign words through
_SENSITIVITY_RANGE = 6.0  # in log odds, from the least sensitive setting to the most


def probability(log_odds: float) -> float:
    return float(1 / (1 + np.exp(-np.clip(log_odds, -60, 60))))


def log_odds(chance: float) -> float:
    return float(np.log(chance / (1 - chance)))


def threshold_for(sensitivity: float, default: float = _DEFAULT_THRESHOLD) -> float:
    """The log odds that an action needs. Sensitivity runs from 0 to 1, and 0.5 gives the default."""
    if not 0 <= sensitivity <= 1:
        raise DemivoxError(f"the sensitivity must lie between 0 and 1, not {sensitivity}")
    return log_odds(default) + _SENSITIVITY_RANGE * (0.5 - sensitivity)


def skewness(values: np.ndarray) -> float:
    centred = values - values.mean()
    return float((centred**3).mean() / ((centred**2).mean() + 1e-3) ** 1.5)


@dataclass(frozen=True, eq=False)
class FrameWeights:
    slopes: np.ndarray  # α and β of each cluster
    offsets: np.ndarray
    skew: float  # ε

    def values(self, evidence: Evidence) -> np.ndarray:
        return self.slopes[evidence.clusters] * evidence.gaps + self.offsets[evidence.clusters]

    def measure(self, evidence: Evidence) -> float:
        values = self.values(evidence)
        return float(values.mean()) - self.skew * skewness(values)

    def inputs(self, evidence: Evidence) -> np.ndarray:
        """What the calibration weighs for a phrase alone."""
        return np.array([1, self.measure(evidence), *evidence.cues])

    def chain_inputs(self, chain: Sequence[Evidence]) -> np.ndarray:
        """A row for each phrase of a chain. Good company is evidence too: talk seldom fits from end to end."""
        own = np.stack([self.inputs(evidence) for evidence in chain])
        whole = np.average(own[:, 1:4], axis=0, weights=[len(evidence.gaps) for evidence in chain])
        return np.hstack([own, np.tile([*whole, own[:, 1].min(), 1 / len(chain)], (len(chain), 1))])


@dataclass(frozen=True, eq=False)
class ConfidenceModel:
    """One scorer's frame weights, and logistic regressions for a phrase alone, in a chain, and spotted in talk."""

    weights: FrameWeights
    alone: np.ndarray
    chained: np.ndarray
    spotted: np.ndarray

    @classmethod
    def load(cls, folder: Path, scorer: str) -> "ConfidenceModel":
        stored = load_arrays(folder / FILE_NAME, _VERSION)
        if f"{scorer}_alone" not in stored:
            raise DemivoxError(f"{folder / FILE_NAME}: the {scorer} scorer was not trained; run `demivox train`")
        weights = FrameWeights(stored[f"{scorer}_slopes"], stored[f"{scorer}_offsets"], float(stored[f"{scorer}_skew"]))
        return cls(weights, *(stored[f"{scorer}_{use}"] for use in ("alone", "chained", "spotted")))

    def log_odds(self, chain: Sequence[Evidence]) -> np.ndarray:
        """For each phrase of an utterance, that it is what was said."""
        if len(chain) == 1:
            return np.array([self.weights.inputs(chain[0]) @ self.alone])
        return self.weights.chain_inputs(chain) @ self.chained


def save_confidence(folder: Path, models: Mapping[str, ConfidenceModel]) -> None:
    arrays = {
        f"{scorer}_{name}": np.asarray(value, np.float32)
        for scorer, model in models.items()
        for name, value in {**vars(model.weights), **vars(model)}.items()
        if name != "weights"
    }
    save_arrays(folder / FILE_NAME, _VERSION, arrays)
