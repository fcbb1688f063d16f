"""Frame-weighted confidence, and its calibration to a probability."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from engine.confidence.evidence import Cues, Evidence
from engine.errors import DemivoxError
from engine.storage import load_arrays, save_arrays

FILE_NAME = "confidence.npz"
SECOND_OPINION = "second"  # its confidence is stored as a scorer's is
WHOLE_CHAIN_INPUTS = 5
INPUTS = 2 + len(Cues._fields)
_VERSION, _VERSION_1_INPUTS = 2, 12
_USES = "alone", "chained", "spotted", "in_pattern"
_VERSION_1_CONSTANTS = {"threshold": 0.619, "spotting_threshold": 1.099, "spotted_alone_bonus": 1.5}
_SENSITIVITY_RANGE = 6.0  # in log odds, from the least sensitive setting to the most


def probability(log_odds: float) -> float:
    return float(1 / (1 + np.exp(-np.clip(log_odds, -60, 60))))


def log_odds(chance: float) -> float:
    return float(np.log(chance / (1 - chance)))


def threshold_for(sensitivity: float, default: float) -> float:
    """The log odds that an action needs. Sensitivity runs from 0 to 1, and 0.5 gives the default."""
    if not 0 <= sensitivity <= 1:
        raise DemivoxError(f"the sensitivity must lie between 0 and 1, not {sensitivity}")
    return default + _SENSITIVITY_RANGE * (0.5 - sensitivity)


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
        """A row for each phrase of a chain. A phrase is more credible if its neighbours in the chain fit well."""
        own = np.stack([self.inputs(evidence) for evidence in chain])
        whole = np.average(own[:, 1:4], axis=0, weights=[len(evidence.gaps) for evidence in chain])
        return np.hstack([own, np.tile([*whole, own[:, 1].min(), 1 / len(chain)], (len(chain), 1))])


@dataclass(frozen=True, eq=False)
class Calibration:
    """A logistic regression, with a few hidden units so that a cue can count for more in quiet than in noise."""

    direct: np.ndarray
    hidden: np.ndarray  # inputs by units
    output: np.ndarray

    @classmethod
    def linear(cls, direct: np.ndarray) -> "Calibration":
        return cls(direct, np.zeros((len(direct), 0)), np.zeros(0))

    def log_odds(self, inputs: np.ndarray) -> np.ndarray:
        return inputs @ self.direct + np.tanh(inputs @ self.hidden) @ self.output


@dataclass(frozen=True, eq=False)
class ConfidenceModel:
    """One scorer's frame weights, and calibrations: for a phrase alone, in a chain, in talk, and in a pattern."""

    weights: FrameWeights
    alone: Calibration
    chained: Calibration
    spotted: Calibration
    in_pattern: Calibration
    threshold: float  # the log odds that an action needs at the default sensitivity
    spotting_threshold: float
    spotted_alone_bonus: float  # a phrase with a pause on each side is seldom a chance run of other words
    word_codes: np.ndarray  # for `Decoys`

    @classmethod
    def load(cls, folder: Path, scorer: str) -> "ConfidenceModel":
        stored = load_arrays(folder / FILE_NAME, _VERSION)
        own = {name.removeprefix(f"{scorer}_"): array for name, array in stored.items() if name.startswith(scorer)}
        if not own:
            raise DemivoxError(f"{folder / FILE_NAME}: the {scorer} scorer was not trained; run `demivox train`")
        weights = FrameWeights(own["slopes"], own["offsets"], float(own["skew"]))
        if stored["version"] == 1:
            added = [_VERSION_1_INPUTS] * (INPUTS - _VERSION_1_INPUTS)
            uses = [Calibration.linear(np.insert(own[use], added, 0)) for use in _USES if use in own]
        else:
            names = [use for use in _USES if f"{use}_direct" in own]
            uses = [Calibration(own[f"{use}_direct"], own[f"{use}_hidden"], own[f"{use}_outlet"]) for use in names]
        alone, chained, spotted, in_pattern = [*uses, uses[1]][: len(_USES)]  # older models know only chains
        constants = {name: float(own.get(name, value)) for name, value in _VERSION_1_CONSTANTS.items()}
        codes = np.cumsum(stored.get("word_code_steps", ()), dtype=np.uint32)
        return cls(weights, alone, chained, spotted, in_pattern, **constants, word_codes=codes)

    def log_odds(self, chain: Sequence[Evidence]) -> np.ndarray:
        """For each phrase of an utterance, that it is what was said."""
        if len(chain) == 1:
            return self.alone.log_odds(self.weights.inputs(chain[0])[None])
        return self.chained.log_odds(self.weights.chain_inputs(chain))

    def log_odds_of_parts(self, parts: Sequence[Evidence]) -> np.ndarray:
        return self.in_pattern.log_odds(self.weights.chain_inputs(parts))


def save_confidence(folder: Path, models: Mapping[str, ConfidenceModel]) -> None:
    """The models share their word codes."""
    arrays = {"word_code_steps": np.diff(next(iter(models.values())).word_codes, prepend=0).astype(np.uint32)}
    for scorer, model in models.items():
        own = vars(model.weights) | {name: getattr(model, name) for name in _VERSION_1_CONSTANTS}
        for use in _USES:
            calibration = getattr(model, use)
            own[f"{use}_direct"] = calibration.direct
            own[f"{use}_hidden"] = calibration.hidden
            own[f"{use}_outlet"] = calibration.output
        arrays |= {f"{scorer}_{name}": np.asarray(value, np.float32) for name, value in own.items()}
    save_arrays(folder / FILE_NAME, _VERSION, arrays)
