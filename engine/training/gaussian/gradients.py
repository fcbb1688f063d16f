"""Which way each Gaussian must move for the frames' own states to beat their rivals."""

from collections.abc import Callable

import numpy as np
from numba import njit

from engine.scorer.gaussian_model import GaussianModel

_SHARPNESS = 0.5  # neighbouring features are not independent, so densities overstate the evidence
_LIKELIHOOD_WEIGHT = 0.005  # keeps the Gaussians near their frames, which the tree and adaptation rely on


def posterior_gradients(
    model: GaussianModel,
    densities: np.ndarray,
    states: np.ndarray,
    log_priors: np.ndarray,
    other_loss: Callable[[np.ndarray], np.ndarray] | None = None,
) -> tuple[np.ndarray, np.ndarray]:
    """The gradient of the log posterior of `states`: by each density in each frame, and by each component's weight.

    `other_loss` gives the gradient of a further loss by the states' scores.
    """
    own, winners = _best_components(densities, model.owners, model.members, model.log_weights)
    scores = own * _SHARPNESS + log_priors
    errors = np.exp(np.maximum(scores - scores.max(axis=1, keepdims=True), -30))
    errors /= -errors.sum(axis=1, keepdims=True)
    errors[np.arange(len(states)), states] += 1
    if other_loss:
        errors -= other_loss(own * model.scale)
    return _shared_out(errors, states, winners, model.members, densities.shape[1])


@njit(cache=True, nogil=True, fastmath=True)
def _best_components(
    values: np.ndarray, owners: np.ndarray, members: np.ndarray, log_weights: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    scores = np.empty((len(values), owners[-1] + 1), np.float32)
    winners = np.empty(scores.shape, np.int32)
    for first in range(0, len(values), 64):  # in blocks that fit the cache, with frames along the rows
        across = np.ascontiguousarray(values[first : first + 64].T)
        best = np.full((scores.shape[1], across.shape[1]), -1e30, np.float32)
        which = np.zeros(best.shape, np.int32)
        for component, state in enumerate(owners):
            offers, own, winner = across[members[component]], best[state], which[state]
            weight, name = log_weights[component], np.int32(component)
            for t in range(len(own)):
                winner[t] = name if offers[t] + weight > own[t] else winner[t]
                own[t] = max(own[t], offers[t] + weight)
        for t in range(best.shape[1]):
            for state in range(len(best)):
                scores[first + t, state], winners[first + t, state] = best[state, t], which[state, t]
    return scores, winners


@njit(cache=True, nogil=True)
def _shared_out(
    errors: np.ndarray, truth: np.ndarray, winners: np.ndarray, members: np.ndarray, count: int
) -> tuple[np.ndarray, np.ndarray]:
    by_density, by_weight = np.zeros((len(errors), count), np.float32), np.zeros(len(members), np.float32)
    for t in range(len(errors)):
        for state in range(errors.shape[1]):
            by_density[t, members[winners[t, state]]] += errors[t, state]
            by_weight[winners[t, state]] += errors[t, state]
        by_density[t, members[winners[t, truth[t]]]] += _LIKELIHOOD_WEIGHT
    return by_density, by_weight
