"""Synthetic speech, for testing only: no model is trained on it.

Piper's voices need `piper-tts`. Kokoro's need `kokoro-onnx`, and the voice files of its makers' npm package:
`mkdir -p build/kokoro && cd build/kokoro && npm pack kokoro-js && tar xzf kokoro-js*.tgz`.
"""

import hashlib
import json
from functools import cache, cached_property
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
KOKORO_VOICES = (
    "af_heart",
    "am_michael",
    "bf_emma",
    "bm_george",
    "af_sarah",
    "am_fenrir",
)  # American or British, and sex
_KOKORO_FILES, _KOKORO_RATE = Path("build/kokoro/package/voices"), 24_000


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
        return self._by_kokoro(text) if self._name in KOKORO_VOICES else self._by_piper(text)

    def _by_kokoro(self, text: str) -> np.ndarray:
        session, tokenizer = _kokoro()
        tokens = tokenizer.tokenize(tokenizer.phonemize(f"{text}.", "en-gb" if self._name[0] == "b" else "en-us"))
        styles = np.fromfile(_KOKORO_FILES / f"{self._name}.bin", np.float32).reshape(-1, 1, 256)
        inputs = {"input_ids": [[0, *tokens, 0]], "style": styles[len(tokens)], "speed": np.ones(1, np.float32)}
        return soxr.resample(session.run(None, inputs)[0].ravel(), _KOKORO_RATE, RATE)

    def _by_piper(self, text: str) -> np.ndarray:
        from piper import SynthesisConfig

        settings = SynthesisConfig(length_scale=1.1, noise_scale=0.4, noise_w_scale=0.4, volume=0.5)
        chunks = list(self._piper.synthesize(f"{text}.", settings))
        return soxr.resample(np.concatenate([chunk.audio_float_array for chunk in chunks]), chunks[0].sample_rate, RATE)

    @cached_property
    def _piper(self) -> Any:
        from huggingface_hub import hf_hub_download
        from piper import PiperConfig, PiperVoice

        model, config = (hf_hub_download("rhasspy/piper-voices", VOICES[self._name] + end) for end in ("", ".json"))
        return PiperVoice(session=_session(model), config=PiperConfig.from_dict(json.loads(Path(config).read_bytes())))


@cache
def _kokoro() -> tuple[Any, Any]:
    from huggingface_hub import hf_hub_download
    from kokoro_onnx.tokenizer import Tokenizer

    return _session(hf_hub_download("onnx-community/Kokoro-82M-v1.0-ONNX", "onnx/model.onnx")), Tokenizer()


def _session(model: str) -> Any:
    import onnxruntime

    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    return onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])
