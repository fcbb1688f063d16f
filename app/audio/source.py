"""What the listening loop needs from its input."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np

SILENCE = np.zeros(0, np.float32)
BLOCK_SECONDS, DOZE_SECONDS = 0.02, 0.25  # while somebody speaks, and while nobody does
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
    played_anew: bool = False  # from here on it is another output, or differently late


class Source(Protocol):
    def read(self, device: str, eager: bool) -> Audio:
        """What has arrived, after a short wait: shortest if `eager`. Raises DemivoxError while there is a fault."""

    def close(self) -> None:
        """Let go of the device. The next `read` opens it again."""


class Stream(Protocol):
    """One open device. It never blocks for long, and is useless after it has raised DemivoxError."""

    def read(self, eager: bool) -> Audio:
        """Waits for little longer than DOZE_SECONDS. Unless it is `eager`, it wakes only that often."""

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
