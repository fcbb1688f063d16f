"""Which phrases the acoustic model could take for one another."""

import itertools
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

import numpy as np
from numba import njit

from engine.scorer.gaussian_model import GaussianModel
from engine.scorer.gaussians import squared_distances
from engine.search.warping import warped_cost
from engine.storage import RESOURCES
from engine.units.demisyllables import state_names
from engine.units.tying import Tying
from engine.vocabulary import Phrase

_TOO_NEAR = 2.0  # in all, where two states picked at random are 1 apart
_BEND = 0.1
_MOST_READINGS = 6


def confusable_pairs(phrases: Sequence[Phrase], models: Path = RESOURCES) -> list[tuple[str, str]]:
    """Pairs whose states lie near each other from start to end, in some way of saying them."""
    tying, distances = _state_distances(models)
    owners, sequences = [], []
    for index, phrase in enumerate(phrases):
        for readings in itertools.islice(itertools.product(*phrase.words), _MOST_READINGS) if phrase.words else ():
            owners.append(index)
            sequences.append(tying.states[[name for reading in readings for name in state_names(reading)]])
    if not sequences:
        return []
    starts = np.cumsum([0, *map(len, sequences)])
    near = _near_pairs(distances, np.concatenate(sequences).astype(np.int64), starts)
    pairs = sorted({(owners[a], owners[b]) for a, b in near})
    return [(phrases[a].text, phrases[b].text) for a, b in pairs if phrases[a].text != phrases[b].text]


@lru_cache(maxsize=1)
def _state_distances(models: Path) -> tuple[Tying, np.ndarray]:
    model = GaussianModel.load(models, "flat")
    centres = model.gaussians(0)[model.members].merged(model.owners, model.tying.count, np.exp(model.log_weights)).means
    distances = squared_distances(centres, centres)
    return model.tying, (distances / distances.mean()).astype(np.float32)


@njit(cache=True, nogil=True)
def _near_pairs(distances: np.ndarray, states: np.ndarray, starts: np.ndarray) -> list[tuple[int, int]]:
    pairs = []
    for a in range(len(starts) - 1):
        for b in range(a + 1, len(starts) - 1):
            one, other = states[starts[a] : starts[a + 1]], states[starts[b] : starts[b + 1]]
            if abs(len(one) - len(other)) <= 6 and warped_cost(distances, one, other, _BEND, _TOO_NEAR) < _TOO_NEAR:
                pairs.append((a, b))
    return pairs
