"""Turns augmented pieces into the rows that the networks read, packed end to end."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from engine.frontend.cepstrum import spliced
from engine.frontend.spectrum import MEL_BANDS, log_mel
from engine.scorer.encoder import BANDS, whisper_frames
from engine.scorer.network import SPLICE, STRIDE
from engine.training.data.augmentation import Piece
from engine.units.tying import Tying

INPUTS = (2 * SPLICE + 1) * 2 * MEL_BANDS
GAP = -1  # the label of the empty rows between pieces, which stand for the zeros beyond an utterance's ends
TAPS = 5  # of each block's convolution
_GAP_ROWS = TAPS // 2
_BATCH_ROWS = 1024  # few enough to fit the processor's cache
_SHUFFLED_PIECES = 3000
_MASKED_SHARE, _MOST_MASKED_BANDS = 0.3, 6


@dataclass(frozen=True, eq=False)
class Batch:
    rows: np.ndarray
    whisper_rows: np.ndarray  # the frames of each row side by side, as Whisper's encoder reads them
    labels: np.ndarray  # for each row, the tied states of the frames that it stands for

    @property
    def present(self) -> np.ndarray:
        """A column that is false for the gaps."""
        return self.labels[:, :1] != GAP

    def spans(self) -> np.ndarray:
        """A row (first row, row after the last) for each piece."""
        return np.flatnonzero(np.diff(self.labels[:, 0] != GAP, prepend=False, append=False)).reshape(-1, 2)


@dataclass(frozen=True, eq=False)
class Example:
    features: np.ndarray
    whisper_frames: np.ndarray
    states: np.ndarray


def batches(pieces: Iterator[Piece], tying: Tying, rng: np.random.Generator) -> Iterator[Batch]:
    """In random order. No piece is cut."""
    pool: list[Example] = []
    chosen: list[Example] = []
    for piece in pieces:
        pool.append(_example(piece, tying, rng))
        if len(pool) > _SHUFFLED_PIECES:
            chosen.append(pool.pop(int(rng.integers(len(pool)))))
        if sum(len(example.states) / STRIDE + _GAP_ROWS for example in chosen) >= _BATCH_ROWS * 0.96:
            yield packed(chosen)
            chosen = []


def packed(examples: Sequence[Example]) -> Batch:
    rows, whisper_rows, labels = [], [], []
    for example in examples:
        states = np.pad(example.states, (0, -len(example.states) % STRIDE), "edge")
        rows.append(spliced(example.features, SPLICE, STRIDE))
        rows.append(np.zeros((_GAP_ROWS, INPUTS), np.float32))
        whisper_rows.append(example.whisper_frames.reshape(-1, STRIDE * BANDS))
        whisper_rows.append(np.zeros((_GAP_ROWS, STRIDE * BANDS), np.float32))
        labels.append(states.reshape(-1, STRIDE))
        labels.append(np.full((_GAP_ROWS, STRIDE), GAP))
    return Batch(np.concatenate(rows), np.concatenate(whisper_rows), np.concatenate(labels))


def _example(piece: Piece, tying: Tying, rng: np.random.Generator) -> Example:
    """With another length of vocal tract, and at times a few bands masked."""
    warp = round(rng.uniform(0.88, 1.14), 2)
    features = log_mel(piece.power, piece.noise, warp)
    frames = whisper_frames(piece.power, warp)
    if rng.random() < _MASKED_SHARE:
        low = rng.integers(MEL_BANDS)
        high = low + rng.integers(1, _MOST_MASKED_BANDS + 1)
        # Up to the engine's highest frequency, Whisper has about seven bands for every four of the network's.
        for masked in (features.reshape(-1, MEL_BANDS)[:, low:high], frames[:, low * 7 // 4 : high * 7 // 4]):
            masked[:] = masked.mean()
    return Example(features, frames, tying.states[piece.names])
