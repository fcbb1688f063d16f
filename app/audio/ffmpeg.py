"""Decodes the formats that libsndfile lacks, where ffmpeg is installed."""

import shutil
import struct
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import numpy as np

from app.audio.containers import Format
from app.workers.processes import Child
from engine.errors import DemivoxError

_AU_HEADER = struct.Struct(">4sIIIII")  # mark, where the sound starts, size, encoding, rate, channels
_BLOCK_SAMPLES = 500_000


def decode(path: str | Path, found: Format) -> Iterator[tuple[int, np.ndarray]]:
    """The sample rate and a block of frames, again and again."""
    program = shutil.which("ffmpeg")
    if not program:
        raise DemivoxError(
            f"{path}: this is {found.name} recording, which needs ffmpeg. Install ffmpeg, "
            "or convert it to WAV or FLAC with an audio editor such as Audacity"
        )
    # With the format named, a playlist in disguise cannot make ffmpeg open other files or the network.
    source = ["-protocol_whitelist", "file", "-f", found.demuxer, "-i", f"file:{Path(path).resolve()}"]
    target = ["-map", "0:a:0", "-c:a", "pcm_f32be", "-f", "au", "-"]
    with closing(Child("ffmpeg", [program, "-nostdin", "-loglevel", "quiet", *source, *target])) as child:
        if len(header := child.output.read(_AU_HEADER.size)) == _AU_HEADER.size:
            _, start, _, _, rate, channels = _AU_HEADER.unpack(header)
            child.output.read(start - _AU_HEADER.size)
            while content := child.output.read(_BLOCK_SAMPLES // channels * channels * 4):
                frames = np.frombuffer(content, ">f4", count=len(content) // (4 * channels) * channels)
                yield rate, frames.astype(np.float32).reshape(-1, channels)
        if child.finish().status:
            raise DemivoxError(f"{path}: this is {found.name} file, but it is damaged or holds no sound")
