"""Takes made ready to learn from: cut out, and aligned with their words."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.frontend.endpointer import Segment
from engine.frontend.takes import loudest_segment
from engine.scorer.scorers import Scorer
from engine.search.graph import transcript_graph
from engine.search.viterbi import best_path
from engine.units.accents import with_accents
from engine.vocabulary import Phrase
from engine.voice.profile import Take


@dataclass(frozen=True, eq=False)
class Example:
    take: Take
    segment: Segment
    states: np.ndarray

    @property
    def phrase(self) -> Phrase:
        return self.take.phrase


def examples_of(takes: Sequence[Take], scorer: Scorer) -> list[Example]:
    """Sounds, and takes that are silent or too short for their words, give none."""
    examples = []
    for take in takes:
        if take.phrase.words and (segment := loudest_segment(take.samples)):
            graph = transcript_graph(with_accents(take.phrase.words), scorer.tying.states)
            if (path := best_path(graph, scorer.scores(segment.power, segment.noise))) is not None:
                examples.append(Example(take, segment, graph.states[path]))
    return examples
