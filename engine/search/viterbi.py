"""Frame-synchronous Viterbi search with a beam. One kernel serves every graph and every scorer."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numba import njit

from engine.search.graph import START, Graph

NO_BEAM = 1e9
_index: Any = np.uint64


@dataclass(frozen=True, eq=False)
class Trellis:
    """Every token that survived the beam. Those of frame t are `first[t]` up to `first[t + 1]`."""

    graph: Graph
    nodes: np.ndarray
    scores: np.ndarray
    previous: np.ndarray
    via_hub: np.ndarray
    first: np.ndarray

    def endings(self) -> np.ndarray:
        """The tokens that end in a final node, best first."""
        tokens = np.arange(self.first[-2], self.first[-1])
        tokens = tokens[self.graph.final[self.nodes[tokens]]]
        return tokens[np.argsort(-self.scores[tokens], kind="stable")]

    def trace(self, token: int) -> np.ndarray:
        """The token of each frame on the way to this one."""
        return _trace(self.previous, int(token), int(np.searchsorted(self.first, token, side="right")))

    def trace_word(self, token: int) -> np.ndarray:
        """The tokens that lead to this one, since its path last came through a hub."""
        return _trace(self.previous, token, _frames_since_hub(self.previous, self.via_hub, token))


def search(graph: Graph, scores: np.ndarray, beam: float, most_active: int = 1 << 30) -> Trellis:
    arcs = graph.first_arc, graph.targets, graph.weights
    return Trellis(graph, *_search(scores, graph.states, *arcs, float(beam), most_active))


def best_path(graph: Graph, scores: np.ndarray, beam: float = NO_BEAM) -> np.ndarray | None:
    """The node of each frame, or None when there are too few frames or the beam lost every ending."""
    trellis = search(graph, scores, beam)
    endings = trellis.endings()
    return trellis.nodes[trellis.trace(endings[0])] if len(endings) else None


@njit(cache=True, nogil=True)
def _trace(previous: np.ndarray, token: int, frames: int) -> np.ndarray:
    tokens = np.empty(frames, np.int64)
    for t in range(frames - 1, -1, -1):
        tokens[t] = token
        token = previous[token]
    return tokens


@njit(cache=True, nogil=True)
def _frames_since_hub(previous: np.ndarray, via_hub: np.ndarray, token: int) -> int:
    frames = 1
    while not via_hub[token] and previous[token] >= 0:
        token, frames = previous[token], frames + 1
    return frames


@njit(cache=True, nogil=True)
def _grown(array: np.ndarray, size: int) -> np.ndarray:
    larger = np.empty(size, array.dtype)
    for i in range(len(array)):
        larger[i] = array[i]
    return larger


@njit(cache=True, nogil=True)
def _search(
    scores: np.ndarray,
    states: np.ndarray,
    first_arc: np.ndarray,
    targets: np.ndarray,
    weights: np.ndarray,
    beam: float,
    most_active: int,
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    size: Any = min(len(states), 512) * len(scores) + 64
    nodes, totals = np.empty(size, np.int32), np.empty(size, np.float32)
    previous, via_hub = np.empty(size, np.int32), np.empty(size, np.bool_)
    first = np.zeros(len(scores) + 1, np.int64)
    # What reaches each node in the current frame. A source below -1 came through a junction.
    unreached = np.float32(-np.inf)
    best, source = np.full(len(states), unreached, np.float32), np.full(len(states), -1, np.int32)
    reached = np.empty(len(states) + 1, np.uint32)
    # The junctions that were reached in this frame, and those of them that have yet to pass their best on.
    passed, waiting = np.empty(len(states), np.uint32), np.empty(len(states), np.uint32)
    is_waiting = np.zeros(len(states), np.bool_)
    best[START], passed[0], waiting[0] = 0, START, START
    for t in range(len(scores)):
        # Indices are unsigned throughout, which spares numba a test for negative ones at every access.
        count, oldest, end = _index(0), _index(first[max(t - 1, 0)]), _index(first[t])
        for token in range(oldest, end):
            node = _index(nodes[token])
            best[node], source[node], reached[count] = totals[token], token, node
            count += _index(1)
        token = oldest
        junctions = pending = 1 if t == 0 else 0  # START
        while token < end or pending:
            if token < end:
                node, total, origin = _index(nodes[token]), totals[token], np.int32(token)
                token += _index(1)
            else:
                pending -= 1
                node = _index(waiting[pending])
                total, origin, is_waiting[node] = best[node], np.int32(min(source[node], -2 - source[node])), False
            for arc in range(_index(first_arc[node]), _index(first_arc[node + _index(1)])):
                target, offer = _index(targets[arc]), total + weights[arc]
                held = best[target]
                if states[target] >= 0:
                    reached[count] = target
                    count += _index(held == unreached)  # with no branch, which the processor would often mispredict
                elif offer > held:
                    if held == unreached:
                        passed[junctions], junctions = target, junctions + 1
                    if not is_waiting[target]:
                        waiting[pending], is_waiting[target], pending = target, True, pending + 1
                best[target], source[target] = max(offer, held), origin if offer > held else source[target]
        for junction in passed[:junctions]:
            best[junction] = unreached
        frame = scores[t]
        top: Any = unreached
        for i in range(count):
            best[reached[i]] += frame[_index(states[reached[i]])]
            top = max(top, best[reached[i]])
        floor = top - beam if count <= most_active else _floor_for(best, reached[:count], top, beam, most_active)
        if end + count > size:
            size = 2 * np.int64(end + count)
            nodes, totals = _grown(nodes, size), _grown(totals, size)
            previous, via_hub = _grown(previous, size), _grown(via_hub, size)
        for i in range(count):
            node = _index(reached[i])
            nodes[end], totals[end], via_hub[end] = node, best[node], source[node] < -1
            previous[end] = max(source[node], -2 - source[node])
            end += _index(best[node] >= floor)  # a token under the floor is overwritten by the next
            best[node] = unreached
        first[t + 1] = end
    return nodes, totals, previous, via_hub, first


@njit(cache=True, nogil=True)
def _floor_for(best: np.ndarray, reached: np.ndarray, top: float, beam: float, most_active: int) -> float:
    """The score above which about `most_active` tokens lie, from a histogram."""
    counts = np.zeros(65, np.int32)
    for node in reached:
        counts[int(min(64.0, (top - best[node]) * 64 / beam))] += 1
    kept = 0
    for step in range(64):
        kept += counts[step]
        if kept >= most_active:
            return top - beam * (step + 1) / 64
    return top - beam
