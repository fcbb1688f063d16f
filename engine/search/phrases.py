"""Finds the phrase, or the chain of phrases, that fits an utterance best."""

from collections import Counter
from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from os.path import commonprefix
from typing import Any

import numpy as np

from engine.grammar.elements import Replacements
from engine.grammar.matching import Grammar, Labels, labels_of
from engine.grammar.sentences import sentence_count
from engine.search.compiler import Compiler
from engine.search.graph import NO_LABEL
from engine.search.rivals import rival_paths
from engine.search.viterbi import Trellis, search
from engine.units.tying import Tying
from engine.vocabulary import Match, Part, Phrase

BEAM = 70.0
WIDEST_MARGIN = 40.0
_NEAR_RIVAL = 20.0
_MOST_ACTIVE = 600
_MOST_RIVALS = 24
_MANY_SENTENCES = 200
StatesTest = Callable[[np.ndarray], bool]


@dataclass(frozen=True, eq=False)
class Candidate:
    phrase: Phrase  # as it was said, so never a pattern
    first: int  # frame; the candidate's frames take in the silence around it
    states: np.ndarray  # the tied state of each of its frames
    margin: float  # its lead over the nearest words that would mean something else
    choices: int = 1  # how many phrases were active, as far as that matters
    match: Match | None = None
    parts: tuple["Candidate", ...] = ()  # those of a pattern that are judged one by one

    @property
    def frames(self) -> slice:
        return slice(self.first, self.first + len(self.states))


@dataclass(frozen=True, eq=False)
class Found:
    candidates: list[Candidate]  # in the order in which they were said. None fit a sound that is too short.
    score: float = -np.inf
    unfinished: np.ndarray | None = None  # the states of a pattern's beginning that fits better than they do
    unfinished_lead: float = 0.0


def closed_by_silence(scores: np.ndarray, silence: int) -> np.ndarray:
    """With one more frame that only silence fits, so that a word may run to the very end."""
    closed = np.concatenate([scores, np.full((1, scores.shape[1]), -1e4, np.float32)])
    closed[-1, silence] = 0
    return closed


class PhraseSearch:
    def __init__(self, phrases: Sequence[Phrase], tying: Tying, compiler: Compiler | None = None) -> None:
        """Searches that share a compiler share their compiled lists."""
        self.grammar, self._tying, self._compiler = Grammar(phrases), tying, compiler or Compiler(tying)
        self.phrases = self.grammar.phrases
        self._outline = self._compiler.outline(self.grammar.utterance)
        self._choices = _sentences_up_to(_MANY_SENTENCES, self.phrases)
        self._said_alike = Counter(labels_of(phrase.words) for phrase in self.phrases if not phrase.pattern)
        self.lists: Replacements = {}
        self._graph = self._compiler.graph(self._outline, self.lists)

    def with_lists(self, lists: Replacements) -> "PhraseSearch":
        """The same search with other values in some slots. Only those lists are compiled."""
        own = {listed: lists[listed] for listed, _ in self._outline.slots if listed in lists}
        if own == self.lists:
            return self
        changed = copy(self)
        changed.lists, changed._graph = own, self._compiler.graph(self._outline, own)
        return changed

    def goes_on(self, match: Match) -> bool:
        """Whether a pattern has more after these words."""
        return self.grammar.goes_on(labels_of(match.said.words), self.lists)

    def candidates(self, scores: np.ndarray) -> list[Candidate]:
        return self.find(scores).candidates

    def best_states(self, closed: np.ndarray) -> np.ndarray | None:
        """The states of the best path, which is far quicker than `find`. The scores are `closed_by_silence`."""
        trellis = search(self._graph, closed, BEAM, _MOST_ACTIVE)
        endings = trellis.endings()
        return self._graph.states[trellis.nodes[trellis.trace(endings[0])[:-1]]] if len(endings) else None

    def find(self, scores: np.ndarray, is_hopeless: StatesTest = lambda _: False) -> Found:
        """Finding rivals takes most of the time, so a path whose states are hopeless gets none, and a margin of 0."""
        if not self.phrases:
            return Found([])
        closed = closed_by_silence(scores, self._tying.silence)
        trellis = search(self._graph, closed, BEAM, _MOST_ACTIVE)
        unfinished, score = self._unfinished(trellis, is_hopeless)
        for widening in (4, 1000) if unfinished is None else (4,):
            if not len(trellis.endings()):
                trellis = search(self._graph, closed, BEAM * widening, _MOST_ACTIVE * widening)
        endings = trellis.endings()
        best = float(trellis.scores[endings].max(initial=-np.inf))
        lead = 0.0 if unfinished is None else score - best
        return Found(self._candidates(trellis, is_hopeless) if len(endings) else [], best, unfinished, lead)

    def likeliest_phrases(self, scores: np.ndarray, most: int) -> list[Match]:
        """The best one, and those that came near it and mean something else. Chains are left out."""
        trellis = search(self._graph, closed_by_silence(scores, self._tying.silence), BEAM, _MOST_ACTIVE)
        if not len(trellis.endings()):
            return []
        paths = [trellis.nodes[trellis.trace(trellis.endings()[0])]]
        paths += [nodes for _, nodes in islice(rival_paths(trellis, _NEAR_RIVAL, only_endings=False), _MOST_RIVALS)]
        found: list[Match] = []
        for labels in dict.fromkeys(self._words(nodes)[0] for nodes in paths):
            match = self.grammar.match(labels, self.lists)
            if match and not match.phrase.follows and all(_meaning([match]) != _meaning([each]) for each in found):
                found.append(match)
        return found[:most]

    def _unfinished(self, trellis: Trellis, is_hopeless: StatesTest) -> tuple[np.ndarray | None, float]:
        token = trellis.first[-2] + np.argmax(trellis.scores[trellis.first[-2] : trellis.first[-1]])
        if self.grammar.has_patterns and not self._graph.final[trellis.nodes[token]]:
            nodes = trellis.nodes[trellis.trace(token)]
            labels, states = self._words(nodes)[0], self._graph.states[nodes[:-1]]
            if labels and not is_hopeless(states) and self.grammar.ends_unfinished(labels, self.lists):
                return states, float(trellis.scores[token])
        return None, -np.inf

    def _candidates(self, trellis: Trellis, is_hopeless: StatesTest) -> list[Candidate]:
        nodes = trellis.nodes[trellis.trace(trellis.endings()[0])]
        (labels, ends), states = self._words(nodes), self._graph.states[nodes[:-1]]
        matches = self.grammar.matches(labels, self.lists)
        # The pause between two words is shared out between them.
        cuts = [0, *(int(end + (np.argmax(states[end:] != self._tying.silence) + 1) // 2) for end in ends[:-1])]
        cuts.append(len(states))
        margins = np.zeros(len(labels)) if is_hopeless(states) else self._margins(trellis, labels, matches)

        def pieces(phrases: Sequence[Phrase], word: int) -> list[tuple[int, Candidate]]:
            edges = np.cumsum([word, *(len(phrase.words) for phrase in phrases)]).tolist()
            return [
                (a, Candidate(phrase, cuts[a], states[cuts[a] : cuts[b]], margins[a:b].min(), self._choices))
                for phrase, (a, b) in zip(phrases, pairwise(edges), strict=True)
            ]

        candidates = []
        for match, (word, whole) in zip(matches, pieces([match.said for match in matches], 0), strict=True):
            said = [each for part in match.parts for each in _judged_apart(part)]
            parts = pieces([Phrase(part.text, part.words) for part in said], word) if len(said) > 1 else []
            judged = tuple(own for (_, own), part in zip(parts, said, strict=False) if not part.is_filler)
            has_twin = not match.phrase.pattern and self._said_alike[labels_of(match.phrase.words)] > 1
            margin = 0.0 if has_twin else whole.margin
            candidates.append(replace(whole, margin=margin, match=match, parts=judged))
        return candidates

    def _margins(self, trellis: Trellis, labels: Labels, matches: list[Match]) -> np.ndarray:
        """For each word, the least that it costs to change the meaning there."""
        margins, meaning = np.full(len(labels), WIDEST_MARGIN), _meaning(matches)
        is_plain = not (self.grammar.chains or self.grammar.has_patterns)
        for loss, nodes in islice(rival_paths(trellis, WIDEST_MARGIN, only_endings=is_plain), _MOST_RIVALS):
            rival = self._words(nodes)[0]
            changed = slice(None) if is_plain else _changed(labels, rival)
            # One more word at the end is mostly a breath. If it is not, the evidence shows speech that was left out.
            if labels not in (rival, rival[:-1]) and margins[changed].max() > loss:
                if is_plain or _meaning(self.grammar.matches(rival, self.lists)) != meaning:
                    margins[changed] = np.minimum(margins[changed], loss)
                if margins.max() <= loss:
                    break
        return margins

    def _words(self, nodes: np.ndarray) -> tuple[Labels, np.ndarray]:
        """The words along a path, and the frame after each."""
        ends = np.flatnonzero((self._graph.labels[nodes[:-1]] != NO_LABEL) & (nodes[:-1] != nodes[1:]))
        return tuple(self._graph.labels[nodes[ends]].tolist()), ends + 1


def _sentences_up_to(most: int, phrases: Sequence[Phrase]) -> int:
    count = sum(not phrase.pattern for phrase in phrases)
    for phrase in phrases:
        if phrase.pattern and count < most:
            count += sentence_count(phrase, most)
    return count


def _judged_apart(part: Part) -> list[Part]:
    """One wrong digit spoils a number."""
    texts = part.text.split()
    if part.value.isdigit() and len(texts) == len(part.words):
        return [Part(text, (word,)) for text, word in zip(texts, part.words, strict=True)]
    return [part]


def _meaning(matches: Sequence[Match]) -> list[object]:
    return [(each.phrase.identity, [(part.slot, part.value) for part in each.parts if part.slot]) for each in matches]


def _changed(own: Any, rival: Any) -> slice:
    """The words that the rival lacks or, where it only adds some, those on each side."""
    first = len(commonprefix([own, rival]))
    last = len(own) - len(commonprefix([own[first:][::-1], rival[first:][::-1]]))
    return slice(first, last) if last > first else slice(max(first - 1, 0), last + 1)
