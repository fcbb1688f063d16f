"""What the listening loop needs from its input."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np

SILENCE = np.zeros(0, np.float32)
BLOCK_SECONDS, QUIET_BLOCK_SECONDS = 0.02, 0.125  # while somebody speaks, and while nobody does
WAIT_SECONDS = 0.25  # for sound, in one read
_FLOOR_DECIBELS = -60


@dataclass(frozen=True)
class Device:
    name: str  # stays the same when devices come and go, unlike a number
    label: str


@dataclass(frozen=True)
class Audio:
    samples: np.ndarray  # mono float32 at the engine's rate; may be empty
    after_gap: bool = False  # audio was lost before this, so what was half heard must be forgotten
    played: np.ndarray | None = None  # by the computer meanwhile, just as many samples; none if that is not known
    played_anew: bool = False  # from here on, `played` comes from another output, or with another delay
    dropped: np.ndarray | None = None  # at a gap: sound that came too late to be acted on

    @property
    def is_playing(self) -> bool:
        return self.played is not None and bool(self.played.any())


class Source(Protocol):
    def read(self, device: str, eager: bool) -> Audio:
        """What has arrived. If `eager`, it comes in short blocks. Raises DemivoxError while there is a fault."""

    def close(self) -> None:
        """Let go of the device. The next `read` opens it again."""


class Stream(Protocol):
    """One open device. It never blocks for long, and is useless after it has raised DemivoxError."""

    def read(self, eager: bool) -> Audio:
        """If it is `eager` and no sound has arrived, it waits for at most WAIT_SECONDS."""

    def is_still_quiet(self) -> bool:
        """Whether the next `read` can be put off, since nothing has happened. What has arrived is kept for it."""

    def close(self) -> None: ...


class Played(Protocol):
    """What the default output plays. It never blocks, and is useless after it has raised DemivoxError."""

    label: str

    def read(self) -> np.ndarray:
        """What has come since the last call: mono, at the engine's rate. An output that rests gives nothing."""

    def close(self) -> None: ...


def decibels(samples: np.ndarray) -> float:
    """Loudness against full scale, without any DC offset."""
    count = len(samples)
    power = float(samples @ samples) / count - (float(samples.sum()) / count) ** 2
    return 10 * math.log10(max(power, 1e-12))


def meter_level(samples: np.ndarray) -> float:
    """Loudness from 0 to 1."""
    return min(max(1 - decibels(samples) / _FLOOR_DECIBELS, 0.0), 1.0)
