"""The tree of Gaussians: 32 groups of 16, of which 32 + 5 × 16 = 112 are evaluated in a frame."""

from functools import cached_property

import numpy as np
from numba import njit

from engine.scorer.gaussians import Gaussians, expanded

GROUPS, CHILDREN, OPENED = 32, 16, 5
LEAVES = GROUPS * CHILDREN


class GaussianTree:
    def __init__(self, leaves: Gaussians) -> None:
        """Leaves 16g to 16g + 15 are group g. Parents follow from them, so adapting never clusters again."""
        self.leaves = leaves
        self.parents = leaves.merged(np.arange(LEAVES) // CHILDREN, GROUPS)

    @cached_property
    def _children(self) -> np.ndarray:
        return np.ascontiguousarray(self.leaves.coefficients.reshape(GROUPS, CHILDREN, -1))

    def log_densities(self, frames: np.ndarray) -> np.ndarray:
        """A value for every leaf in every frame. A leaf that is not evaluated gets its parent's."""
        terms = expanded(frames)
        return _open_best_groups(terms, terms @ self.parents.coefficients.T, self._children)


@njit(cache=True, nogil=True, fastmath=True)
def _open_best_groups(terms: np.ndarray, parents: np.ndarray, children: np.ndarray) -> np.ndarray:
    values = np.empty((len(terms), LEAVES), np.float32)
    for t in range(len(terms)):
        frame, own, row = terms[t], parents[t], values[t]
        for group in range(GROUPS):
            for child in range(CHILDREN):
                row[group * CHILDREN + child] = own[group]
        for _ in range(OPENED):
            best = 0
            for group in range(GROUPS):
                best = group if own[group] > own[best] else best
            own[best] = -1e30
            for child in range(CHILDREN):
                weights, total = children[best, child], np.float32(0)
                for term in range(len(frame)):
                    total += weights[term] * frame[term]
                row[best * CHILDREN + child] = total
    return values
