"""Decodes the formats that libsndfile lacks, where ffmpeg is installed."""

import shutil
import struct
import subprocess
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from app.audio.containers import Format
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
    command = [
        program,
        "-nostdin",
        "-loglevel",
        "quiet",
        *source,
        "-map",
        "0:a:0",
        "-c:a",
        "pcm_f32be",
        "-f",
        "au",
        "-",
    ]
    no_console = getattr(subprocess, "CREATE_NO_WINDOW", 0)  # on Windows
    with subprocess.Popen(command, stdout=subprocess.PIPE, creationflags=no_console) as process:
        assert process.stdout
        try:
            if len(header := process.stdout.read(_AU_HEADER.size)) == _AU_HEADER.size:
                _, start, _, _, rate, channels = _AU_HEADER.unpack(header)
                process.stdout.read(start - _AU_HEADER.size)
                while content := process.stdout.read(_BLOCK_SAMPLES // channels * channels * 4):
                    frames = np.frombuffer(content, ">f4", count=len(content) // (4 * channels) * channels)
                    yield rate, frames.astype(np.float32).reshape(-1, channels)
            if process.wait():
                raise DemivoxError(f"{path}: this is {found.name} file, but it is damaged or holds no sound")
        finally:
            process.kill()
