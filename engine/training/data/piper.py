"""Synthetic speech from Piper's voices. It needs `piper-tts` and `huggingface_hub`."""

import json
from pathlib import Path

import numpy as np
import soxr

from engine.frontend import RATE


class PiperVoice:
    def __init__(self, file: str) -> None:
        """`file` is the model's path in the repository rhasspy/piper-voices."""
        import onnxruntime
        import piper
        from huggingface_hub import hf_hub_download

        model, config = (hf_hub_download("rhasspy/piper-voices", file + end) for end in ("", ".json"))
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = 1
        session = onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])
        settings = piper.PiperConfig.from_dict(json.loads(Path(config).read_bytes()))
        self._voice = piper.PiperVoice(session=session, config=settings)

    def say(self, text: str, slowness: float, variety: float | None = None) -> np.ndarray:
        """With no `variety`, the voice has its own."""
        from piper import SynthesisConfig

        settings = SynthesisConfig(length_scale=slowness, noise_scale=variety, noise_w_scale=variety, volume=0.5)
        chunks = list(self._voice.synthesize(f"{text}.", settings))
        return soxr.resample(np.concatenate([chunk.audio_float_array for chunk in chunks]), chunks[0].sample_rate, RATE)
