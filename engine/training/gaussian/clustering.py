"""Clusters the mixtures' Gaussians into the tree's 32 groups of 16 leaves."""

import numpy as np

from engine.scorer.gaussians import Gaussians
from engine.scorer.tree import CHILDREN, GROUPS, LEAVES


def _divergences(members: Gaussians, nodes: Gaussians) -> np.ndarray:
    """Kullback-Leibler divergence from each member to each node: what is lost by using the node in its place."""
    moments = np.column_stack([members.means, members.variances + members.means**2, np.ones(len(members))])
    return -(moments @ nodes.coefficients.T) - 0.5 * (np.log(2 * np.pi * members.variances) + 1).sum(axis=1)[:, None]


def _merge_down(gaussians: Gaussians, count: int) -> np.ndarray:
    """Joins the pair that costs least likelihood until `count` clusters remain. Returns each Gaussian's cluster."""
    sums, squares = gaussians.means.astype(float), (gaussians.variances + gaussians.means**2).astype(float)
    sizes, clusters = np.ones(len(gaussians)), np.arange(len(gaussians))

    def cost(sums: np.ndarray, squares: np.ndarray, sizes: np.ndarray) -> np.ndarray:
        return sizes * np.log(squares / sizes[:, None] - (sums / sizes[:, None]) ** 2).sum(axis=1)

    def losses_with(one: int) -> np.ndarray:
        losses = cost(sums + sums[one], squares + squares[one], sizes + sizes[one]) - costs - costs[one]
        return np.where((clusters == np.arange(len(clusters))) & (clusters != one), losses, np.inf)

    costs = cost(sums, squares, sizes)
    losses = np.stack([losses_with(one) for one in range(len(gaussians))])
    for _ in range(len(gaussians) - count):
        kept, gone = np.unravel_index(losses.argmin(), losses.shape)
        for total in (sums, squares, sizes):
            total[kept] += total[gone]
        clusters[clusters == gone], costs = kept, cost(sums, squares, sizes)
        losses[gone] = losses[:, gone] = np.inf
        losses[kept] = losses[:, kept] = losses_with(int(kept))
    return np.unique(clusters, return_inverse=True)[1]


def _equal_groups(leaves: Gaussians) -> np.ndarray:
    """k-means in which every group has exactly 16 members: the leaves with most to lose choose first."""
    groups = _merge_down(leaves, GROUPS)
    for _ in range(20):
        divergences, room = _divergences(leaves, leaves.merged(groups, GROUPS)), np.full(GROUPS, CHILDREN)
        nearest = np.sort(divergences, axis=1)
        for leaf in np.argsort(nearest[:, 0] - nearest[:, 1:4].mean(axis=1)):
            groups[leaf] = np.where(room > 0, divergences[leaf], np.inf).argmin()
            room[groups[leaf]] -= 1
        for leaf in range(LEAVES):
            own = divergences[np.arange(LEAVES), groups]
            gains = own + own[leaf] - divergences[:, groups[leaf]] - divergences[leaf, groups]
            groups[[leaf, gains.argmax()]] = groups[[gains.argmax(), leaf]]
    return groups


def cluster(gaussians: Gaussians) -> Gaussians:
    """The leaves, in the tree's order."""
    if len(gaussians) < LEAVES:  # a small corpus: some are doubled, a little apart
        gaussians = gaussians[np.arange(LEAVES) % len(gaussians)]
        gaussians = Gaussians(
            gaussians.means + np.random.default_rng(0).normal(0, 0.1, gaussians.means.shape), gaussians.variances
        )
    leaves = gaussians.merged(_merge_down(gaussians, LEAVES), LEAVES)
    return leaves[np.argsort(_equal_groups(leaves), kind="stable")]
