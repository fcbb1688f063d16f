"""Dictionaries for the held-out speakers' words: with those words, without them, and with lookalikes in their place."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from engine.grammar import elements
from engine.readings.phones import Reading
from engine.training.data.corpus import Corpus
from engine.vocabulary import Phrase

DICTIONARY_SIZE = 250
_PART_WORDS, _LIST_SIZES = (1, 1, 2, 2, 3), (2, 4, 8, 16, 40)
_SLOT_SHARE, _UNSAID_SHARE, _LOOKALIKE_SHARE = 0.65, 0.3, 0.15


class DictionaryMaker:
    def __init__(self, corpus: Corpus, lexicon: Mapping[str, Sequence[Reading]], rng: np.random.Generator) -> None:
        self._rng = rng
        words = {
            w: r for recording in corpus.recordings for w, r in zip(recording.words, recording.readings, strict=True)
        }
        self._words = [Phrase(word, (readings,)) for word, readings in words.items()]
        self._neighbours: dict[Reading, list[Reading]] = defaultdict(list)
        for readings in lexicon.values():
            for shorter in _less_one_phone(readings[0]) if len(readings[0]) < 9 else ():
                self._neighbours[shorter].append(readings[0])

    def filled(
        self, phrases: Sequence[Phrase], without: Sequence[Phrase] = (), size: int = DICTIONARY_SIZE
    ) -> list[Phrase]:
        """A full dictionary in which no two phrases sound the same, and none sounds like those in `without`."""
        taken = {sounds for phrase in without for sounds in _sounds(phrase)}
        kept: list[Phrase] = []
        for phrase in [*phrases, *(self._words[i] for i in self._rng.integers(len(self._words), size=2 * size))]:
            if taken.isdisjoint(_sounds(phrase)) and len(kept) < size:
                taken.update(_sounds(phrase))
                kept.append(phrase)
        return kept

    def pattern(self, words: Sequence[Phrase], others: Sequence[Phrase], *, lacking: bool) -> Phrase:
        """One that these words fit, or that lacks the right value in one slot. `others` fill its lists."""
        rng, parts = self._rng, []
        while words:
            own, words = words[: (size := rng.choice(_PART_WORDS))], words[size:]
            parts.append(Phrase(" ".join(word.text for word in own), tuple(w for word in own for w in word.words)))
        lacked, items = rng.integers(len(parts)) if lacking else -1, list[elements.Element]()
        for place, part in enumerate(parts):
            if place == lacked or rng.random() < _SLOT_SHARE:
                items.append(self._slot(part, others, listed=place != lacked))
            else:
                items.append(elements.Words(part.text, part.words))
            if rng.random() < _UNSAID_SHARE:
                items.append(elements.Option(self._slot(part, others, listed=False)))
        return Phrase("pattern", parts[0].words, pattern=elements.Sequence(tuple(items)))

    def _slot(self, said: Phrase, others: Sequence[Phrase], *, listed: bool) -> elements.Slot:
        rng, size = self._rng, self._rng.choice(_LIST_SIZES)
        values = [others[i] for i in rng.integers(len(others), size=size)]
        values = [self.lookalike(said), *values] if rng.random() < _LOOKALIKE_SHARE else values
        values = self.filled([said, *values], size=size) if listed else self.filled(values, [said], size)
        choice = elements.Choice(tuple(elements.Words(value.text, value.words, value.text) for value in values))
        return elements.Slot(elements.WordList("slot", choice))

    def lookalike(self, phrase: Phrase) -> Phrase:
        """The phrase with one word changed into another that is a phone or two away."""
        position = int(self._rng.integers(len(phrase.words)))
        reading = phrase.words[position][0]
        for _ in range(2):
            near = [other for shorter in _less_one_phone(reading) for other in self._neighbours.get(shorter, ())]
            reading = near[self._rng.integers(len(near))] if near else reading
        return Phrase(f"like {phrase.text}", (*phrase.words[:position], (reading,), *phrase.words[position + 1 :]))


def _less_one_phone(reading: Reading) -> list[Reading]:
    return [reading, *(reading[:i] + reading[i + 1 :] for i in range(len(reading)))]


def _sounds(phrase: Phrase) -> list[Reading]:
    rest = tuple(phone for readings in phrase.words[1:] for phone in readings[0])
    return [reading + rest for reading in phrase.words[0]]
