"""The second opinion's acoustic model: a head on Whisper's encoder, which scores the same states as the network.

The encoder's own weights are frozen, and are not part of the head. The head holds a low-rank adapter for each of its
matrices, a layer through which the encoder also reads the network's features, and a few blocks like the network's.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from engine.frontend.cepstrum import spliced
from engine.frontend.spectrum import log_mel
from engine.scorer.encoder import MATRICES, Encoder, whisper_frames
from engine.scorer.network import SPLICE, STRIDE, Network
from engine.storage import dequantised, load_arrays, quantised, save_arrays

FILE_NAME = "head.npz"
ADAPTERS = tuple(f"{matrix}_{factor}" for matrix in MATRICES for factor in ("down", "up"))
_VERSION = 1
_HEADS_SHARE = 0.6


@dataclass(frozen=True, eq=False)
class Head:
    adapters: Mapping[str, np.ndarray]
    feature_layer: np.ndarray
    blocks: Network

    @classmethod
    def load(cls, folder: Path) -> "Head":
        stored = load_arrays(folder / FILE_NAME, _VERSION)
        adapters = {name: dequantised(stored, name) for name in ADAPTERS}
        return cls(adapters, dequantised(stored, "feature_layer"), Network.from_arrays(stored))

    def save(self, folder: Path) -> None:
        arrays = self.blocks.arrays() | quantised("feature_layer", self.feature_layer)
        for name in ADAPTERS:
            arrays |= quantised(name, self.adapters[name])
        save_arrays(folder / FILE_NAME, _VERSION, arrays)


def averaged(head_scores: np.ndarray, network_scores: np.ndarray) -> np.ndarray:
    """The two err in different places, so together they beat either."""
    return _HEADS_SHARE * head_scores + (1 - _HEADS_SHARE) * network_scores


class HeadScorer:
    def __init__(self, head: Head, encoder: Encoder) -> None:
        self._encoder = encoder.adapted(head.adapters)
        self._feature_layer = head.feature_layer
        self._blocks = head.blocks

    def scores(self, power: np.ndarray, noise: np.ndarray) -> np.ndarray:
        """As a `Scorer` gives them."""
        added = spliced(log_mel(power, noise), SPLICE, STRIDE) @ self._feature_layer
        encoded = self._encoder.encode(whisper_frames(power), added)
        return self._blocks.scores(self._blocks.hidden_from_rows(encoded))[: len(power)]
