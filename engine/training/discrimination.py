"""Moves Gaussians so that each frame's own state beats the others (frame-level maximum mutual information).

With so few Gaussians, it matters more where states differ than where their frames lie thickest.
"""

from dataclasses import replace

import numpy as np
from tqdm import trange

from engine.scorer.gaussian_model import GaussianModel
from engine.scorer.gaussians import Gaussians, expanded
from engine.scorer.rivalry import rival_pulls
from engine.scorer.tree import CHILDREN, GROUPS, LEAVES, GaussianTree

_TREE_STEPS, _FLAT_STEPS, _BATCH = 5000, 2500, 2048
_RATE = 0.03


def discriminate(
    model: GaussianModel, frames: np.ndarray, states: np.ndarray, rng: np.random.Generator
) -> GaussianModel:
    parameters = [part.astype(np.float32) for part in (model.means[0], np.log(model.variances), model.log_weights)]
    moments = [np.zeros((2, *part.shape), np.float32) for part in parameters]
    log_priors = np.log(np.bincount(states, minlength=model.tying.count) + 1).astype(np.float32)
    steps = min(_TREE_STEPS if len(model.variances) == LEAVES else _FLAT_STEPS, 3 * len(frames) // _BATCH)
    for step in trange(1, steps + 1, desc="sharpening", disable=None):
        index = rng.integers(len(frames), size=_BATCH)
        batch, gaussians = frames[index], Gaussians(parameters[0], np.exp(parameters[1]))
        tree = GaussianTree(gaussians) if len(gaussians) == LEAVES else None
        values = tree.log_densities(batch)[0] if tree else gaussians.log_densities(batch)
        pulls, weight_pulls = rival_pulls(replace(model, log_weights=parameters[2]), values, states[index], log_priors)
        by_mean, by_variance = _tree_slopes(tree, values, pulls, batch) if tree else _slopes(gaussians, pulls, batch)
        gradients = by_mean, by_variance * gaussians.variances, weight_pulls
        rate = _RATE * min(step / 50, 1 - (step - 1) / steps)
        for part, gradient, moment in zip(parameters, gradients, moments, strict=True):  # Adam
            moment[0] += 0.1 * (gradient - moment[0])
            moment[1] += max(0.01, 1 / step) * (gradient**2 - moment[1])
            part += rate * moment[0] / (np.sqrt(moment[1]) + 1e-3)
        np.maximum(parameters[1], -3, out=parameters[1])
    return replace(model, means=parameters[0][None], variances=np.exp(parameters[1]), log_weights=parameters[2])


def _slopes(gaussians: Gaussians, pulls: np.ndarray, batch: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The gradient by the means and by the variances."""
    first, second, count = np.split(pulls.T @ expanded(batch), [batch.shape[1], -1], axis=1)
    means, variances = gaussians.means, gaussians.variances
    spread = (second - 2 * means * first + count * means**2) / variances
    return (first - count * means) / variances, (spread - count) / (2 * variances)


def _tree_slopes(
    tree: GaussianTree, values: np.ndarray, pulls: np.ndarray, batch: np.ndarray
) -> tuple[np.ndarray, ...]:
    """A leaf that was not evaluated passes its pull to its parent, and so to all of that parent's children."""
    closed, grouped = values[:, ::CHILDREN] == values[:, 1::CHILDREN], pulls.reshape(-1, GROUPS, CHILDREN)
    by_mean, by_variance = _slopes(tree.leaves, (grouped * ~closed[:, :, None]).reshape(pulls.shape), batch)
    inherited = *_slopes(tree.parents, np.einsum("tgc->tg", grouped) * closed / CHILDREN, batch), tree.parents.means
    parent_by_mean, parent_by_variance, centres = (np.repeat(part, CHILDREN, axis=0) for part in inherited)
    by_mean += parent_by_mean + 2 * (tree.leaves.means - centres) * parent_by_variance
    return by_mean, by_variance + parent_by_variance
