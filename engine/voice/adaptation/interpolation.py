"""Spectral interpolation mapping: Gaussians that the words reach move to the speaker, and draw others along."""

from collections.abc import Sequence

import numpy as np

from engine.frontend.cepstrum import CepstralMean
from engine.scorer.gaussian_model import GaussianModel
from engine.scorer.gaussians import Gaussians, squared_distances

_OWN_PRIOR_FRAMES = 60.0  # a shift that rests on fewer frames than this is mostly not believed
_NEIGHBOUR_PRIOR_FRAMES = 60.0
_AFFINE_PRIOR_FRAMES = 4000.0
_REACH = 0.08  # of the mean squared distance between Gaussians


def speaker_mean(model: GaussianModel, utterances: Sequence[tuple[np.ndarray, np.ndarray]]) -> np.ndarray:
    mean = CepstralMean(model.prior_mean)
    for power, noise in utterances:
        mean = mean.including(model.cepstra(power, noise))
    return mean.mean


def interpolate(
    model: GaussianModel, voice: int, current: np.ndarray, features: np.ndarray, states: np.ndarray
) -> np.ndarray:
    """New means for the tree's second layer (or the flat Gaussians). The `current` ones share out the frames."""
    centres = model.anchors + model.means[voice] - model.means[0]
    shares = _shares(model, Gaussians(current, model.variances), features, states)
    counts = shares.sum(axis=0)[:, None]
    wanted = shares.T @ features - counts * centres  # each Gaussian's shift, times the frames behind it

    # What all have in common first: an affine map, drawn towards no change.
    inputs = np.column_stack([centres, np.full(len(centres), 8.0)])
    ridge = _AFFINE_PRIOR_FRAMES * np.eye(inputs.shape[1])
    shifts = inputs @ np.linalg.solve(inputs.T @ (counts * inputs) + ridge, inputs.T @ wanted)

    distances = squared_distances(centres, centres)
    nearness = np.exp(-distances / (_REACH * distances.mean()))
    shifts += nearness @ (wanted - counts * shifts) / (nearness @ counts + _NEIGHBOUR_PRIOR_FRAMES)
    shifts += (wanted - counts * shifts) / (counts + _OWN_PRIOR_FRAMES)
    return (model.means[voice] + shifts).astype(np.float32)


def _shares(model: GaussianModel, gaussians: Gaussians, features: np.ndarray, states: np.ndarray) -> np.ndarray:
    """How much of each frame falls to each Gaussian of its state."""
    weights = np.full((model.tying.count, len(gaussians)), -np.inf, np.float32)
    weights[model.owners, model.members] = model.log_weights
    values = gaussians.log_densities(features) + weights[states]
    shares = np.exp(values - values.max(axis=1, keepdims=True))
    # The room's noise changes from day to day, and there is a lot of it.
    return shares / shares.sum(axis=1, keepdims=True) * np.where(states == model.tying.silence, 0.05, 1)[:, None]
