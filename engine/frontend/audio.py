"""Recordings and microphone blocks of any rate and channel count, as mono samples at the engine's rate."""

import os
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import soundfile
import soxr

from engine.errors import DemivoxError
from engine.frontend import RATE

_BLOCK_SECONDS = 20
_LOWEST_RATE, _HIGHEST_RATE = 4000, 768_000
_LOUDEST = 1e6  # float files may hold anything; beyond this, squares overflow


class Resampler:
    """Mixes down and resamples a stream, block by block."""

    def __init__(self, rate: float) -> None:
        self._stream = None if rate == RATE else soxr.ResampleStream(rate, RATE, 1, dtype="float32", quality="MQ")
        self._signs: np.ndarray | None = None

    def convert(self, block: np.ndarray, last: bool = False) -> np.ndarray:
        mono = np.ascontiguousarray(self._mix(block) if block.ndim == 2 else block, dtype=np.float32)
        return mono if self._stream is None else self._stream.resample_chunk(mono, last=last)

    def _mix(self, block: np.ndarray) -> np.ndarray:
        if block.shape[1] == 1:
            return block[:, 0]
        if self._signs is None and len(block):
            # A channel that is wired the wrong way round would cancel the other.
            centred = block - block.mean(axis=0)
            products = centred[:, 0] @ centred
            if products[0] > 0:
                self._signs = np.where(products < -0.8 * products[0], -1, 1).astype(np.float32) / block.shape[1]
        return block.mean(axis=1) if self._signs is None else block @ self._signs


def read_blocks(path: str | Path) -> Iterator[np.ndarray]:
    """The recording in blocks, so that its length does not matter."""
    try:
        with Path(path).open("rb") as file:
            if Path(path).is_file() and os.fstat(file.fileno()).st_size == 0:
                raise DemivoxError(f"{path}: the file is empty")
            with soundfile.SoundFile(file.fileno(), closefd=False) as recording:
                yield from _converted(recording, path)
    except soundfile.SoundFileError as error:
        raise DemivoxError(f"{path}: damaged, or not a WAV, FLAC, Ogg, Opus, MP3 or AIFF recording") from error
    except OSError as error:
        raise DemivoxError(f"{path}: cannot be read: {error.strerror or error}") from error


def _converted(recording: soundfile.SoundFile, path: str | Path) -> Iterator[np.ndarray]:
    if not _LOWEST_RATE <= recording.samplerate <= _HIGHEST_RATE:
        raise DemivoxError(f"{path}: {recording.samplerate} Hz is not a sample rate that can hold speech")
    resampler, total = Resampler(recording.samplerate), 0
    size = min(recording.samplerate, 48000) * _BLOCK_SECONDS // recording.channels
    while len(block := recording.read(size, dtype="float32", always_2d=True)):
        total += len(block)
        if not np.abs(block).max() < _LOUDEST:
            block = np.where(np.abs(block) < _LOUDEST, block, 0)
        yield resampler.convert(block)
    if not total:
        raise DemivoxError(f"{path}: the recording holds no samples")
    yield resampler.convert(np.zeros(0, np.float32), last=True)


def read_audio(path: str | Path) -> np.ndarray:
    """A whole recording at once."""
    return np.concatenate(list(read_blocks(path)))
