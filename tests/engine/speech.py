"""The test recordings, and ways to play them to the engine."""

from functools import cache
from pathlib import Path

import numpy as np

from app.audio.files import read_audio
from engine.frontend import RATE
from engine.readings.pronouncer import Pronouncer
from engine.vocabulary import Phrase

FOLDER = Path(__file__).parents[1] / "speech"
COMMANDS = "back space", "close tab", "go to sleep", "left click", "list files", "mouse grid", "page up", "new tab"
COMMANDS += "press enter", "scratch that", "spelling mode", "switch window", "what can i say"


@cache
def said(name):
    return read_audio(FOLDER / f"{name.replace(' ', '-')}.flac")


def phrases(*texts, **flags):
    pronouncer = Pronouncer()
    return [Phrase(text, pronouncer.phrase(text).words, **flags) for text in texts]


def hiss(seconds, level=1e-3, seed=0):
    return (level * np.random.default_rng(seed).standard_normal(round(seconds * RATE))).astype(np.float32)


def held_hiss(seconds, peak=4500, seed=0):
    """As "sss" is; "shh" has its peak near 3,000 Hz."""
    count = round(seconds * RATE)
    shape = 1 / (1 + ((np.fft.rfftfreq(count, 1 / RATE) - peak) / 900) ** 2)
    sound = np.fft.irfft(np.fft.rfft(hiss(seconds, 1, seed)) * shape, count)
    return (0.04 * sound / sound.std() * np.minimum(np.arange(count) / (0.04 * RATE), 1)).astype(np.float32)


def in_a_room(*sounds, level=1e-3):
    """The sounds one after another, a second apart, over steady noise."""
    gap = np.zeros(RATE, np.float32)
    stream = np.concatenate([part for sound in sounds for part in (gap, sound)] + [gap])
    return stream + hiss(len(stream) / RATE, level)


def heard(engine, samples, chunk=None):
    chunk = chunk or len(samples)
    results = [result for at in range(0, len(samples), chunk) for result in engine.feed(samples[at : at + chunk])]
    return results + engine.finish()


def acted(engine, samples):
    return [r.phrase for utterance in heard(engine, samples) for r in utterance.recognitions if r.accepted]
