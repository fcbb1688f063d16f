"""Processor time on `talk`, beside PocketSphinx with the same phrases on the same audio, and split by stage."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as the command line sets it; it must come before numpy

import argparse
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np
import soxr

from app.audio.files import Resampler
from engine.frontend import RATE
from engine.readings.pronouncer import Pronouncer
from engine.recognizer import Recognizer
from engine.vocabulary import SCORERS, Phrase
from tests.benchmarks.sets import clips, phrases_of

_THEIR_RATE = 16000
_STAGES = {
    "resampling": ["app.audio.files.Resampler.convert"],
    "endpointer": ["engine.frontend.endpointer.power_spectra", "engine.frontend.activity.follow"],
    "scorer": ["engine.scorer.scorers.GaussianScorer.scores", "engine.scorer.scorers.NeuralScorer.scores"],
    "search": ["engine.search.phrases.PhraseSearch.find"],
    "confidence": ["engine.interpretation.judge.gather"],
}


@contextmanager
def _timed_stages() -> Iterator[Counter]:
    from pkgutil import resolve_name

    spent: Counter = Counter()

    def timed(stage: str, function: Callable) -> Callable:
        def run(*arguments: Any) -> Any:
            start, result = time.process_time(), function(*arguments)
            spent[stage] += time.process_time() - start  # type: ignore[assignment]
            return result

        return run

    with ExitStack() as patches:
        for stage, names in _STAGES.items():
            for name in names:
                patches.enter_context(mock.patch(name, timed(stage, resolve_name(name))))
        yield spent


def _demivox(audio: np.ndarray, phrases: Sequence[Phrase], scorer: str) -> tuple[float, Counter]:
    Recognizer(phrases[:1], scorer).warm_up()
    with _timed_stages() as spent:
        start, recognizer, resampler = time.process_time(), Recognizer(phrases, scorer), Resampler(_THEIR_RATE)
        for at in range(0, len(audio), 10 * _THEIR_RATE):
            recognizer.feed(resampler.convert(audio[at : at + 10 * _THEIR_RATE]))
        recognizer.finish()
        return time.process_time() - start, spent


def _pocketsphinx(audio: np.ndarray, phrases: Sequence[Phrase]) -> float:
    from pocketsphinx import Decoder, Endpointer

    pcm = (np.clip(audio, -1, 1) * 32767).astype(np.int16).tobytes()
    start, decoder, endpointer = time.process_time(), Decoder(lm=None, loglevel="FATAL"), Endpointer()
    for word in {word for phrase in phrases for word in phrase.text.split() if not decoder.lookup_word(word)}:
        decoder.add_word(word, " ".join(Pronouncer().readings(word)[0]))
    decoder.add_jsgf_string("talk", f"#JSGF V1.0; grammar g; public <c> = {' | '.join(p.text for p in phrases)};")
    decoder.activate_search("talk")
    for at in range(0, len(pcm) - endpointer.frame_bytes, endpointer.frame_bytes):
        was_speaking, speech = endpointer.in_speech, endpointer.process(pcm[at : at + endpointer.frame_bytes])
        if speech is not None:
            if not was_speaking:
                decoder.start_utt()
            decoder.process_raw(speech)
            if not endpointer.in_speech:
                decoder.end_utt()
                decoder.hyp()
    return time.process_time() - start


def _ten_times(phrases: Sequence[Phrase]) -> list[Phrase]:
    words, pronouncer = sorted({word for phrase in phrases for word in phrase.text.split()}), Pronouncer()
    pairs = np.random.default_rng(0).choice(len(words) ** 2, 9 * len(phrases), replace=False)
    return [*phrases, *(pronouncer.phrase(f"{words[pair // len(words)]} {words[pair % len(words)]}") for pair in pairs)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bench", type=Path, help="the folder of test sets")
    parser.add_argument("--alone", action="store_true", help="leave PocketSphinx out")
    options = parser.parse_args()
    phrases = phrases_of(options.bench / "talk")
    audio = soxr.resample(np.concatenate([clip for _, clip in clips(options.bench / "talk")]), RATE, _THEIR_RATE)
    percent = 100 * _THEIR_RATE / len(audio)
    theirs = float("nan") if options.alone else _pocketsphinx(audio, phrases)
    print(f"{len(audio) / _THEIR_RATE / 60:.0f} minutes; in per cent of one core. PocketSphinx: {theirs * percent:.3f}")
    for scorer in SCORERS:
        (ours, spent), (large, _) = _demivox(audio, phrases, scorer), _demivox(audio, _ten_times(phrases), scorer)
        print(
            f"{scorer}: {ours * percent:.3f}, {theirs / ours:.1f} times less; 2,500 phrases: {large / ours:.1f} times"
        )
        print("  " + ", ".join(f"{stage} {spent[stage] * percent:.3f}" for stage in _STAGES))


if __name__ == "__main__":
    main()
