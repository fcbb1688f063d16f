"""Finds where a phrase may lie inside running speech: where its path (P1) comes near the free phone loop's (P2)."""

import numpy as np

from engine.search.graph import AFTER_WORD, START, GraphBuilder
from engine.search.phone_loop import Background
from engine.search.phrases import WIDEST_MARGIN, Candidate
from engine.search.viterbi import best_path
from engine.units.accents import with_accents
from engine.units.tying import Tying
from engine.vocabulary import Phrase

_ALLOWANCE = 7.0  # how far P1 may fall under P2, for each phone, before a place is not worth a closer look
_BEAM = 60.0


def with_background(scores: np.ndarray, background: Background, tying: Tying) -> np.ndarray:
    """The first head's scores, and P2 in the column after them."""
    return np.column_stack([scores[:, : tying.count], background.scores])


class KeywordSearch:
    """A loop of background and keyword. The best path takes the keyword wherever P1 − P2 passes the allowance."""

    def __init__(self, phrase: Phrase, tying: Tying) -> None:
        self.phrase, self._background = phrase, tying.count
        self._allowance = _ALLOWANCE * sum(len(readings[0]) for readings in phrase.words)
        builder = GraphBuilder(tying.states)
        anything = builder.node((START, AFTER_WORD), self._background)
        paused, joined = builder.words(with_accents(phrase.words), (anything,), (anything,), 0, open_end=True)
        builder.link((*paused, *joined), AFTER_WORD, self._allowance)
        self._graph = builder.build([anything])

    def candidates(self, scores: np.ndarray) -> list[Candidate]:
        """`scores` come from `with_background`."""
        path = best_path(self._graph, scores, _BEAM + self._allowance)
        if path is None:
            return []
        states = self._graph.states[path]
        spans = np.flatnonzero(np.diff(states != self._background, prepend=False, append=False)).reshape(-1, 2)
        return [Candidate(self.phrase, int(first), states[first:last], WIDEST_MARGIN) for first, last in spans]
