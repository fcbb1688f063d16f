"""Moves the Gaussians and their features so that each frame's own state beats the others, and then whole paths too.

With so few Gaussians, it matters more where states differ than where their frames lie thickest.
"""

from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np
from tqdm import trange

from engine.scorer.gaussian_model import GaussianModel
from engine.scorer.gaussians import Gaussians, expanded
from engine.scorer.tree import CHILDREN, GROUPS, LEAVES, GaussianTree
from engine.training.gaussian.frames import Frames
from engine.training.gaussian.gradients import posterior_gradients
from engine.training.sequence_loss import StateBigram

_TREE_STEPS, _FLAT_STEPS, _BATCH = 12000, 4000, 2048
_RATES = 0.03, 0.03, 0.03, 0.003  # of the means, log variances, log weights and projection
_SEQUENCE_FROM, _SEQUENCE_WEIGHT, _SEQUENCE_SCALE = 0.25, 4.0, 0.5  # the first is a share of the steps
_PRIOR_SCALE = 0.3  # the rest of the priors goes into the scores, or loud noise would pass for rare states


def discriminate(model: GaussianModel, frames: Frames, rng: np.random.Generator) -> GaussianModel:
    starts = model.means[0], np.log(model.variances), model.log_weights, np.zeros_like(model.projection)
    means, log_variances, log_weights, turn = parameters = [part.astype(np.float32) for part in starts]
    moments = [np.zeros((2, *part.shape), np.float32) for part in parameters]
    log_priors = _PRIOR_SCALE * np.log(np.bincount(frames.states, minlength=model.tying.count) + 1).astype(np.float32)
    bigram = StateBigram.estimate(np.split(frames.states, frames.starts[1:-1])[::20], model.tying.count)
    whitening = _whitening(frames.rows(frames.sample(100_000)))  # neighbouring frames are too alike for plain steps
    steps = min(_TREE_STEPS if len(means) == LEAVES else _FLAT_STEPS, 5 * len(frames.states) // _BATCH)
    for step in trange(1, steps + 1, desc="sharpening", disable=None):
        index, path_errors = rng.integers(len(frames.states), size=_BATCH), None
        if step > _SEQUENCE_FROM * steps:
            index, bounds = _whole_pieces(frames, rng)
            path_errors = partial(_path_errors, bigram, frames.states[index], bounds)
        rows, gaussians = frames.rows(index), Gaussians(means, np.exp(log_variances))
        batch = rows @ (model.projection + whitening @ turn)
        tree = GaussianTree(gaussians) if len(gaussians) == LEAVES else None
        values = (tree or gaussians).log_densities(batch)
        weighted = replace(model, log_weights=log_weights)
        by_density, by_weight = posterior_gradients(weighted, values, frames.states[index], log_priors, path_errors)
        slopes = _tree_slopes(tree, values, by_density, batch) if tree else _slopes(gaussians, by_density, batch)
        gradients = slopes[0], slopes[1] * gaussians.variances, by_weight, whitening.T @ (rows.T @ slopes[2])
        pace = min(step / 50, 1 - (step - 1) / steps)
        for part, gradient, moment, rate in zip(parameters, gradients, moments, _RATES, strict=True):  # Adam
            moment[0] += 0.1 * (gradient - moment[0])
            moment[1] += max(0.01, 1 / step) * (gradient**2 - moment[1])
            part += rate * pace * moment[0] / (np.sqrt(moment[1]) + 1e-3)
        np.maximum(log_variances, -3, out=log_variances)
    projection = model.projection + whitening @ turn
    return replace(
        model, projection=projection, means=means[None], variances=np.exp(log_variances), log_weights=log_weights
    )


def _whitening(rows: np.ndarray) -> np.ndarray:
    spreads, axes = np.linalg.eigh(np.cov(rows.T))
    return (axes / np.sqrt(spreads + 0.01 * np.median(spreads))).astype(np.float32)


def _whole_pieces(frames: Frames, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """The frames of a batch, and where each piece starts among them."""
    pieces = rng.integers(len(frames.starts) - 1, size=200)
    bounds = np.append(0, np.cumsum(frames.starts[pieces + 1] - frames.starts[pieces]))
    count = min(int(np.searchsorted(bounds, _BATCH)), len(pieces))
    return np.concatenate([np.arange(*frames.starts[p : p + 2]) for p in pieces[:count]]), bounds[: count + 1]


def _path_errors(bigram: StateBigram, states: np.ndarray, bounds: np.ndarray, scores: np.ndarray) -> np.ndarray:
    errors = [bigram.errors(_SEQUENCE_SCALE * scores[a:b], states[a:b]) for a, b in pairwise(bounds)]
    return _SEQUENCE_WEIGHT * np.concatenate(errors)


def _slopes(gaussians: Gaussians, by_density: np.ndarray, batch: np.ndarray) -> tuple[np.ndarray, ...]:
    """The gradient by the means, by the variances and by the frames."""
    first, second, count = np.split(by_density.T @ expanded(batch), [batch.shape[1], -1], axis=1)
    means, variances = gaussians.means, gaussians.variances
    spread = (second - 2 * means * first + count * means**2) / variances
    linear, square = np.split(by_density @ gaussians.coefficients[:, :-1], 2, axis=1)
    return (first - count * means) / variances, (spread - count) / (2 * variances), linear + 2 * square * batch


def _tree_slopes(
    tree: GaussianTree, values: np.ndarray, by_density: np.ndarray, batch: np.ndarray
) -> tuple[np.ndarray, ...]:
    """A leaf that was not evaluated passes its pull to its parent, and so to all of that parent's children."""
    closed, grouped = values[:, ::CHILDREN] == values[:, 1::CHILDREN], by_density.reshape(-1, GROUPS, CHILDREN)
    by_mean, by_variance, by_frame = _slopes(
        tree.leaves, (grouped * ~closed[:, :, None]).reshape(by_density.shape), batch
    )
    *shared, through_parents = _slopes(tree.parents, np.einsum("tgc->tg", grouped) * closed, batch)
    parent_by_mean, parent_by_variance = (np.repeat(part / CHILDREN, CHILDREN, axis=0) for part in shared)
    by_mean += parent_by_mean + 2 * (tree.leaves.means - tree.parents.means.repeat(CHILDREN, 0)) * parent_by_variance
    return by_mean, by_variance + parent_by_variance, by_frame + through_parents
