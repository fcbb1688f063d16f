"""A WAV stream that need never end. Each block is given as soon as it has come."""

import io
import struct
from collections.abc import Iterator

import numpy as np
import soundfile

from engine.errors import DemivoxError

NAME = "-"
_SUBTYPES = {
    (1, 8): "PCM_U8",
    (1, 16): "PCM_16",
    (1, 24): "PCM_24",
    (1, 32): "PCM_32",
    (3, 32): "FLOAT",
    (3, 64): "DOUBLE",
    (6, 8): "ALAW",
    (7, 8): "ULAW",
}
_EXTENSIBLE = 0xFFFE
_ENDLESS = 0x7F000000  # a recorder that cannot know the size writes 0, or a number beyond this
_MOST_BYTES, _LONGEST_HEADER = 1 << 16, 1 << 24


def decode(stream: io.BufferedIOBase) -> Iterator[tuple[int, np.ndarray]]:
    """The sample rate and a block of frames, again and again."""
    description, size = _read_header(stream)
    kind, channels, rate, _, _, bits = struct.unpack_from("<HHIIHH", description)
    if kind == _EXTENSIBLE and len(description) >= 26:
        (kind,) = struct.unpack_from("<H", description, 24)
    if (kind, bits) not in _SUBTYPES or not 0 < channels <= 64 or not rate:
        raise DemivoxError(f"{NAME}: this WAV stream is compressed or damaged; send plain 16-bit samples")
    left, waiting, frame = size if 0 < size < _ENDLESS else np.inf, b"", channels * bits // 8
    while left and (piece := stream.read1(int(min(left, _MOST_BYTES)))):
        left, waiting = left - len(piece), waiting + piece
        whole = len(waiting) // frame * frame
        if whole:
            raw = {"format": "RAW", "subtype": _SUBTYPES[kind, bits], "endian": "LITTLE", "channels": channels}
            yield (
                rate,
                soundfile.read(io.BytesIO(waiting[:whole]), dtype="float32", always_2d=True, samplerate=rate, **raw)[0],
            )
        waiting = waiting[whole:]


def _read_header(stream: io.BufferedIOBase) -> tuple[bytes, int]:
    """The description of the samples, and their size."""
    start, description = stream.read(12), b""
    if not start:
        raise DemivoxError(f"{NAME}: nothing came on standard input")
    while start[:4] in (b"RIFF", b"RF64") and start[8:] == b"WAVE" and len(head := stream.read(8)) == 8:
        name, size = struct.unpack("<4sI", head)
        if name == b"data" and len(description) >= 16:
            return description, size
        if size > _LONGEST_HEADER:
            break
        body = stream.read(size + size % 2)
        description = body if name == b"fmt " else description
    raise DemivoxError(f"{NAME}: standard input is not a WAV stream")
