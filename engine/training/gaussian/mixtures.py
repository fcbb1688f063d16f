"""Fits Gaussian mixtures to aligned frames, and the linear transform under which diagonal ones fit best."""

from dataclasses import dataclass

import numpy as np

from engine.scorer.gaussians import Gaussians

_MOST_FRAMES = 5000
_VARIANCE_FLOOR = 0.05  # of the variance of all frames


@dataclass(frozen=True, eq=False)
class Mixtures:
    """The same number of Gaussians for every state, state by state."""

    gaussians: Gaussians
    log_weights: np.ndarray  # states by components

    def scores(self, frames: np.ndarray, states: np.ndarray) -> np.ndarray:
        size = self.log_weights.shape[1]
        chosen = (states * size + np.arange(size)[:, None]).ravel()
        values = self.gaussians.log_densities(frames, chosen) + self.log_weights.ravel()[chosen]
        return values.reshape(len(frames), size, len(states)).max(axis=1)


def frames_by_state(states: np.ndarray, count: int) -> list[np.ndarray]:
    order = np.argsort(states, kind="stable")
    return np.split(order, np.searchsorted(states[order], np.arange(1, count)))


def fit_mixture(frames: np.ndarray, size: int, floor: np.ndarray) -> tuple[Gaussians, np.ndarray]:
    """Grown from one Gaussian by splitting the heaviest along their widest axes. Returns it with its log weights."""
    overall_mean, overall_variance = frames.mean(axis=0), frames.var(axis=0) + floor
    shares = np.ones((len(frames), 1), np.float32)
    while True:
        for _ in range(1 if shares.shape[1] == 1 else 5):
            counts = shares.sum(axis=0)[:, None] + 2  # two imagined frames keep a starved Gaussian sane
            means = (shares.T @ frames + 2 * overall_mean) / counts
            squares = (shares.T @ frames**2 + 2 * (overall_variance + overall_mean**2)) / counts
            gaussians = Gaussians(means, np.maximum(squares - means**2, floor))
            log_weights = np.log(counts[:, 0] / counts.sum())
            values = gaussians.log_densities(frames) + log_weights
            shares = np.exp(values - values.max(axis=1, keepdims=True))
            shares /= shares.sum(axis=1, keepdims=True)
        if len(means) >= size:
            return gaussians, log_weights
        for heavy in np.argsort(-log_weights)[: size - len(means)]:
            centred = frames - means[heavy]
            side = centred @ np.linalg.eigh((centred.T * shares[:, heavy]) @ centred)[1][:, -1] > 0
            shares = np.column_stack([shares, shares[:, heavy] * side])
            shares[:, heavy] *= ~side


def fit_mixtures(frames: np.ndarray, states: np.ndarray, count: int, size: int, rng: np.random.Generator) -> Mixtures:
    floor = _VARIANCE_FLOOR * frames[::20].var(axis=0)
    fits = []
    for index in frames_by_state(states, count):
        index = index if len(index) > 3 else np.arange(len(frames))  # a state that nobody said is left vague
        fits.append(fit_mixture(frames[rng.choice(index, min(len(index), _MOST_FRAMES), replace=False)], size, floor))
    return Mixtures(Gaussians.joined([fit[0] for fit in fits]), np.stack([fit[1] for fit in fits]))


def discriminant_transform(frames: np.ndarray, states: np.ndarray, size: int) -> np.ndarray:
    """Linear discriminant analysis, then the rotation that best suits diagonal covariances (MLLT)."""
    groups = [frames[i].astype(np.float64) for i in frames_by_state(states, states.max() + 1) if len(i) > 5]
    weights = np.minimum([len(group) for group in groups], 10 * len(frames) / len(groups))  # silence must not rule
    weights = weights / weights.sum()
    covariances = np.stack([np.cov(group.T) for group in groups]) + 1e-6 * np.eye(frames.shape[1])
    whiten = np.linalg.inv(np.linalg.cholesky(np.tensordot(weights, covariances, 1))).T
    between = np.cov((np.stack([group.mean(axis=0) for group in groups]) @ whiten).T, aweights=weights)
    projection = whiten @ np.linalg.eigh(between)[1][:, ::-1][:, :size]
    covariances, rotation = projection.T @ covariances @ projection + 1e-3 * np.eye(size), np.eye(size)
    for _ in range(20):
        for row in range(size):
            variances = covariances @ rotation[row] @ rotation[row]
            cofactor = np.linalg.inv(rotation)[:, row]
            solved = np.linalg.solve(np.tensordot(weights / variances, covariances, 1), cofactor)
            rotation[row] = solved / np.sqrt(solved @ cofactor)
    return (projection @ rotation.T).astype(np.float32)
