"""Gives a text to the recordings of `untranscribed.tsv`, with the dictation model."""

import re
from collections.abc import Callable
from pathlib import Path

import numpy as np
from tqdm import tqdm

from engine.readings.lexicon import Lexicon
from engine.training.data.corpus import ReadAudio, Recording, decoded, read_rows, span

FILE_NAME = "untranscribed.tsv"
_FEWEST_WORDS = 3

Transcribe = Callable[[np.ndarray], str]


def labelled_recordings(
    table: Path, labels: Path, cache: Path, read_audio: ReadAudio, transcribe: Transcribe
) -> list[Recording]:
    """Those whose words are all in the lexicon. Each text is added to `labels` as it comes, so a run can carry on."""
    rows, texts, lexicon = read_rows(table, needs_text=False), _stored(labels), Lexicon.load()
    audio = {name: decoded(table.parent / name, cache, read_audio) for name in {row["audio"] for row in rows.values()}}
    recordings = []
    labels.parent.mkdir(parents=True, exist_ok=True)
    with labels.open("a", encoding="utf-8") as file:
        for line, row in tqdm(rows.items(), "labelling", disable=None):
            pcm = span(audio[row["audio"]], row, f"{table}:{line}")
            if line not in texts:
                texts[line] = " ".join(transcribe(pcm.astype(np.float32) / 32768).split())
                print(line, texts[line], sep="\t", file=file, flush=True)
            words = tuple(re.findall(r"\w+(?:'\w+)?", texts[line].lower()))
            readings = tuple(map(lexicon.get, words))
            if len(words) >= _FEWEST_WORDS and all(readings):
                recordings.append(Recording(pcm, words, readings, model_labelled=True))
    return recordings


def _stored(labels: Path) -> dict[int, str]:
    lines = labels.read_text(encoding="utf-8").splitlines() if labels.exists() else []
    return {int(number): text for number, _, text in (line.partition("\t") for line in lines)}
