"""Turns augmented pieces into the rows that the network reads, packed end to end."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from engine.frontend.cepstrum import spliced
from engine.frontend.spectrum import MEL_BANDS, log_mel
from engine.scorer.network import SPLICE, STRIDE
from engine.training.data.augmentation import Piece
from engine.units.tying import Tying

INPUTS = (2 * SPLICE + 1) * 2 * MEL_BANDS
GAP = -1  # the label of the empty rows between pieces, which stand for the zeros beyond an utterance's ends
_BATCH_ROWS = 1024  # few enough to fit the processor's cache
_SHUFFLED_PIECES = 3000


@dataclass(frozen=True, eq=False)
class Batch:
    rows: np.ndarray
    labels: np.ndarray  # for each row, the tied states of the frames that it stands for

    def spans(self) -> np.ndarray:
        """A row (first row, row after the last) for each piece."""
        return np.flatnonzero(np.diff(self.labels[:, 0] != GAP, prepend=False, append=False)).reshape(-1, 2)


def batches(pieces: Iterator[Piece], tying: Tying, gap: int, rng: np.random.Generator) -> Iterator[Batch]:
    """Pieces lie `gap` rows apart, and none is cut."""
    rows, labels = [], []
    for features, states in _shuffled(pieces, tying, rng):
        rows += [spliced(features, SPLICE, STRIDE), np.zeros((gap, INPUTS), np.float32)]
        labels += [np.pad(states, (0, -len(states) % STRIDE), "edge").reshape(-1, STRIDE), np.full((gap, STRIDE), GAP)]
        if sum(map(len, rows)) >= _BATCH_ROWS * 0.96:
            yield Batch(np.concatenate(rows), np.concatenate(labels))
            rows, labels = [], []


def _shuffled(
    pieces: Iterator[Piece], tying: Tying, rng: np.random.Generator
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    pool: list[tuple[np.ndarray, np.ndarray]] = []
    for piece in pieces:
        features = log_mel(piece.power, piece.noise, warp=round(rng.uniform(0.88, 1.14), 2))
        if rng.random() < 0.3:
            low = rng.integers(MEL_BANDS)
            hidden = features.reshape(-1, MEL_BANDS)[:, low : low + rng.integers(1, 7)]
            hidden[:] = hidden.mean()
        pool.append((features, tying.states[piece.names]))
        if len(pool) > _SHUFFLED_PIECES:
            yield pool.pop(int(rng.integers(len(pool))))
