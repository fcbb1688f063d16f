"""Commands, chains and dictionaries made from the held-out speakers, on which everything is calibrated and tuned."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from engine.frontend.cepstrum import quietest_spectrum
from engine.readings.lexicon import Lexicon
from engine.readings.phones import Reading
from engine.training.alignment import phone_starts, word_spans
from engine.training.augmentation import Augmenter, Harshness
from engine.training.corpus import Aligned, Corpus, Recording
from engine.vocabulary import Phrase

ORDINARY = Harshness(0.15, (10, 50), 0.5, 1.5)
DICTIONARY_SIZE = 250
_TRUE_PHRASES = 110  # of a dictionary; the rest only distract
_SLOWEST_PHONE = 5.0  # frames: a word that was said faster than this is too slurred to pass for a command
_PAUSES = np.array([16, 12])  # as the endpointer leaves them


@dataclass(frozen=True, eq=False)
class Trial:
    power: np.ndarray
    noise: np.ndarray
    said: tuple[Phrase, ...]
    speaker: str


def phrase_of(recording: Recording, words: range) -> Phrase:
    return Phrase(" ".join(recording.words[w] for w in words), tuple(recording.readings[w] for w in words))


class TrialMaker:
    def __init__(self, corpus: Corpus, held_out: Aligned, harshness: Harshness, rng: np.random.Generator) -> None:
        self._augmenter, self._rng = Augmenter(corpus, harshness, rng), rng
        self._held_out = sorted(held_out, key=lambda pair: pair[0].speaker)
        words = {
            w: r for recording in corpus.recordings for w, r in zip(recording.words, recording.readings, strict=True)
        }
        self._words = [Phrase(word, (readings,)) for word, readings in words.items()]
        self._neighbours: dict[Reading, list[Reading]] = defaultdict(list)
        for _, readings in Lexicon.load().items():
            for shorter in _less_one_phone(readings[0]) if len(readings[0]) < 9 else ():
                self._neighbours[shorter].append(readings[0])

    def commands(self) -> list[Trial]:
        """Clearly said runs of one to three words, each alone, speaker by speaker."""
        return list(self._trials([1, 1, 1, 1, 2, 2, 3], chained=False))

    def chains(self) -> list[Trial]:
        return [trial for trial in self._trials([2, 3, 4, 5, 7], chained=True) if len(trial.said) > 1]

    def sentences(self) -> Iterator[Trial]:
        for recording, names in self._held_out:
            whole = [range(len(recording.words))] * (len(recording.words) > 3)
            for piece in self._augmenter.runs(recording, names, whole):
                said = tuple(phrase_of(recording, range(w, w + 1)) for w in piece.words)
                yield Trial(piece.power, quietest_spectrum(piece.power), said, recording.speaker)

    def noises(self, count: int) -> list[Trial]:
        """The models have heard the corpus's noises, so these are played backwards and at another pitch."""
        powers = []
        for _ in range(count):
            power, pitch = self._augmenter.noise_alone().power[::-1], np.exp(self._rng.uniform(-0.8, 0.8))
            swell = np.hanning(len(power)) ** self._rng.uniform(0, 8) + 10 ** self._rng.uniform(-4, -1)
            shifted = power.take((np.arange(power.shape[1]) * pitch).astype(int), axis=1, mode="clip")
            powers.append(np.ascontiguousarray(shifted * swell[:, None], np.float32))
        return [Trial(power, quietest_spectrum(power), (), "") for power in powers]

    def batches(self, trials: Sequence[Trial]) -> Iterator[tuple[list[Phrase], list[Trial]]]:
        """Runs of trials, each with a dictionary that holds all that they say."""
        batch: list[Trial] = []
        said: dict[str, Phrase] = {}
        for trial in trials:
            batch.append(trial)
            said.update({phrase.text: phrase for phrase in trial.said})
            if len(said) >= _TRUE_PHRASES or trial is trials[-1]:
                yield self.filled(list(said.values())), batch
                batch, said = [], {}

    def filled(self, phrases: Sequence[Phrase], without: Sequence[Phrase] = ()) -> list[Phrase]:
        """A full dictionary in which no two phrases sound the same, and none sounds like those in `without`."""
        taken = {sounds for phrase in without for sounds in _sounds(phrase)}
        kept: list[Phrase] = []
        for phrase in [*phrases, *(self._words[i] for i in self._rng.integers(len(self._words), size=400))]:
            if taken.isdisjoint(_sounds(phrase)) and len(kept) < DICTIONARY_SIZE:
                taken.update(_sounds(phrase))
                kept.append(phrase)
        return kept

    def lookalike(self, phrase: Phrase) -> Phrase:
        """The phrase with one word changed into another that is a phone or two away."""
        position = int(self._rng.integers(len(phrase.words)))
        reading = phrase.words[position][0]
        for _ in range(2):
            near = [other for shorter in _less_one_phone(reading) for other in self._neighbours.get(shorter, ())]
            reading = near[self._rng.integers(len(near))] if near else reading
        return Phrase(f"like {phrase.text}", (*phrase.words[:position], (reading,), *phrase.words[position + 1 :]))

    def _trials(self, sizes: Sequence[int], chained: bool) -> Iterator[Trial]:
        for recording, names in self._held_out:
            spans, runs, first = word_spans(names), [], 0
            while first < len(spans):
                words = range(first, min(first + int(self._rng.choice(sizes)), len(spans)))
                frames, first = np.diff(spans[words]).sum(), words.stop
                phones = len(phone_starts(names[spans[words[0], 0] : spans[words[-1], 1]]))
                gaps = spans[words[-1], 1] - spans[words[0], 0] - frames
                if frames >= max(20, _SLOWEST_PHONE * phones) and gaps < (20 if chained else 10):
                    runs.append(words)
            for piece in self._augmenter.runs(recording, names, runs, _PAUSES):
                parts = [range(w, w + 1) for w in piece.words] if chained else [piece.words]
                said = tuple(replace(phrase_of(recording, part), chains=chained) for part in parts)
                yield Trial(piece.power, quietest_spectrum(piece.power), said, recording.speaker)


def _less_one_phone(reading: Reading) -> list[Reading]:
    return [reading, *(reading[:i] + reading[i + 1 :] for i in range(len(reading)))]


def _sounds(phrase: Phrase) -> list[Reading]:
    rest = tuple(phone for readings in phrase.words[1:] for phone in readings[0])
    return [reading + rest for reading in phrase.words[0]]
