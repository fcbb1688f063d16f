"""Makes read sentences sound like commands: cut out, slowed, and heard in other rooms through other microphones."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from engine.frontend import HOP, RATE
from engine.frontend.spectrum import BINS, FREQUENCIES, WINDOW, mel, power_spectra
from engine.readings.phones import VOWELS
from engine.training.alignment import left_of, monophones_of, right_of, word_spans
from engine.training.corpus import Corpus, Recording
from engine.units.demisyllables import NEIGHBOURS, OTHER_WORD, PAUSE, SILENCE_NAME

_MARGIN = (WINDOW - HOP) // 2  # from a frame's first sample to the stretch that it stands for
_FADE = np.linspace(0, 1, 88, dtype=np.float32)
_ROOM_SAMPLES = RATE * 2 // 5
_PHASE_FRAMES = 8192


@dataclass(frozen=True, eq=False)
class Piece:
    power: np.ndarray
    names: np.ndarray
    words: range  # which of the recording's words it holds


@dataclass(frozen=True)
class Harshness:
    reverberant: float  # share of recordings
    snr: tuple[float, float]  # decibels
    colouring: float
    slowest: float  # the longest that a cut-out word becomes, against its own length


HARSH = Harshness(0.35, (4, 48), 1.0, 1.7)
MILD = Harshness(0.15, (2, 48), 0.4, 1.6)


class Augmenter:
    def __init__(self, corpus: Corpus, harshness: Harshness, rng: np.random.Generator) -> None:
        self._rng, self._harshness = rng, harshness
        self._rooms = [room[max(0, np.abs(room).argmax() - 8) :][:_ROOM_SAMPLES] for room in corpus.rooms]
        self._noises = [power_spectra(np.resize(noise, max(len(noise), RATE))) for noise in corpus.noises]
        self._babbles = [power_spectra(self._babble(corpus, talkers)) for talkers in (4, 6, 8, 12, 16)]
        self._hiss = power_spectra(rng.standard_normal(20 * RATE, np.float32))
        self._phases = 2 * np.cos(rng.uniform(0, np.pi, (_PHASE_FRAMES, BINS))).astype(np.float32)
        self._ripples = np.cos(np.pi * np.outer(np.arange(1, 9), mel(FREQUENCIES) / mel(RATE / 2)))

    def pieces(self, recording: Recording, names: np.ndarray, cut_share: float) -> Iterator[Piece]:
        """The recording whole, or cut into runs of a few words, all in one room with one microphone."""
        spans = word_spans(names)
        cut = len(spans) > 1 and self._rng.random() < cut_share
        return self.runs(
            recording, names, [*(self._random_runs(spans) if cut else [range(len(spans))]), *self._endings(spans)]
        )

    def runs(
        self, recording: Recording, names: np.ndarray, runs: Iterable[range], pauses: np.ndarray | None = None
    ) -> Iterator[Piece]:
        rng, samples, spans = self._rng, recording.samples(), word_spans(names)
        room = self._room() if self._rooms and rng.random() < self._harshness.reverberant else None
        colour, snr = self._microphone(), rng.uniform(*self._harshness.snr)
        for words in runs:
            cut = len(words) < len(spans)
            speech, labels = _excerpt(samples, names, spans, words, self._pauses() if pauses is None else pauses)
            if room is not None:
                size = 1 << int(len(speech) + len(room)).bit_length()
                spectrum = np.fft.rfft(speech, size, norm="ortho") * np.fft.rfft(room, size, norm="ortho")
                speech = np.fft.irfft(spectrum, norm="ortho")[: len(speech)]
            if rng.random() < 0.03:
                limit = np.abs(speech).max() * rng.uniform(0.1, 0.6)
                speech = np.clip(speech, -limit, limit)
            positions = self._tempo(labels, cut)
            power, labels = (
                power_spectra(speech, (positions * HOP).astype(np.int64)),
                labels[positions.round().astype(int)],
            )
            if cut:
                power *= self._falling_end(labels)
            yield Piece(self._in_noise(power, labels, snr) * colour, labels, words)

    def noise_alone(self) -> Piece:
        frames = int(self._rng.integers(30, 90))
        return Piece(self._noise(frames) * self._microphone(), np.full(frames, SILENCE_NAME, np.int32), range(0))

    def _pauses(self) -> np.ndarray:
        return self._rng.integers(3, np.where(self._rng.random(2) < 0.8, 14, 32))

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
            stretch = 1 + slower * spoken * (0.3 + 0.4 * (monophones_of(labels) < 2 * len(VOWELS)) + towards_end**2)
        times = np.cumsum(stretch) - stretch
        return np.interp(np.arange(rng.random(), times[-1]), times, np.arange(len(labels)))

    def _falling_end(self, labels: np.ndarray) -> np.ndarray:
        spoken = labels != SILENCE_NAME
        fall = np.maximum(0, np.cumsum(spoken) / spoken.sum() * 2.5 - 1.5) * self._rng.uniform(0, 1.2)
        return (10**-fall).astype(np.float32)[:, None]

    def _room(self) -> np.ndarray:
        room = self._rooms[self._rng.integers(len(self._rooms))].copy()
        echo = 10 ** (self._rng.uniform(-20, 3) / 20)  # against the direct sound: mostly, the microphone is near
        room[30:] *= echo * np.linalg.norm(room[:30]) / (np.linalg.norm(room[30:]) + 1e-9)
        return room / np.abs(room).max()

    def _colour(self, strength: float) -> np.ndarray:
        return np.exp(strength * self._rng.normal(0, 0.9 / np.arange(1, 9) ** 0.7) @ self._ripples).astype(np.float32)

    def _microphone(self) -> np.ndarray:
        rng, strength = self._rng, self._harshness.colouring
        colour = self._colour(strength * rng.random())
        if rng.random() < 0.08 * strength:
            colour /= 1 + (FREQUENCIES / rng.uniform(3300, 4200)) ** 50
        if rng.random() < 0.15 * strength:
            colour /= 1 + (rng.uniform(100, 400) / (FREQUENCIES + 1)) ** 4
        return colour

    def _babble(self, corpus: Corpus, talkers: int) -> np.ndarray:
        total = np.zeros(30 * RATE, np.float32)
        for _ in range(talkers):
            chosen = [corpus.recordings[i].samples() for i in self._rng.integers(len(corpus.recordings), size=12)]
            total += np.resize(np.concatenate([part / (part.std() + 1e-6) for part in chosen]), len(total))
        return total

    def _noise(self, frames: int) -> np.ndarray:
        """Of unit mean power as a microphone hears it, without the front end's emphasis."""
        rng, kind = self._rng, self._rng.random()
        sources = self._babbles if kind < 0.2 else [self._hiss] if kind < 0.3 or not self._noises else self._noises
        source = sources[rng.integers(len(sources))]
        noise = source.take(np.arange(frames) + rng.integers(len(source)), axis=0, mode="wrap") * self._colour(1)
        return noise / np.float32(self._heard_power(noise).mean() + 1e-20)

    def _heard_power(self, power: np.ndarray) -> np.ndarray:
        return power @ (1 / (1 + (FREQUENCIES / 1200) ** 2)).astype(np.float32)

    def _in_noise(self, power: np.ndarray, labels: np.ndarray, snr: float) -> np.ndarray:
        rng, level = self._rng, self._heard_power(power[labels != SILENCE_NAME]).mean()
        noise = self._noise(len(power))
        if rng.random() < 0.4:
            noise += self._noise(len(power)) * np.float32(rng.random())
        noise *= np.float32(level * 10 ** (-(snr if rng.random() < 0.94 else 90) / 10))
        phases = self._phases.take(np.arange(len(power)) + rng.integers(_PHASE_FRAMES), axis=0, mode="wrap")
        return np.maximum(power + noise + phases * np.sqrt(power) * np.sqrt(noise), 0)


def _excerpt(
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
