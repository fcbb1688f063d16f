"""What the recogniser is asked to listen for, and what it answers."""

from dataclasses import dataclass, field

import numpy as np

from engine.readings.phones import Reading

SCORERS = ("neural", "tree", "flat")
DEFAULT_SCORER = "neural"


@dataclass(frozen=True)
class Phrase:
    """Something that can be said. A taught sound has the text `<name>` and no words."""

    text: str
    words: tuple[tuple[Reading, ...], ...]  # for each word, every way to say it
    chains: bool = False  # may be said in one breath with other phrases that chain
    follows: bool = False  # a count such as "five times": heard only straight after a phrase that chains


def sound_alike(one: Phrase, other: Phrase) -> bool:
    """Whether there is a way of saying the one that is also a way of saying the other."""
    return len(one.words) == len(other.words) and all(
        set(a) & set(b) for a, b in zip(one.words, other.words, strict=True)
    )


@dataclass(frozen=True)
class Recognition:
    """The best phrase for a stretch of speech. Times are seconds from the start of the stream."""

    start: float
    end: float
    phrase: str
    confidence: float
    accepted: bool


@dataclass(frozen=True)
class Utterance:
    """All that was said between two pauses: one phrase or a chain, accepted whole or not at all."""

    start: float
    end: float
    recognitions: tuple[Recognition, ...]  # empty only when no phrase could be fitted at all
    accepted: bool
    reason: str  # why it was rejected, in words for the user; empty when accepted
    samples: np.ndarray = field(repr=False, compare=False)  # float32 at 11,025 Hz, with the pause around it


@dataclass(frozen=True)
class Transcription:
    """The phones of one utterance."""

    start: float
    end: float
    phones: Reading
