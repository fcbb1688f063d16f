"""A training corpus: a table of utterances, with noises and room responses in folders beside it."""

import csv
import io
import threading
import zlib
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from engine.dictionary.syntax.text import read_text
from engine.errors import DemivoxError
from engine.frontend import RATE
from engine.readings.phones import Reading
from engine.readings.pronouncer import Pronouncer
from engine.training.workers import in_parallel

_HELD_OUT_SHARE = 0.09
_MAIN_SPEAKER_SHARE = 0.1
_COMMON_TEXT = 40  # a text that is said more often than this is weighted down
_SHORTEST_SECONDS = 0.1
_AUDIO_SUFFIXES = {".wav", ".flac", ".ogg", ".opus", ".mp3", ".aiff"}


@dataclass(frozen=True, eq=False)
class Recording:
    pcm: np.ndarray  # 16-bit, mapped from the cache
    words: tuple[str, ...]
    readings: tuple[tuple[Reading, ...], ...]
    speaker: str = ""
    sex: str = ""
    weight: float = 1.0
    held_out: bool = False  # used to calibrate and to measure, never to train
    main_speaker: bool = False  # has so many of the lines that the voice must be varied
    model_labelled: bool = False  # its words are a model's guess

    def samples(self) -> np.ndarray:
        return self.pcm.astype(np.float32) / 32768


Aligned = Sequence[tuple[Recording, np.ndarray]]
ReadAudio = Callable[[Path], np.ndarray]  # gives a whole recording at the engine's rate


@dataclass(frozen=True, eq=False)
class Corpus:
    recordings: list[Recording]
    noises: list[np.ndarray]
    music: list[np.ndarray]
    rooms: list[np.ndarray]


def load_corpus(table: Path, cache: Path, read_audio: ReadAudio) -> Corpus:
    """Each audio file is decoded once, into `cache`."""
    rows, pronouncer = read_rows(table), Pronouncer()
    names = sorted({row["audio"] for row in rows.values()})
    samples = in_parallel(lambda name: decoded(table.parent / name, cache, read_audio), names, "decoding")
    audio = dict(zip(names, samples, strict=True))
    said = Counter(row["text"] for row in rows.values())
    lexicon: dict[str, tuple[Reading, ...]] = {}
    recordings, kept_back, main = [], _kept_back(rows), _main_speakers(rows)
    for line, row in rows.items():
        words, speaker = tuple(row["text"].lower().split()), row["speaker"]
        try:
            lexicon.update({word: pronouncer.readings(word) for word in words if word not in lexicon})
            if not all(lexicon[word] for word in words):
                raise DemivoxError("the text has a word that cannot be read")
        except DemivoxError as error:
            raise DemivoxError(f"{table}:{line}: {error}") from error
        pcm = span(audio[row["audio"]], row, f"{table}:{line}")
        held_out = line in kept_back
        weight = min(1.0, (_COMMON_TEXT / said[row["text"]]) ** 0.5)
        readings, sex = tuple(lexicon[word] for word in words), row.get("sex", "")[:1].upper()
        recordings.append(Recording(pcm, words, readings, speaker, sex, weight, held_out, speaker in main))
    noises = _sounds_in(table.parent / "noise", read_audio)
    rooms = _sounds_in(table.parent / "rooms", read_audio)
    music = [noises.pop(name) for name in list(noises) if name.lower().startswith("music")]
    return Corpus(recordings, list(noises.values()), music, list(rooms.values()))


def _kept_back(rows: dict[int, dict[str, str]]) -> set[int]:
    """The lines of whole speakers, chosen by their names alone. A main speaker gives up some texts instead, and a
    corpus that names too few speakers gives up single lines."""
    main = _main_speakers(rows)
    keys = {line: row["text" if row["speaker"] in main else "speaker"] for line, row in rows.items() if row["speaker"]}
    lines = {line for line, key in keys.items() if zlib.crc32(key.encode()) % 1000 < 1000 * _HELD_OUT_SHARE}
    return lines if 0 < len(lines) < len(rows) / 2 else set(list(rows)[:: round(1 / _HELD_OUT_SHARE)])


def _main_speakers(rows: dict[int, dict[str, str]]) -> set[str]:
    lines = Counter(row["speaker"] for row in rows.values() if row["speaker"])
    return {speaker for speaker, count in lines.items() if count > _MAIN_SPEAKER_SHARE * len(rows)}


def read_rows(table: Path, *, needs_text: bool = True) -> dict[int, dict[str, str]]:
    """By the number of the line."""
    needed = ["audio", "text"] if needs_text else ["audio"]
    reader = csv.reader(io.StringIO(read_text(table), newline=None), delimiter="\t", quoting=csv.QUOTE_NONE)
    lines = [
        (reader.line_num, [cell.strip().strip('"') for cell in cells]) for cells in reader if "".join(cells).strip()
    ]
    header = [name.lower() for name in lines[0][1]] if lines else []
    if not set(needed) <= set(header) or len(lines) < 2:
        names = " and ".join(needed)
        raise DemivoxError(f"{table}:1: expected tab-separated columns named {names}, and rows beneath them")
    rows = {line: {"speaker": ""} | dict(zip(header, cells, strict=False)) for line, cells in lines[1:]}
    for line, row in rows.items():
        if not all(map(row.get, needed)):
            raise DemivoxError(f"{table}:{line}: the row has no audio file or no text")
    return rows


def span(pcm: np.ndarray, row: dict[str, str], place: str) -> np.ndarray:
    """`place` names the row in a message."""
    try:
        start, end = (
            round(float(row[key].replace(",", ".")) * RATE) if row.get(key) else None for key in ("start", "end")
        )
    except (ValueError, OverflowError) as error:
        raise DemivoxError(f"{place}: start and end must be numbers of seconds") from error
    if (start or 0) < 0 or len(pcm[start:end]) < _SHORTEST_SECONDS * RATE:
        raise DemivoxError(f"{place}: start and end select less than {_SHORTEST_SECONDS} s of {row['audio']}")
    return pcm[start:end]


def decoded(path: Path, cache: Path, read_audio: ReadAudio) -> np.ndarray:
    size = path.stat().st_size if path.is_file() else 0
    stored = cache / f"{path.stem}-{zlib.crc32(str(path.resolve()).encode()):08x}-{size}.npy"
    if not stored.exists():
        samples = read_audio(path)
        cache.mkdir(parents=True, exist_ok=True)
        unfinished = stored.with_suffix(f".{threading.get_ident()}.npy")
        np.save(unfinished, (samples * (32000 / max(np.abs(samples).max(), 1e-6))).astype(np.int16))
        unfinished.replace(stored)
    # Mapping keeps a file open, so a corpus of many small files is read instead.
    return np.asarray(np.load(stored, mmap_mode="r" if stored.stat().st_size > 4_000_000 else None))


def _sounds_in(folder: Path, read_audio: ReadAudio) -> dict[str, np.ndarray]:
    return {path.name: read_audio(path) for path in sorted(folder.glob("*")) if path.suffix.lower() in _AUDIO_SUFFIXES}
