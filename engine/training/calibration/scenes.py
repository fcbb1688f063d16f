"""Recordings made up from the held-out speakers, as a microphone would give them: commands, pauses and a room."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from engine.frontend import HOP, RATE
from engine.training.data.alignment import phone_starts, word_spans
from engine.training.data.augmentation import excerpt
from engine.training.data.backgrounds import Kind, at_speed, backgrounds, in_room, room_response
from engine.training.data.corpus import Aligned, Corpus, Recording
from engine.vocabulary import Phrase

_PAUSES = np.array([8, 8])  # frames of a recording's own pause that stay with its words
_SLOWEST_PHONE = 5.5  # frames: a word that was said faster than this is too slurred to pass for a command
_UTTERANCES_A_SCENE = 8
_MOST_A_SPEAKER = 40  # runs cut from sentences
_LEVEL = 0.04


@dataclass(frozen=True)
class Setting:
    kinds: tuple[Kind, ...]
    snr: tuple[float, float]  # decibels


QUIET = Setting((Kind.NOISE, Kind.BABBLE, Kind.HISS), (25, 50))
LOUD = Setting((Kind.NOISE, Kind.BABBLE), (6, 25))
TALK = Setting((Kind.TALK,), (12, 30))
MUSIC = Setting((Kind.MUSIC,), (10, 28))
EVERYDAY = QUIET, LOUD, QUIET, TALK, LOUD, MUSIC, QUIET, LOUD, TALK


@dataclass(frozen=True)
class Said:
    start: int  # frames
    end: int
    phrases: tuple[Phrase, ...]


@dataclass(frozen=True, eq=False)
class Scene:
    samples: np.ndarray
    said: tuple[Said, ...]  # none where nothing is meant for the computer


@dataclass(frozen=True, eq=False)
class Run:
    """Some words of a recording."""

    recording: Recording
    names: np.ndarray
    words: range
    chained: bool

    @property
    def is_whole(self) -> bool:
        return len(self.words) == len(self.recording.words)

    @property
    def phrases(self) -> tuple[Phrase, ...]:
        parts = [slice(w, w + 1) for w in self.words] if self.chained else [slice(self.words.start, self.words.stop)]
        return tuple(Phrase(" ".join(self.recording.words[p]), self.recording.readings[p], self.chained) for p in parts)


class SceneMaker:
    def __init__(self, corpus: Corpus, held_out: Aligned, rng: np.random.Generator) -> None:
        self._corpus, self._rng = corpus, rng
        self._held_out = sorted(held_out, key=lambda pair: pair[0].speaker)
        # The models have heard the corpus's noises, so here they are played backwards.
        unheard = replace(corpus, noises=[n[::-1] for n in corpus.noises], music=[m[::-1] for m in corpus.music])
        self._backgrounds = backgrounds(unheard, [recording for recording, _ in held_out], rng)

    def commands(self) -> list[Run]:
        """Words that were said alone, and clearly said runs of one to three words, speaker by speaker."""
        return list(self._runs([1, 1, 1, 1, 2, 2, 3], chained=False))

    def chains(self) -> list[Run]:
        return [run for run in self._runs([2, 3, 4, 5, 7], chained=True) if len(run.words) > 1]

    def clauses(self) -> list[Run]:
        return [run for run in self._runs([2, 3, 4, 6, 8, 10, 12], chained=True) if len(run.words) > 1]

    def sentences(self) -> list[Run]:
        return [Run(r, names, range(len(r.words)), chained=True) for r, names in self._held_out if len(r.words) > 3]

    def scenes(self, runs: Sequence[Run], settings: Sequence[Setting], gaps: tuple[float, float]) -> Iterator[Scene]:
        """A few runs to a scene, `gaps` seconds apart."""
        for first in range(0, len(runs), _UTTERANCES_A_SCENE):
            pieces, said = [self._gap((0.6, 4))], []
            room = room_response(self._corpus, (-20, 0), self._rng) if self._corpus.rooms else None
            reverberant, speed = room is not None and self._rng.random() < 0.2, self._rng.uniform(0.84, 1.06)
            for run in runs[first : first + _UTTERANCES_A_SCENE]:
                speech = excerpt(run.recording.samples(), run.names, word_spans(run.names), run.words, _PAUSES)[0]
                speech = at_speed(speech, speed) if run.recording.main_speaker else speech
                speech = in_room(speech, room) if reverberant and room is not None else speech
                start = sum(map(len, pieces)) // HOP
                said.append(Said(start + _PAUSES[0], start + len(speech) // HOP - _PAUSES[1], run.phrases))
                pieces += [speech * self._rng.uniform(0.8, 1.25) / _speaking_level(speech), self._gap(gaps)]
            setting = settings[int(self._rng.integers(len(settings)))]
            yield Scene(self._over(np.concatenate(pieces), setting), tuple(said))

    def sounds(self, count: int) -> Iterator[Scene]:
        """Noises and music that start and stop in a quiet room."""
        for _ in range(count):
            pieces = []
            for _ in range(_UTTERANCES_A_SCENE):
                kind = Kind.MUSIC if self._rng.random() < 0.4 else Kind.NOISE
                sound = self._background(kind, int(RATE * self._rng.uniform(0.2, 1.5)))
                pieces += [self._gap((0.6, 1)), sound * np.hanning(len(sound)) ** self._rng.uniform(0, 3)]
            yield Scene(self._over(np.concatenate(pieces), QUIET), ())

    def _gap(self, seconds: tuple[float, float]) -> np.ndarray:
        return np.zeros(int(RATE * self._rng.uniform(*seconds)), np.float32)

    def _over(self, speech: np.ndarray, setting: Setting) -> np.ndarray:
        room = self._background(setting.kinds[self._rng.integers(len(setting.kinds))], len(speech))
        room = room * 10 ** (-self._rng.uniform(*setting.snr) / 20) + 1e-3 * self._background(Kind.HISS, len(speech))
        return (_LEVEL * (speech + room)).astype(np.float32)

    def _background(self, kind: Kind, length: int) -> np.ndarray:
        """Of unit power."""
        sources = self._backgrounds[kind]
        parts: list[np.ndarray] = []
        while not parts or (kind is Kind.TALK and sum(map(len, parts)) < length):
            source = sources[self._rng.integers(len(sources))]
            parts.append(source / (source.std() + 1e-9))
        sound = np.concatenate(parts)
        sound = sound.take(np.arange(length) + self._rng.integers(len(sound)), mode="wrap")
        return sound / (sound.std() + 1e-9)

    def _runs(self, sizes: Sequence[int], chained: bool) -> Iterator[Run]:
        for speaker, own in groupby(self._held_out, key=lambda pair: pair[0].speaker):
            runs = [
                Run(r, names, words, chained) for r, names in own for words in self._clear(r, names, sizes, chained)
            ]
            most = _MOST_A_SPEAKER if speaker and runs and not runs[0].recording.main_speaker else len(runs)
            yield from (runs[i] for i in self._rng.permutation(len(runs))[:most])

    def _clear(self, recording: Recording, names: np.ndarray, sizes: Sequence[int], chained: bool) -> Iterator[range]:
        spans, first = word_spans(names), 0
        if len(spans) <= 2 and not chained:
            if self._rng.random() < recording.weight**0.5:
                yield range(len(spans))
            return
        while first < len(spans):
            words = range(first, min(first + int(self._rng.choice(sizes)), len(spans)))
            frames, first = np.diff(spans[words]).sum(), words.stop
            phones = len(phone_starts(names[spans[words[0], 0] : spans[words[-1], 1]]))
            longest_gap = (spans[words][1:, 0] - spans[words][:-1, 1]).max(initial=0)
            if frames >= max(22, _SLOWEST_PHONE * phones) and longest_gap < (12 if chained else 8):
                yield words


def _speaking_level(speech: np.ndarray) -> float:
    power = np.square(speech[: len(speech) // HOP * HOP]).reshape(-1, HOP).mean(axis=1)
    return float(np.sqrt(power[power >= power.max() / 100].mean())) + 1e-9
