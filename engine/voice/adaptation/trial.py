"""Tries takes against a dictionary that is full of words which sound like them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from engine.confidence.evidence import ScoredSegment, gather
from engine.confidence.model import ConfidenceModel, probability
from engine.readings.enrolment_words import LANGUAGES, enrolment_words
from engine.readings.pronouncer import Pronouncer
from engine.scorer.scorers import Scorer
from engine.search.decoys import Decoys
from engine.search.phrases import PhraseSearch
from engine.units.tying import Tying
from engine.vocabulary import Phrase, sound_alike
from engine.voice.adaptation.examples import Example

_DICTIONARY_SIZE, _LOOKALIKES_A_PHRASE = 250, 2
_SOFTNESS = 2.0  # in log odds


@dataclass(frozen=True)
class Outcome:
    right: bool  # the best phrase was the take's own
    lead: float  # of the best phrase's log odds over the threshold
    behind: float  # how far the take's own phrase lay behind the best

    @property
    def acted(self) -> bool:
        return self.right and self.lead >= 0

    @property
    def merit(self) -> float:
        """Like `acted`, but it moves with every change of confidence, and a wrong key counts against it."""
        return probability(self.lead / _SOFTNESS) if self.right else -probability(self.lead)


class Trial:
    def __init__(self, phrases: Sequence[Phrase], word_codes: np.ndarray, tying: Tying) -> None:
        self._decoys = Decoys(word_codes, tying)
        own, pronouncer = list(dict.fromkeys(phrases)), Pronouncer()
        near = [other for row in zip_longest(*map(self._lookalikes, own)) for other in row if other]
        rest = [pronouncer.phrase(word) for language in LANGUAGES for word in enrolment_words(language)]
        kept: list[Phrase] = []
        for phrase in (*own, *near, *rest):
            if len(kept) < max(_DICTIONARY_SIZE, len(own)) and not any(sound_alike(phrase, other) for other in kept):
                kept.append(phrase)
        self._search = PhraseSearch(kept, tying)

    def outcome(self, example: Example, scorer: Scorer, confidence: ConfidenceModel) -> Outcome:
        scores = scorer.scores(example.segment.power, example.segment.noise)
        scorer.remember()
        if not (found := self._search.candidates(scores)):
            return Outcome(right=False, lead=-np.inf, behind=0)
        evidence = gather(found[0], ScoredSegment(example.segment, scores, scorer.tying), self._decoys)
        right, behind = sound_alike(found[0].phrase, example.phrase), 0.0
        if not right:
            own = PhraseSearch([example.phrase], scorer.tying).candidates(scores)
            totals = [scores[np.arange(len(scores)), each.states].sum() for each in (*found, *own)]
            behind = float(totals[0] - totals[1]) if own else np.inf
        return Outcome(right, float(confidence.log_odds([evidence])[0]) - confidence.threshold, behind)

    def _lookalikes(self, phrase: Phrase) -> list[Phrase]:
        """With one word changed into a real one that is a phone away."""
        changed = [
            Phrase(f"like {phrase.text}", (*phrase.words[:place], (reading,), *phrase.words[place + 1 :]))
            for place, readings in enumerate(phrase.words)
            for reading in sorted(self._decoys.neighbours(readings))
        ]
        return [changed[i] for i in np.random.default_rng(0).permutation(len(changed))[:_LOOKALIKES_A_PHRASE]]
