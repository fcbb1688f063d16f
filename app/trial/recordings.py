"""A source of sound that plays the trial's recordings, at the pace of a microphone."""

import time

import numpy as np

from app.audio.files import read_audio
from app.audio.source import SILENCE, Audio
from engine.frontend import RATE
from engine.storage import RESOURCES

_BLOCK = RATE // 50
_ROOM_NOISE = 3e-4


class Recordings:
    def __init__(self) -> None:
        self._waiting = SILENCE
        self._random = np.random.default_rng(0)

    def say(self, words: str) -> None:
        self._waiting = read_audio(RESOURCES / "trial" / f"{words.replace(' ', '-')}.flac")

    def read(self, device: str, eager: bool) -> Audio:
        time.sleep(_BLOCK / RATE)
        block, self._waiting = self._waiting[:_BLOCK], self._waiting[_BLOCK:]
        noise = self._random.normal(0, _ROOM_NOISE, _BLOCK).astype(np.float32)
        return Audio(np.pad(block, (0, _BLOCK - len(block))) + noise)

    def close(self) -> None:
        """Nothing is held open."""
