"""Recognises taught sounds: an utterance takes the label of the stored path that it follows most closely."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from engine.frontend.endpointer import Segment
from engine.frontend.spectrum import log_mel, mel_filters
from engine.frontend.takes import loudest_segment
from engine.scorer.network import STRIDE, Network
from engine.search.warping import warped_cost
from engine.units.demisyllables import MONOPHONES
from engine.voice.sounds.growing_network import GrowingNetwork

BANDS = 24
_FLOOR = 1e-3  # under the peak; what lies lower is the room, which changes from day to day
_SPECTRUM_WEIGHT, _HIDDEN_WEIGHT = 0.045, 0.05
_BEND = 0.05
# Distances as they are between spoken digits: takes of one lie 0.13 apart, and different ones 0.3 to 0.55.
_USUAL_SPREAD, _BORDER, _FAR = 0.13, 0.3, 0.55
# A take's distance to the same sound played backwards, and what that leaves of the distance between any two words.
_BACKWARDS_TO_CONTRAST = (0.3, 0.56), (0.42, 1.0)
_STEADY, _STEADY_SPREADS = 0.25, 1.6  # a hum or a vowel is no further than this from itself backwards
_FEWEST_SPEECH_FRAMES = 8


@dataclass(frozen=True)
class Match:
    name: str
    log_odds: float
    speech: int  # frames that sound like speech


def sound_frames(segment: Segment, network: Network) -> tuple[np.ndarray, int]:
    """A frame every 32 ms, and how many frames of the segment are speech.

    The 24 level-normalised filterbank energies tell pops from hisses. The two-head network's last hidden layer
    beside them tells words apart whatever their pitch and loudness.
    """
    energies = np.maximum(segment.power - segment.noise, 0) @ mel_filters(BANDS)
    energies = np.add.reduceat(energies, np.arange(0, len(energies), STRIDE))
    loudness = energies.mean(axis=1)
    spectrum = np.log(energies / (loudness.max() + 1e-20) + _FLOOR)
    hidden = network.hidden(log_mel(segment.power, segment.noise))
    speech = network.log_posteriors(hidden)[:, -MONOPHONES:].argmax(axis=1) != MONOPHONES - 1
    loud = np.flatnonzero(
        (loudness >= loudness.max() / 100) & (loudness >= min(loudness.max(), 3 * segment.noise.mean())) | speech
    )
    frames = np.hstack([_SPECTRUM_WEIGHT * spectrum, _HIDDEN_WEIGHT * hidden])
    return frames[max(0, loud[0] - 1) : loud[-1] + 2].astype(np.float32), STRIDE * int(speech.sum())


def grown_from(sounds: Mapping[str, Sequence[np.ndarray]], network: Network) -> GrowingNetwork:
    grown = GrowingNetwork(BANDS + network.output_layer.shape[0])
    for name, takes in sounds.items():
        for segment in filter(None, map(loudest_segment, takes)):
            grown.learn(name, sound_frames(segment, network)[0])
    return grown


def path_distance(distances: np.ndarray, states: np.ndarray) -> float:
    """Per frame, between an utterance and a stored path, given the distance from each frame to each state."""
    cost = warped_cost(distances, np.arange(len(distances)), states.astype(np.int64), _BEND, 1e9)
    return cost / (len(distances) + len(states))


class SoundMatcher:
    def __init__(self, grown: GrowingNetwork, network: Network) -> None:
        self._grown, self._network = grown, network
        self._contrast = cache(self._measured_contrast)

    def match(self, segment: Segment, names: Collection[str]) -> Match | None:
        """The best of the named sounds. The others still count as rivals, so they never set these off."""
        if not any(name in self._spreads for name in names):
            return None
        frames, speech = sound_frames(segment, self._network)
        distances = self.distances(frames)
        name = min((name for name in distances if name in names), key=distances.__getitem__)
        rival = min((distance for other, distance in distances.items() if other != name), default=np.inf)
        contrast = self._contrast(name) if speech >= _FEWEST_SPEECH_FRAMES else 1.0
        return Match(name, sound_log_odds(distances[name], rival, self._spreads[name], contrast), speech)

    def distances(self, frames: np.ndarray) -> dict[str, float]:
        """To each sound: mostly to its nearest take, and a little to the next, so that one odd take does not rule."""
        to_states, by_name = self._grown.distances(frames), {name: [] for name in self._spreads}  # type: ignore[var-annotated]
        for path in self._grown.paths:
            by_name[path.label].append(path_distance(to_states, path.states))
        return {name: _nearest(own) for name, own in by_name.items()}

    def _measured_contrast(self, name: str) -> float:
        """How far ordinary speech lies from this sound, against what is usual.

        In noise, or through a dull microphone, all of a speaker's words lie close together. The sound's own takes,
        played backwards, stand for other words in the same voice and room.
        """
        own, distances = [path.states for path in self._grown.paths if path.label == name], []
        for states in own:
            to_states = self._grown.distances(self._grown.means[states[::-1]])
            distances.append(_nearest([path_distance(to_states, other) for other in own]))
        backwards = float(np.median(distances))
        steady = backwards < max(_STEADY, _STEADY_SPREADS * (self._spreads[name] or 0))
        return 1.0 if steady else float(np.interp(backwards, *_BACKWARDS_TO_CONTRAST))

    @cached_property
    def _spreads(self) -> dict[str, float | None]:
        """How far each sound's takes lie from one another."""
        spreads: dict[str, float | None] = {}
        for name in dict.fromkeys(path.label for path in self._grown.paths):
            own, apart = [path for path in self._grown.paths if path.label == name], []
            for path in own if len(own) > 1 else ():
                to_states = self._grown.distances(self._grown.means[path.states])
                apart.append(_nearest([path_distance(to_states, other.states) for other in own if other is not path]))
            spreads[name] = float(np.median(apart)) if apart else None
        return spreads


def _nearest(distances: list[float]) -> float:
    return float(np.average(sorted(distances)[:2], weights=(2, 1)[: len(distances)]))


def sound_log_odds(distance: float, rival: float, spread: float | None, contrast: float = 1.0) -> float:
    """A sound has to be near, and clearly nearer than any other. One that is made very evenly is held to that."""
    scale = contrast * float(np.clip((_USUAL_SPREAD if spread is None else spread) / _USUAL_SPREAD, 0.15, 1.5)) ** 0.5
    distance = max(distance, 1e-3)
    return float(6 * (np.log(min(rival, _FAR * scale) / distance) - 0.35) + 5 * np.log(_BORDER * scale / distance))
