"""The Dynamic Hidden Markov network: states that grow out of the frames it hears, and labelled paths through them."""

from dataclasses import dataclass

import numpy as np

from engine.scorer.gaussians import squared_distances
from engine.voice.profile import Arrays

VIGILANCE = 0.06  # the squared distance within which a frame belongs to a state
MOST_STATES = 6000
_OLDEST_LINK = 30
_NEIGHBOUR_PULL = 0.02  # of 1/n; a full pull would drag away the states that other sounds rest on


@dataclass(frozen=True, eq=False)
class LabelledPath:
    label: str
    states: np.ndarray


class GrowingNetwork:
    def __init__(self, size: int) -> None:
        self.means = np.zeros((0, size), np.float32)
        self.wins: list[int] = []
        self.transitions: list[dict[int, int]] = []  # how often each successor followed
        self.links: list[dict[int, int]] = []  # the age of the link to each neighbour
        self.paths: list[LabelledPath] = []

    def distances(self, frames: np.ndarray) -> np.ndarray:
        """Squared, from each frame to each state: the variance is fixed, so nearest is likeliest."""
        return squared_distances(frames, self.means)

    def learn(self, label: str, frames: np.ndarray) -> None:
        states: list[int] = []
        for frame in frames:
            distances = ((self.means - frame) ** 2).sum(axis=1)
            winner = self._winner(distances, states[-1] if states else None)
            if winner is None:
                winner = self._new_state(frame)
            else:
                distances[winner] = np.inf
            if states:
                self.transitions[states[-1]][winner] = self.transitions[states[-1]].get(winner, 0) + 1
            self._move(winner, frame)
            if np.isfinite(distances).any():
                self._link(winner, int(distances.argmin()))
            states.append(winner)
        self.paths.append(LabelledPath(label, np.array(states)))

    def keep(self, paths: list[LabelledPath]) -> None:
        """Drops all other paths, and the states that none of these needs and no link holds to one that they do."""
        needed = {int(state) for path in paths for state in path.states}
        linked = {state for state in range(len(self.means)) if needed.intersection(self.links[state])}
        kept = sorted(needed | linked if len(needed | linked) < 0.9 * MOST_STATES else needed)
        new = {old: index for index, old in enumerate(kept)}
        self.means, self.wins = self.means[kept], [self.wins[state] for state in kept]
        self.transitions, self.links = (
            [{new[other]: value for other, value in table[state].items() if other in new} for state in kept]
            for table in (self.transitions, self.links)
        )
        self.paths = [LabelledPath(path.label, np.array([new[state] for state in path.states])) for path in paths]

    def _winner(self, distances: np.ndarray, current: int | None) -> int | None:
        """A near enough successor, else the nearest state of all if that one is. A full network takes it anyway."""
        successors = [] if current is None else [current, *self.transitions[current]]
        for choices in (np.array(successors, int), np.arange(len(distances))):
            if len(choices) and distances[choices].min() <= VIGILANCE:
                return int(choices[distances[choices].argmin()])
        return int(distances.argmin()) if len(distances) >= MOST_STATES else None

    def _new_state(self, frame: np.ndarray) -> int:
        self.means = np.concatenate([self.means, frame[None]])
        self.wins.append(0)
        self.transitions.append({})
        self.links.append({})
        return len(self.means) - 1

    def _move(self, winner: int, frame: np.ndarray) -> None:
        self.wins[winner] += 1
        self.means[winner] += (frame - self.means[winner]) / self.wins[winner]
        for neighbour in self.links[winner]:
            self.means[neighbour] += (
                _NEIGHBOUR_PULL * (frame - self.means[neighbour]) / self.wins[neighbour] / self.wins[winner]
            )

    def _link(self, winner: int, second: int) -> None:
        for neighbour, age in {**self.links[winner], second: -1}.items():
            if age < _OLDEST_LINK:
                self.links[winner][neighbour] = self.links[neighbour][winner] = age + 1
            else:
                del self.links[winner][neighbour], self.links[neighbour][winner]

    def arrays(self) -> Arrays:
        def rows(table: list[dict[int, int]]) -> np.ndarray:
            return np.array([(a, b, value) for a, row in enumerate(table) for b, value in row.items()], np.int32)

        return {
            "means": self.means,
            "wins": np.array(self.wins, np.int32),
            "transitions": rows(self.transitions),
            "links": rows(self.links),
            "labels": np.array([path.label for path in self.paths], str),
            "lengths": np.array([len(path.states) for path in self.paths], np.int32),
            "states": np.array([state for path in self.paths for state in path.states], np.int32),
        }

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> "GrowingNetwork":
        network = cls(arrays["means"].shape[1])
        network.means, network.wins = arrays["means"].copy(), arrays["wins"].tolist()
        for table, name in ((network.transitions, "transitions"), (network.links, "links")):
            table += [{} for _ in network.wins]
            for state, other, value in arrays[name].tolist():
                table[state][other] = value
        paths = np.split(arrays["states"], np.cumsum(arrays["lengths"])[:-1])
        network.paths = [
            LabelledPath(str(label), states) for label, states in zip(arrays["labels"], paths, strict=False)
        ]
        return network
