"""Synthetic speech for tests, from two of Piper's voices that no model is trained on. Needs `piper-tts`."""

import hashlib
from functools import cached_property
from pathlib import Path

import numpy as np
import soundfile

from engine.frontend import RATE
from engine.training.data.piper import PiperVoice

VOICES = {
    "ljspeech": "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx",
    "john": "en/en_US/john/medium/en_US-john-medium.onnx",
}


class Voice:
    """Keeps what it has said in a folder, since synthesis is slow and has chance in it."""

    def __init__(self, name: str, cache: Path) -> None:
        self._name = name
        self._cache = cache / name

    def say(self, text: str, take: int = 0) -> np.ndarray:
        path = self._cache / f"{hashlib.sha256(text.encode()).hexdigest()[:16]}-{take}.flac"
        if not path.exists():
            self._cache.mkdir(parents=True, exist_ok=True)
            soundfile.write(path, self._piper.say(text, slowness=1.1, variety=0.4), RATE)
        return soundfile.read(path, dtype="float32")[0]

    @cached_property
    def _piper(self) -> PiperVoice:
        return PiperVoice(VOICES[self._name])
