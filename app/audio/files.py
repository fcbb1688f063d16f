"""Recordings and microphone blocks of any rate and channel count, as mono samples at the engine's rate."""

import io
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, cast

import numpy as np
import soundfile
import soxr

from app.audio import ffmpeg, wav_stream
from app.audio.containers import find_format, with_true_sizes
from engine.errors import DemivoxError
from engine.frontend import RATE
from engine.frontend.samples import usable

_BLOCK_SECONDS = 20
_LOWEST_RATE, _HIGHEST_RATE = 4000, 768_000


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


class _Recording(soundfile.SoundFile):
    def seekable(self) -> bool:
        """soundfile seeks after every read if it can, which fails in a FLAC that does not state its length."""
        return False


def at_engine_rate(blocks: Iterable[Any], rate: int) -> Iterator[np.ndarray]:
    """Each is an array of floats or of integers, with a column for each channel, or else bytes of 16-bit mono."""
    if not _LOWEST_RATE <= rate <= _HIGHEST_RATE:
        raise DemivoxError(f"{rate} Hz is not a sample rate that can hold speech")
    resampler, odd = Resampler(rate), b""
    for block in blocks:
        if isinstance(block, bytes | bytearray | memoryview):
            both = odd + bytes(block)
            block, odd = np.frombuffer(both, "<i2", len(both) // 2), both[len(both) // 2 * 2 :]
        samples = np.asarray(block)
        if samples.ndim not in (1, 2) or samples.dtype.kind not in "fi":
            raise DemivoxError("a block of samples is an array of floats or signed integers, or bytes")
        if samples.dtype.kind == "i":
            samples = samples / 2 ** (31 if samples.itemsize == 4 else 15)
        yield resampler.convert(usable(samples))
    yield resampler.convert(np.zeros(0, np.float32), last=True)


def read_blocks(path: str | Path, echo_channel: int = 0) -> Iterator[np.ndarray]:
    """The recording in blocks, so that its length does not matter.

    With an `echo_channel`, counted from 1, each block has two rows: the other channels mixed, and that one.
    """
    resamplers: list[Resampler] = []
    try:
        for rate, block in _decode(path):
            if not _LOWEST_RATE <= rate <= _HIGHEST_RATE:
                raise DemivoxError(f"{path}: {rate} Hz is not a sample rate that can hold speech")
            block = usable(block)
            parts = _with_echo_apart(block, echo_channel, path) if echo_channel else [block]
            resamplers = resamplers or [Resampler(rate) for _ in parts]
            yield _as_one([each.convert(part) for each, part in zip(resamplers, parts, strict=True)])
    except soundfile.SoundFileError as error:
        raise DemivoxError(f"{path}: damaged, or not a WAV, FLAC, Ogg, Opus, MP3 or AIFF recording") from error
    except OSError as error:
        raise DemivoxError(f"{path}: cannot be read: {error.strerror or error}") from error
    if not resamplers:
        raise DemivoxError(f"{path}: the recording holds no samples")
    yield _as_one([each.convert(np.zeros(0, np.float32), last=True) for each in resamplers])


def _with_echo_apart(block: np.ndarray, channel: int, path: str | Path) -> list[np.ndarray]:
    count = block.shape[1]
    if count == 1:
        raise DemivoxError(f"{path}: it has one channel, so it cannot hold both the microphone and what was played")
    if channel > count:
        raise DemivoxError(f"{path}: it has {count} channels, so there is no channel {channel}")
    return [np.delete(block, channel - 1, axis=1), block[:, channel - 1]]


def _as_one(parts: list[np.ndarray]) -> np.ndarray:
    return np.stack(parts) if len(parts) > 1 else parts[0]


def _decode(path: str | Path) -> Iterator[tuple[int, np.ndarray]]:
    """The sample rate and a block of frames, again and again."""
    if path == wav_stream.NAME:
        if not sys.stdin or sys.stdin.isatty():
            raise DemivoxError(f"{path}: nothing is piped in; try: arecord -f S16_LE -r 16000 | demivox recognize -")
        yield from wav_stream.decode(cast(io.BufferedIOBase, sys.stdin.buffer))
        return
    with Path(path).open("rb", buffering=0) as file:
        start, mended, frames_read = b"", None, 0
        if Path(path).is_file():  # a pipe can be read only once
            if not (start := file.read(16)):
                raise DemivoxError(f"{path}: the file is empty")
            mended = with_true_sizes(file)
            file.seek(0)
        try:
            with _Recording(mended or file.fileno(), closefd=False) as recording:
                size = min(recording.samplerate, 48000) * _BLOCK_SECONDS // recording.channels
                while len(block := recording.read(size, dtype="float32", always_2d=True)):
                    frames_read += len(block)
                    yield recording.samplerate, block
            return
        except soundfile.SoundFileError:
            if not (found := find_format(start)):
                raise
    for rate, block in ffmpeg.decode(path, found):
        block, frames_read = block[frames_read:], max(frames_read - len(block), 0)
        if len(block):
            yield rate, block


def read_audio(path: str | Path) -> np.ndarray:
    """A whole recording at once."""
    return np.concatenate(list(read_blocks(path)))
