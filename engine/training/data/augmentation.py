"""Makes read sentences sound like commands: cut out, slowed, and heard in other rooms through other microphones."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from engine.frontend import HOP, RATE
from engine.frontend.spectrum import BINS, FREQUENCIES, WINDOW, mel, power_spectra
from engine.readings.phones import VOWELS
from engine.training.data.alignment import left_of, monophones_of, right_of, word_spans
from engine.training.data.backgrounds import Kind, backgrounds, in_room, room_response
from engine.training.data.corpus import Corpus, Recording
from engine.units.demisyllables import NEIGHBOURS, OTHER_WORD, PAUSE, SILENCE_NAME

_MARGIN = (WINDOW - HOP) // 2  # from a frame's first sample to the stretch that it stands for
_FADE = np.linspace(0, 1, 88, dtype=np.float32)
_PHASE_FRAMES = 8192
_HEARD = (1 / (1 + (FREQUENCIES / 1200) ** 2)).astype(np.float32)  # undoes the front end's emphasis
_NEAR_ECHO = -20, 3
_LOUD, _QUIET, _TALK = (3, 16), (16, 48), (9, 28)  # decibels under the speech
_NOISE_SHARES = {Kind.NOISE: 0.5, Kind.BABBLE: 0.25, Kind.MUSIC: 0.18, Kind.HISS: 0.07}
_VOICE_SCALES = {"F": (0.8, 1.06), "M": (0.94, 1.2)}


@dataclass(frozen=True, eq=False)
class Piece:
    power: np.ndarray
    noise: np.ndarray  # the room's spectrum, about as wrong as the endpointer's estimate is
    names: np.ndarray


@dataclass(frozen=True)
class Harshness:
    """Shares are of the recordings."""

    reverberant: float
    loud: float  # with the noise less than 16 dB under the speech
    talked_over: float
    colouring: float
    slowest: float  # the longest that a cut-out word becomes, against its own length


HARSH = Harshness(reverberant=0.3, loud=0.36, talked_over=0.22, colouring=1.0, slowest=1.7)
MILD = Harshness(reverberant=0.15, loud=0.25, talked_over=0.1, colouring=0.4, slowest=1.6)


class Augmenter:
    def __init__(self, corpus: Corpus, harshness: Harshness, rng: np.random.Generator) -> None:
        self._corpus, self._rng, self._harshness = corpus, rng, harshness
        talkers = [recording for recording in corpus.recordings if not recording.held_out]
        self._backgrounds = {
            kind: [power_spectra(samples) for samples in own] for kind, own in backgrounds(corpus, talkers, rng).items()
        }
        self._phases = 2 * np.cos(rng.uniform(0, np.pi, (_PHASE_FRAMES, BINS))).astype(np.float32)
        self._ripples = np.cos(np.pi * np.outer(np.arange(1, 9), mel(FREQUENCIES) / mel(RATE / 2)))

    def pieces(self, recording: Recording, names: np.ndarray, cut_share: float) -> Iterator[Piece]:
        """The recording whole, or cut into runs of a few words, all in one room with one microphone."""
        spans = word_spans(names)
        cut = len(spans) > 1 and self._rng.random() < cut_share
        return self.runs(
            recording, names, [*(self._random_runs(spans) if cut else [range(len(spans))]), *self._endings(spans)]
        )

    def runs(self, recording: Recording, names: np.ndarray, runs: Iterable[range]) -> Iterator[Piece]:
        rng, samples, spans, harshness = self._rng, recording.samples(), word_spans(names), self._harshness
        reverberant = self._corpus.rooms and rng.random() < harshness.reverberant
        room = room_response(self._corpus, _NEAR_ECHO, rng) if reverberant else None
        response, setting = self._microphone(), rng.random()
        snr = rng.uniform(*(_LOUD if setting < harshness.loud else _QUIET))
        talk = rng.uniform(*_TALK) if setting > 1 - harshness.talked_over else None
        for words in runs:
            cut = len(words) < len(spans)
            speech, labels = excerpt(samples, names, spans, words, self._pauses(0.8 if talk is None else 0.5))
            if room is not None:
                speech = in_room(speech, room)
            if rng.random() < 0.03:
                limit = np.abs(speech).max() * rng.uniform(0.1, 0.6)
                speech = np.clip(speech, -limit, limit)
            positions = self._tempo(labels, cut)
            power = power_spectra(speech, (positions * HOP).astype(np.int64))
            labels = labels[positions.round().astype(int)]
            if cut:
                power *= self._falling_end(labels)
            if recording.main_speaker:
                power = self._in_another_voice(power, recording.sex)
            level = (power[labels != SILENCE_NAME] @ _HEARD).mean()
            noise = self._room_sound(len(power), snr if rng.random() < 0.96 else 90, talk) * level
            yield Piece(self._mixed(power, noise) * response, self._estimate(noise) * response, labels)

    def noise_alone(self) -> Piece:
        frames = int(self._rng.integers(30, 90))
        power = self._noise(frames) * self._microphone()
        return Piece(power, self._estimate(power), np.full(frames, SILENCE_NAME, np.int32))

    def _pauses(self, short_share: float) -> np.ndarray:
        return self._rng.integers(3, np.where(self._rng.random(2) < short_share, 14, 32))

    def _endings(self, spans: np.ndarray) -> Iterator[range]:
        """Words before a real pause end as commands do, so they are worth hearing once more."""
        if len(spans) > 1:
            paused = np.append(spans[1:, 0] - spans[:-1, 1] > 8, True) & (spans[:, 1] - spans[:, 0] >= 16)
            yield from (range(word, word + 1) for word in np.flatnonzero(paused) if self._rng.random() < 0.6)

    def _random_runs(self, spans: np.ndarray) -> Iterator[range]:
        first = 0
        while first < len(spans):
            last = min(first + int(self._rng.choice([1, 1, 1, 2, 2, 3])), len(spans))
            paused = np.flatnonzero(spans[first + 1 : last, 0] - spans[first : last - 1, 1] > 10)
            last = first + 1 + int(paused[0]) if len(paused) else last
            # Little words that were swallowed are nothing like the same word said alone.
            if np.diff(spans[first:last]).sum() >= 18:
                yield range(first, last)
            first = last

    def _tempo(self, labels: np.ndarray, cut: bool) -> np.ndarray:
        """Where each new frame lies among the old. Alone, a word is drawn out most in its vowels and at its end."""
        rng, spoken = self._rng, labels != SILENCE_NAME
        stretch = np.full(len(labels), rng.uniform(0.85, 1.2))
        if cut:
            slower = rng.uniform(1, self._harshness.slowest) - 1
            towards_end = np.cumsum(spoken) / spoken.sum()
            share = np.where(monophones_of(labels) < 2 * len(VOWELS), 0.7, 0.3) + towards_end**2
            stretch = np.where(spoken, 1 + slower * share, 1)
        times = np.cumsum(stretch) - stretch
        return np.interp(np.arange(rng.random(), times[-1]), times, np.arange(len(labels)))

    def _falling_end(self, labels: np.ndarray) -> np.ndarray:
        spoken = labels != SILENCE_NAME
        fall = np.maximum(0, np.cumsum(spoken) / spoken.sum() * 2.5 - 1.5) * self._rng.uniform(0, 1.2)
        return (10**-fall).astype(np.float32)[:, None]

    def _in_another_voice(self, power: np.ndarray, sex: str) -> np.ndarray:
        """A longer or shorter vocal tract. A low voice's harmonics lie too close for a frame to show them apart."""
        scale = round(self._rng.uniform(*_VOICE_SCALES.get(sex, (0.9, 1.1))), 2)
        return power @ _voice_change(scale, blurred=scale < 0.92)

    def _random_response(self, strength: float) -> np.ndarray:
        return np.exp(strength * self._rng.normal(0, 0.9 / np.arange(1, 9) ** 0.7) @ self._ripples).astype(np.float32)

    def _microphone(self) -> np.ndarray:
        rng, strength = self._rng, self._harshness.colouring
        response = self._random_response(strength * rng.random())
        if rng.random() < 0.08 * strength:
            response /= 1 + (FREQUENCIES / rng.uniform(3300, 4200)) ** 50
        if rng.random() < 0.15 * strength:
            response /= 1 + (rng.uniform(100, 400) / (FREQUENCIES + 1)) ** 4
        return response

    def _stretch_of(self, kind: Kind, frames: int, colouring: float) -> np.ndarray:
        """Of unit mean power as a microphone hears it. Talk keeps its pauses: its whole recording has that power."""
        source = self._backgrounds[kind][self._rng.integers(len(self._backgrounds[kind]))]
        response = self._random_response(colouring)
        sound = source.take(np.arange(frames) + self._rng.integers(len(source)), axis=0, mode="wrap") * response
        power = source[::3] @ (response * _HEARD) if kind is Kind.TALK else sound @ _HEARD
        return sound / np.float32(power.mean() + 1e-20)

    def _noise(self, frames: int) -> np.ndarray:
        kind = list(_NOISE_SHARES)[np.searchsorted(np.cumsum([*_NOISE_SHARES.values()][:-1]), self._rng.random())]
        return self._stretch_of(kind, frames, self._rng.random())

    def _room_sound(self, frames: int, snr: float, talk: float | None) -> np.ndarray:
        """Under speech of unit power."""
        noise, share = self._noise(frames), np.float32(self._rng.random())
        if share < 0.4:
            noise = (1 - share) * noise + share * self._noise(frames)
        noise *= np.float32(10 ** (-snr / 10))
        if talk is not None:
            noise += self._stretch_of(Kind.TALK, frames, 0.3) * np.float32(10 ** (-talk / 10))
        return noise

    def _estimate(self, noise: np.ndarray) -> np.ndarray:
        """The endpointer follows only the softer frames, and it heard other frames than these."""
        softer = np.argsort(noise @ _HEARD)[: 1 + int(len(noise) * self._rng.uniform(0.2, 1))]
        return (
            noise[softer].mean(axis=0) * self._random_response(0.25) * np.float32(10 ** self._rng.uniform(-0.25, 0.15))
        )

    def _mixed(self, power: np.ndarray, noise: np.ndarray) -> np.ndarray:
        rows = np.arange(len(power)) + self._rng.integers(_PHASE_FRAMES)
        phases = self._phases.take(rows, axis=0, mode="wrap")
        return np.maximum(power + noise + phases * np.sqrt(power) * np.sqrt(noise), 0)


@cache
def _voice_change(scale: float, blurred: bool) -> np.ndarray:
    """A matrix that multiplies every frequency of a spectrum by `scale`."""
    distances = np.abs(np.arange(BINS)[:, None] - np.minimum(np.arange(BINS) / scale, BINS - 8))
    weights = np.clip((3.5 if blurred else 1) - distances, 0, 1)
    return (weights / weights.sum(axis=0)).astype(np.float32)


def excerpt(
    samples: np.ndarray, names: np.ndarray, spans: np.ndarray, words: range, pauses: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Some words with a pause of so many frames on each side: their own where they have one, else zeros."""
    start, end = spans[words[0], 0], spans[words[-1], 1]
    first = max(start - pauses[0], spans[words[0] - 1, 1] if words[0] else 0)
    last = min(end + pauses[1], spans[words[-1] + 1, 0] if words[-1] + 1 < len(spans) else len(names))
    labels = np.full(end - start + pauses.sum(), SILENCE_NAME, np.int32)
    said = labels[pauses[0] : len(labels) - pauses[1]]
    said[:] = names[start:end]
    if left_of(said[0]) == OTHER_WORD:
        said[: np.argmax(said != said[0])] += (PAUSE - OTHER_WORD) * NEIGHBOURS
    if right_of(said[-1]) == OTHER_WORD:
        said[len(said) - np.argmax(said[::-1] != said[-1]) :] += PAUSE - OTHER_WORD
    speech = np.zeros(len(labels) * HOP + WINDOW, np.float32)
    kept = speech[(first - start + pauses[0]) * HOP + _MARGIN :][: (last - first) * HOP]
    kept[:] = samples[first * HOP + _MARGIN : last * HOP + _MARGIN]
    kept[: len(_FADE)] *= _FADE
    kept[-len(_FADE) :] *= _FADE[::-1]
    return speech, labels
