"""Forced alignment, and the words and phones that can be read off one. An alignment is a state name a frame."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from engine.readings.phones import PHONES, Reading
from engine.search.graph import Graph
from engine.search.viterbi import best_path
from engine.units.demisyllables import NEIGHBOURS, PAUSE, SILENCE_NAME, SILENT_MONOPHONE, state_names
from engine.units.tying import NAMES_PER_MONOPHONE, Tying

_BEAMS = 120.0, 1000.0


def align(named_graph: Graph, tying: Tying, score: Callable[[np.ndarray], np.ndarray]) -> np.ndarray | None:
    """`score` gives the frames' log likelihoods for the tied states that it is asked for."""
    needed, columns = np.unique(tying.states[named_graph.states], return_inverse=True)
    graph, scores = replace(named_graph, states=columns.astype(np.int32)), np.ascontiguousarray(score(needed))
    for beam in _BEAMS:
        if (path := best_path(graph, scores, beam)) is not None:
            return named_graph.states[path]
    return None


def even_alignment(words: Sequence[Sequence[Reading]], loudness: np.ndarray) -> np.ndarray:
    """The flat start: the states share the loud part of the recording equally."""
    loud = np.flatnonzero(loudness > (2 * loudness.max() + loudness.min()) / 3 - 1)
    states = np.array([name for readings in words for name in state_names(readings[0])])
    names = np.full(len(loudness), SILENCE_NAME, np.int32)
    length = loud[-1] + 1 - loud[0]
    names[loud[0] : loud[-1] + 1] = states[np.arange(length) * len(states) // length]
    return names


def left_of(names: np.ndarray) -> np.ndarray:
    return names // NEIGHBOURS % NEIGHBOURS


def right_of(names: np.ndarray) -> np.ndarray:
    return names % NEIGHBOURS


def monophones_of(names: np.ndarray) -> np.ndarray:
    return names // NAMES_PER_MONOPHONE


def phone_starts(names: np.ndarray) -> np.ndarray:
    monophones = monophones_of(names)
    return np.flatnonzero((np.diff(names, prepend=-1) != 0) & (monophones % 2 == 0) & (monophones != SILENT_MONOPHONE))


def word_spans(names: np.ndarray) -> np.ndarray:
    """A row (first frame, frame after the last) for each word."""
    starts = phone_starts(names)
    ends = (np.diff(names, append=-1) != 0) & (monophones_of(names) % 2 == 1) & (right_of(names) >= PAUSE)
    return np.stack([starts[left_of(names[starts]) >= PAUSE], np.flatnonzero(ends) + 1], axis=1)


def spoken_reading(names: np.ndarray) -> Reading:
    return tuple(PHONES[monophone // 2] for monophone in monophones_of(names[phone_starts(names)]))
