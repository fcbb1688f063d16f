"""Synthetic speech from Piper's voices, for testing only: no model is trained on it. Needs `piper-tts`."""

import hashlib
import json
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import soundfile
import soxr

from engine.frontend import RATE

VOICES = {
    "ljspeech": "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx",
    "john": "en/en_US/john/medium/en_US-john-medium.onnx",
    "cori": "en/en_GB/cori/high/en_GB-cori-high.onnx",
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
            soundfile.write(path, self._synthesise(text), RATE)
        return soundfile.read(path, dtype="float32")[0]

    def _synthesise(self, text: str) -> np.ndarray:
        from piper import SynthesisConfig

        settings = SynthesisConfig(length_scale=1.1, noise_scale=0.4, noise_w_scale=0.4, volume=0.5)
        chunks = list(self._piper.synthesize(f"{text}.", settings))
        return soxr.resample(np.concatenate([chunk.audio_float_array for chunk in chunks]), chunks[0].sample_rate, RATE)

    @cached_property
    def _piper(self) -> Any:
        import onnxruntime
        from huggingface_hub import hf_hub_download
        from piper import PiperConfig, PiperVoice

        model, config = (hf_hub_download("rhasspy/piper-voices", VOICES[self._name] + end) for end in ("", ".json"))
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = 1
        session = onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])
        return PiperVoice(session=session, config=PiperConfig.from_dict(json.loads(Path(config).read_bytes())))
