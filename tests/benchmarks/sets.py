"""Test sets: folders with `dictionary.txt`, `test.tsv` and perhaps `enroll.tsv`, beside one `noise.opus`."""

import csv
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

import numpy as np

from app.audio.files import read_audio
from engine.dictionary.syntax.parser import load_dictionary
from engine.frontend import RATE
from engine.frontend.endpointer import Segment
from engine.frontend.takes import loudest_segment
from engine.vocabulary import Phrase

_LEVEL = 0.04
_PAUSE = RATE * 6 // 10


def phrases_of(folder: Path) -> list[Phrase]:
    return [entry.phrase for entry in load_dictionary(folder / "dictionary.txt").entries]


def clips(folder: Path, table: str = "test", snr: float = 35, every: int = 1) -> list[tuple[str, np.ndarray]]:
    """Each text with its clip: at a speaking level, between pauses, in noise that runs on from clip to clip."""
    with (folder / f"{table}.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))[::every]
    said = ((row["text"], read_audio(folder / row["audio"]), (_PAUSE, _PAUSE)) for row in rows)
    return staged(said, _noise(folder.parent), snr)


def staged(
    said: Iterable[tuple[str, np.ndarray, tuple[int, int]]], noise: np.ndarray, snr: float
) -> list[tuple[str, np.ndarray]]:
    """From each text, its speech, and the samples of pause before and after it. The noise has unit power."""
    texts_and_clips, position = [], 0
    for text, speech, pauses in said:
        power = np.square(speech[: len(speech) // 220 * 220]).reshape(-1, 220).mean(axis=1)
        padded = np.pad(speech / np.sqrt(power[power >= power.max() / 100].mean() + 1e-18), pauses)
        bed = noise.take(np.arange(position, position := position + len(padded)), mode="wrap")
        texts_and_clips.append((text, (_LEVEL * (padded + 10 ** (-snr / 20) * bed)).astype(np.float32)))
    return texts_and_clips


def segments(folder: Path, table: str = "test", snr: float = 35) -> list[tuple[str, Segment]]:
    return [(text, segment) for text, clip in clips(folder, table, snr) if (segment := loudest_segment(clip))]


def equal_error(right: Sequence[float], foreign: Sequence[float]) -> float:
    thresholds = np.sort([*right, *foreign])
    missed = np.searchsorted(np.sort(right), thresholds) / len(right)
    return float(100 * np.maximum(missed, 1 - np.searchsorted(np.sort(foreign), thresholds) / len(foreign)).min())


@cache
def _noise(bench: Path) -> np.ndarray:
    noise = read_audio(bench / "noise.opus")
    return noise / noise.std()
