"""Writes down one sentence. Only the engine's process imports this."""

import os
import zlib
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import ctranslate2
import numpy as np
import soxr

from app.dictation.messages import Hints
from app.dictation.tokens import Tokens
from engine.errors import DemivoxError
from engine.frontend import RATE
from engine.scorer.encoder import equal_area_filters, whisper_band_edges

_RATE, _WINDOW, _HOP = 16_000, 400, 160
# Whisper was trained on 30 s. With 10 s it does as well in a third of the time, as long as some silence follows.
_LEAST_SECONDS, _SILENCE_SECONDS, _MOST_SECONDS = 10, 3, 30
_TOKENS_A_SECOND, _MOST_HINT_TOKENS, _MOST_TOKENS_BEFORE = 12, 150, 40
_SHORT_SECONDS = 2.5
_DOUBTFUL_LOG_PROBABILITY, _INVENTED_LOG_PROBABILITY = -0.7, -1.2  # for each token
_NO_SPEECH_PROBABILITY = 0.6
_REPETITIVE_COMPRESSION_RATIO = 2.0
_BEAM, _MOST_THREADS = 3, 4


class _Result(NamedTuple):
    guesses: list[str]
    score: float
    no_speech: float


class Whisper:
    def __init__(self, folder: Path) -> None:
        threads = min(os.cpu_count() or 1, _MOST_THREADS)
        self._model = _on_a_gpu(folder) or ctranslate2.models.Whisper(
            str(folder), compute_type="int8", intra_threads=threads
        )
        self._tokens = Tokens(folder)

    def transcribe(self, samples: np.ndarray, language: str, words: Sequence[str], hints: Hints) -> list[str]:
        """Its guesses, the best first. `words` are names that may come."""
        speech = soxr.resample(samples, RATE, _RATE)[: _MOST_SECONDS * _RATE]
        speech *= 0.5 / max(float(np.abs(speech).max(initial=0)), 1e-4)
        seconds = len(speech) / _RATE
        padded = min(max(_LEAST_SECONDS, int(seconds) + _SILENCE_SECONDS), _MOST_SECONDS)
        result = self._decode(speech, padded, self._prompt(language, words, hints), hints)
        # A word or two always score low, and a second try with 30 s would only be slow.
        is_doubtful = result.score < _DOUBTFUL_LOG_PROBABILITY and seconds > _SHORT_SECONDS
        if (
            not hints.is_rough
            and (_repeats(result.guesses[0]) or is_doubtful)
            and (padded < _MOST_SECONDS or hints.before)
        ):
            result = self._decode(
                speech, _MOST_SECONDS, self._prompt(language, words, hints._replace(before="")), hints
            )
        is_silence = result.no_speech > _NO_SPEECH_PROBABILITY and result.score < _DOUBTFUL_LOG_PROBABILITY
        is_invented = is_silence or result.score < _INVENTED_LOG_PROBABILITY
        return [] if is_invented or _compresses_well(result.guesses[0], 20) else result.guesses

    def _decode(self, speech: np.ndarray, padded: int, prompt: list[int], hints: Hints) -> _Result:
        features = ctranslate2.StorageView.from_array(_log_mel(speech, padded, self._model.n_mels)[None])
        beginning = self._tokens.of(f" {hints.beginning}") if hints.beginning else []
        most = 2 * (len(prompt) + round(_TOKENS_A_SECOND * len(speech) / _RATE) + 8)  # it takes half for the text
        beam = 1 if hints.is_rough else _BEAM
        (found,) = self._model.generate(
            features,
            [prompt + beginning],
            beam_size=beam,
            num_hypotheses=beam,
            max_length=min(most, 448),
            return_scores=True,
            return_no_speech_prob=True,
        )
        guesses = [self._tokens.text(ids[len(beginning) :]).rstrip() for ids in found.sequences_ids]
        return _Result(
            [each if beginning else each.lstrip() for each in guesses], found.scores[0], found.no_speech_prob
        )

    def _prompt(self, language: str, words: Sequence[str], hints: Hints) -> list[int]:
        task = [f"<|{language}|>", "<|transcribe|>"] if self._model.is_multilingual else []
        numbers = self._tokens.numbers
        if not set(task) <= numbers.keys() or not (task or language == "en"):
            raise DemivoxError(f'this model does not know the language "{language}"')
        start = [numbers[token] for token in ("<|startoftranscript|>", *task, "<|notimestamps|>")]
        earlier = self._tokens.of(f" {', '.join(words[-_MOST_HINT_TOKENS:])}.")[-_MOST_HINT_TOKENS:] if words else []
        if hints.before.strip():
            earlier += self._tokens.of(f" {' '.join(hints.before.split())}")[-_MOST_TOKENS_BEFORE:]
        return [numbers["<|startofprev|>"], *earlier, *start] if earlier else start


def _on_a_gpu(folder: Path) -> "ctranslate2.models.Whisper | None":
    """CTranslate2 loads NVIDIA's libraries only at the first sum, so a trial shows whether they are there."""
    if not ctranslate2.get_cuda_device_count():
        return None
    try:
        model = ctranslate2.models.Whisper(str(folder), device="cuda", compute_type="auto")
        model.encode(ctranslate2.StorageView.from_array(_log_mel(np.zeros(_RATE, np.float32), 1, model.n_mels)[None]))
    except (RuntimeError, ValueError):
        return None
    return model


def _repeats(text: str) -> bool:
    return _compresses_well(text) or _says_it_twice(text)


def _compresses_well(text: str, margin: int = 0) -> bool:
    return len(text.encode()) > _REPETITIVE_COMPRESSION_RATIO * len(zlib.compress(text.encode())) + margin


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
