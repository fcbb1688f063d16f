"""What the listening loop needs from its input."""

import math
import time
from dataclasses import dataclass
from typing import Protocol

import numpy as np

SILENCE = np.zeros(0, np.float32)
BLOCK_SECONDS, DOZE_SECONDS = 0.02, 0.25  # while somebody speaks, and while nobody does
_DEEP_DOZE_SECONDS = 0.5  # about as long as the shortest command and its pause
_DEEP_DOZE_AFTER_SECONDS = 10.0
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


class Source(Protocol):
    def read(self, device: str, eager: bool) -> Audio:
        """What has arrived, after a short wait: shortest if `eager`. Raises DemivoxError while there is a fault."""

    def close(self) -> None:
        """Let go of the device. The next `read` opens it again."""


class Stream(Protocol):
    """One open device. It never blocks for long, and is useless after it has raised DemivoxError."""

    def read(self, eager: bool) -> Audio:
        """Unless it is `eager`, it dozes first. Then it waits for sound for at most DOZE_SECONDS."""

    def close(self) -> None: ...


class Played(Protocol):
    """What the default output plays. It never blocks, and is useless after it has raised DemivoxError."""

    label: str

    def read(self) -> np.ndarray:
        """What has come since the last call: mono, at the engine's rate. An output that rests gives nothing."""

    def close(self) -> None: ...


class Doze:
    """Waking up costs more than processing the sound, so a stream is read less often after a long silence."""

    def __init__(self) -> None:
        self._eager_at = time.monotonic()

    def seconds(self, eager: bool) -> float:
        """From one read to the next."""
        if eager:
            self._eager_at = time.monotonic()
            return 0.0
        return DOZE_SECONDS if time.monotonic() - self._eager_at < _DEEP_DOZE_AFTER_SECONDS else _DEEP_DOZE_SECONDS


def decibels(samples: np.ndarray) -> float:
    """Loudness against full scale, without any DC offset."""
    count = len(samples)
    power = float(samples @ samples) / count - (float(samples.sum()) / count) ** 2
    return 10 * math.log10(max(power, 1e-12))


def meter_level(samples: np.ndarray) -> float:
    """Loudness from 0 to 1."""
    return min(max(1 - decibels(samples) / _FLOOR_DECIBELS, 0.0), 1.0)
