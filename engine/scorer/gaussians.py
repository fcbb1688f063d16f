"""Sets of Gaussians with diagonal covariance."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np


@dataclass(frozen=True, eq=False)
class Gaussians:
    means: np.ndarray
    variances: np.ndarray

    @classmethod
    def joined(cls, parts: Sequence["Gaussians"]) -> "Gaussians":
        return cls(np.concatenate([p.means for p in parts]), np.concatenate([p.variances for p in parts]))

    def __len__(self) -> int:
        return len(self.means)

    def __getitem__(self, index: np.ndarray) -> "Gaussians":
        return Gaussians(self.means[index], self.variances[index])

    @cached_property
    def coefficients(self) -> np.ndarray:
        """For each Gaussian, the weights of x, x² and 1 in its log density."""
        constant = -0.5 * (self.means**2 / self.variances + np.log(2 * np.pi * self.variances)).sum(axis=1)
        return np.column_stack([self.means / self.variances, -0.5 / self.variances, constant]).astype(np.float32)

    def log_densities(self, frames: np.ndarray, chosen: np.ndarray | slice = slice(None)) -> np.ndarray:
        return expanded(frames) @ self.coefficients[chosen].T

    def merged(self, groups: np.ndarray, count: int, weights: np.ndarray | None = None) -> "Gaussians":
        """For each group, the one Gaussian with the mean and variance of its members together."""
        members = (groups == np.arange(count)[:, None]) * (1.0 if weights is None else weights)
        members /= members.sum(axis=1, keepdims=True)
        means = members @ self.means
        return Gaussians(means, members @ (self.variances + self.means**2) - means**2)


def expanded(frames: np.ndarray) -> np.ndarray:
    return np.concatenate([frames, frames**2, np.ones((len(frames), 1), frames.dtype)], axis=1)


def squared_distances(rows: np.ndarray, others: np.ndarray) -> np.ndarray:
    return np.maximum((rows**2).sum(axis=1)[:, None] + (others**2).sum(axis=1) - 2 * rows @ others.T, 0)
