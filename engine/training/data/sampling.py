"""Which pieces of the corpus the network hears, and how often."""

import itertools
from collections import Counter
from collections.abc import Iterator

import numpy as np

from engine.training.data.augmentation import HARSH, Augmenter, Piece
from engine.training.data.corpus import Aligned, Corpus, Recording

_CUT_SHARE = 0.68
_NOISE_SHARE = 0.1
_SPELLING_WEIGHT = 4  # people spell a great deal by voice, and books hardly at all
_ALONE_WEIGHT = 3  # words that were really said alone are the most like commands
_RARE_EDGE_SHARE, _MOST_REPEATS = 0.008, 4


def endless_pieces(corpus: Corpus, aligned: Aligned, rng: np.random.Generator) -> Iterator[Piece]:
    augmenter = Augmenter(corpus, HARSH, rng)
    edges = Counter(edge for recording, _ in aligned for word in recording.readings for edge in _edges(word[0]))
    wanted = _RARE_EDGE_SHARE * edges.total() / 2
    epoch = [pair for pair in aligned for _ in range(times_an_epoch(pair[0]))]
    for index in itertools.chain.from_iterable(rng.permutation(len(epoch)) for _ in itertools.count()):
        recording, names = epoch[index]
        if rng.random() < recording.weight**1.5:
            yield from augmenter.pieces(recording, names, _CUT_SHARE)
            # Few words end as "tab" or begin as "zoom" do, so those are heard again, each time in another room.
            for position, word in enumerate(recording.readings):
                repeats = min(_MOST_REPEATS, wanted / min(edges[edge] for edge in _edges(word[0])) - 0.5)
                for _ in range(int(repeats + rng.random())):
                    yield from augmenter.runs(recording, names, [range(position, position + 1)])
        if rng.random() < _NOISE_SHARE:
            yield augmenter.noise_alone()


def _edges(reading: tuple[str, ...]) -> tuple[str, str]:
    return f"#{reading[0]}", f"{reading[-1]}#"


def times_an_epoch(recording: Recording) -> int:
    if sum(len(word.rstrip(".")) == 1 for word in recording.words) > len(recording.words) / 2:
        return _SPELLING_WEIGHT
    return _ALONE_WEIGHT if len(recording.words) <= 2 and recording.weight == 1 else 1
