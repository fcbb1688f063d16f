"""What a room puts under the speech: noise, babble, music, or one other person talking."""

from collections.abc import Sequence
from enum import Enum

import numpy as np
import soxr
from scipy.signal import fftconvolve

from engine.frontend import RATE
from engine.training.data.corpus import Corpus, Recording

_ROOM_SAMPLES = RATE * 2 // 5
_NOISE_SPEEDS = 0.75, 1.0, 1.3
_MUSIC_SPEEDS = 0.6, 0.8, 1.0, 1.25, 1.6
_BABBLE_TALKERS = 4, 4, 6, 6, 8, 8, 12, 16
_TUNES, _TALKERS = 24, 200
_SENTENCE_WORDS = 6


class Kind(Enum):
    NOISE = "noise"
    HISS = "hiss"
    BABBLE = "babble"
    MUSIC = "music"
    TALK = "talk"


def backgrounds(corpus: Corpus, talkers: Sequence[Recording], rng: np.random.Generator) -> dict[Kind, list[np.ndarray]]:
    """Samples of each kind. A corpus has little music, so it is played at other speeds, and more is made up."""
    sentences = [talker for talker in talkers if len(talker.words) >= _SENTENCE_WORDS] or talkers
    hiss = [rng.standard_normal(20 * RATE, np.float32)]
    noises = [at_speed(_long_enough(noise), speed) for noise in corpus.noises for speed in _NOISE_SPEEDS]
    music = [at_speed(_long_enough(piece), speed) for piece in corpus.music for speed in _MUSIC_SPEEDS]
    talk = [sentences[i].samples() for i in rng.permutation(len(sentences))[:_TALKERS]]
    return {
        Kind.NOISE: noises or hiss,
        Kind.HISS: hiss,
        Kind.BABBLE: [_maybe_far(_babble(sentences, count, rng), corpus, rng) for count in _BABBLE_TALKERS],
        Kind.MUSIC: music + [_maybe_far(_tune(rng), corpus, rng) for _ in range(_TUNES if music else 2)],
        Kind.TALK: [_maybe_far(samples, corpus, rng) for samples in talk],
    }


def room_response(corpus: Corpus, echo: tuple[float, float], rng: np.random.Generator) -> np.ndarray:
    """`echo` is the range of its strength, in decibels against the direct sound."""
    room = corpus.rooms[rng.integers(len(corpus.rooms))]
    room = room[max(0, np.abs(room).argmax() - 8) :][:_ROOM_SAMPLES].copy()
    room[30:] *= 10 ** (rng.uniform(*echo) / 20) * np.linalg.norm(room[:30]) / (np.linalg.norm(room[30:]) + 1e-9)
    return room / np.abs(room).max()


def in_room(samples: np.ndarray, room: np.ndarray) -> np.ndarray:
    return fftconvolve(samples, room)[: len(samples)]


def _maybe_far(samples: np.ndarray, corpus: Corpus, rng: np.random.Generator) -> np.ndarray:
    return in_room(samples, room_response(corpus, (-6, 8), rng)) if corpus.rooms and rng.random() < 0.5 else samples


def at_speed(samples: np.ndarray, speed: float) -> np.ndarray:
    return samples if speed == 1 else soxr.resample(samples, RATE * speed, RATE, "LQ")


def _long_enough(samples: np.ndarray) -> np.ndarray:
    return np.resize(samples, max(len(samples), 2 * RATE))


def _babble(sentences: Sequence[Recording], talkers: int, rng: np.random.Generator) -> np.ndarray:
    total = np.zeros(30 * RATE, np.float32)
    for _ in range(talkers):
        chosen = [sentences[i].samples() for i in rng.integers(len(sentences), size=8)]
        total += np.resize(np.concatenate([part / (part.std() + 1e-6) for part in chosen]), len(total))
    return total


def _tune(rng: np.random.Generator) -> np.ndarray:
    """Fifteen seconds of a few instruments playing at random to one beat."""
    total, beat = np.zeros(15 * RATE, np.float32), rng.uniform(0.12, 0.3)
    for _ in range(rng.integers(2, 6)):
        lowest, held, loudness = 55 * 2 ** rng.uniform(0, 3.5), int(rng.choice([1, 1, 2, 4, 8])), rng.uniform(0.3, 1)
        harmonics = rng.random(16) / np.arange(1, 17) ** rng.uniform(0.5, 2.5)
        time = np.arange(int(RATE * beat * held * rng.uniform(0.9, 2))) / RATE
        shape = np.minimum(1, time / 10 ** rng.uniform(-2.7, -1)) * np.exp(-time * rng.uniform(0, 6) / time[-1])
        shape *= np.minimum(1, time[::-1] / 0.02)
        phase = 2 * np.pi * (time + rng.choice([0, 0, 4e-4]) * np.sin(35 * time))  # with vibrato, at times
        if rng.random() < 0.2:
            drum = np.convolve(rng.standard_normal(len(time)), np.ones(rng.choice([1, 3, 12])), "same")
            notes = [drum / drum.std() * np.exp(-time * rng.uniform(15, 50))]
        else:
            pitches = lowest * 2 ** (rng.choice(19, 7) / 12)
            partials = [pitch * np.arange(1, 17) for pitch in pitches]
            notes = [shape * ((harmonics * (f < RATE / 2)) @ np.sin(np.outer(f, phase))) for f in partials]
        for start in range(0, len(total), int(RATE * beat * held)):
            is_rest, note = rng.random() >= 0.8, notes[rng.integers(len(notes))]
            if not is_rest:
                total[start : start + len(note)] += loudness * note[: len(total) - start]
    return total
