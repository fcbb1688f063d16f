"""Writes down one sentence. Only the engine's process imports this."""

import os
import zlib
from collections.abc import Sequence
from functools import cache
from pathlib import Path

import ctranslate2
import numpy as np
import soxr

from app.dictation.tokens import Tokens
from engine.errors import DemivoxError
from engine.frontend import RATE
from engine.scorer.encoder import equal_area_filters, whisper_band_edges

_RATE, _WINDOW, _HOP = 16_000, 400, 160
# It was trained on 30 s, but does as well in a third of the time with less, as long as some silence follows.
_LEAST_SECONDS, _SILENCE_SECONDS, _MOST_SECONDS = 10, 3, 30
_TOKENS_A_SECOND, _MOST_HINT_TOKENS = 12, 150
_DOUBTFUL, _INVENTED, _NO_SPEECH, _REPETITIVE = -0.7, -1.2, 0.6, 2.0  # log probability a token; chance; compression
_BEAM, _MOST_THREADS = 3, 4


class Whisper:
    def __init__(self, folder: Path) -> None:
        threads = min(os.cpu_count() or 1, _MOST_THREADS)
        self._model = ctranslate2.models.Whisper(str(folder), compute_type="int8", intra_threads=threads)
        self._tokens = Tokens(folder)

    def transcribe(self, samples: np.ndarray, language: str, words: Sequence[str]) -> str:
        """`words` are names that may come. Empty where it hears no speech."""
        speech = soxr.resample(samples, RATE, _RATE)[: _MOST_SECONDS * _RATE]
        speech *= 0.5 / max(float(np.abs(speech).max(initial=0)), 1e-4)
        seconds, prompt = len(speech) / _RATE, self._prompt(language, words)
        for padded in dict.fromkeys(
            (min(max(_LEAST_SECONDS, int(seconds) + _SILENCE_SECONDS), _MOST_SECONDS), _MOST_SECONDS)
        ):
            features = ctranslate2.StorageView.from_array(_log_mel(speech, padded, self._model.n_mels)[None])
            most = 2 * (len(prompt) + round(_TOKENS_A_SECOND * seconds) + 8)  # it takes half of that for the text
            (found,) = self._model.generate(
                features,
                [prompt],
                beam_size=_BEAM,
                max_length=min(most, 448),
                return_scores=True,
                return_no_speech_prob=True,
            )
            text, score = self._tokens.text(found.sequences_ids[0]).strip(), found.scores[0]
            repeats = len(text.encode()) > _REPETITIVE * len(zlib.compress(text.encode())) or _says_it_twice(text)
            if score > _DOUBTFUL and not repeats:
                break
        is_invented = score < _INVENTED or (found.no_speech_prob > _NO_SPEECH and score < _DOUBTFUL)
        return "" if is_invented or len(text.encode()) > _REPETITIVE * len(zlib.compress(text.encode())) + 20 else text

    def _prompt(self, language: str, words: Sequence[str]) -> list[int]:
        task = [f"<|{language}|>", "<|transcribe|>"] if self._model.is_multilingual else []
        numbers = self._tokens.numbers
        if not set(task) <= numbers.keys() or not (task or language == "en"):
            raise DemivoxError(f'this model does not know the language "{language}"')
        start = [numbers[token] for token in ("<|startoftranscript|>", *task, "<|notimestamps|>")]
        hint = self._tokens.of(f" {', '.join(words[-_MOST_HINT_TOKENS:])}.")[-_MOST_HINT_TOKENS:]
        return [numbers["<|startofprev|>"], *hint, *start] if words else start


def _says_it_twice(text: str) -> bool:
    words = "".join(character for character in text.lower() if character.isalnum() or character == " ").split()
    return any(words[:size] == words[size : 2 * size] for size in range(1, len(words) // 2 + 1))


def _log_mel(speech: np.ndarray, seconds: int, bands: int) -> np.ndarray:
    padded = np.pad(speech, (_WINDOW // 2, seconds * _RATE - len(speech) + _WINDOW // 2))
    frames = np.lib.stride_tricks.sliding_window_view(padded, _WINDOW)[::_HOP][:-1]
    power = np.abs(np.fft.rfft(frames * np.hanning(_WINDOW + 1)[:-1].astype(np.float32))) ** 2
    levels = np.log10(np.maximum(_mel_filters(bands) @ power.T, 1e-10))
    return np.ascontiguousarray((np.maximum(levels, levels.max() - 8) + 4) / 4, np.float32)


@cache
def _mel_filters(bands: int) -> np.ndarray:
    return equal_area_filters(whisper_band_edges(bands), np.fft.rfftfreq(_WINDOW, 1 / _RATE))
