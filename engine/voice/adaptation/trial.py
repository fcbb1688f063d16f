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
    log_odds: float = -np.inf
    foreign: float = -np.inf  # the best phrase's log odds where the take's own is left out of the dictionary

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
        lookalikes = {phrase: self._lookalikes(phrase) for phrase in own}
        near = [other for row in zip_longest(*lookalikes.values()) for other in row if other]
        rest = [pronouncer.phrase(word) for language in LANGUAGES for word in enrolment_words(language)]
        kept: list[Phrase] = []
        for phrase in (*own, *near, *rest):
            if len(kept) < max(_DICTIONARY_SIZE, len(own)) and not any(sound_alike(phrase, other) for other in kept):
                kept.append(phrase)
        self._search = PhraseSearch(kept, tying)
        self._without: dict[Phrase, PhraseSearch] = {}
        for half in (own[::2], own[1::2]):
            # As in the models' own calibration, one foreign word in five has a lookalike in the dictionary.
            gone = [*half, *(other for place, each in enumerate(half) if place % 5 for other in lookalikes[each])]
            left = [phrase for phrase in kept if not any(sound_alike(phrase, other) for other in gone)]
            self._without |= dict.fromkeys(half, PhraseSearch(left, tying))

    def outcome(self, example: Example, scorer: Scorer, confidence: ConfidenceModel) -> Outcome:
        scores = scorer.scores(example.segment.power, example.segment.noise)
        scorer.remember()
        if not (found := self._search.candidates(scores)):
            return Outcome(right=False, lead=-np.inf, behind=0)
        scored = ScoredSegment(example.segment, scores, scorer.tying)
        judged = [found[0], *self._without[example.phrase].candidates(scores)]
        odds, *foreign = (float(confidence.log_odds([gather(each, scored, self._decoys)])[0]) for each in judged)
        right, behind = sound_alike(found[0].phrase, example.phrase), 0.0
        if not right:
            own = PhraseSearch([example.phrase], scorer.tying).candidates(scores)
            totals = [scores[np.arange(len(scores)), each.states].sum() for each in (*found, *own)]
            behind = float(totals[0] - totals[1]) if own else np.inf
        return Outcome(right, odds - confidence.threshold, behind, odds, *foreign)

    def _lookalikes(self, phrase: Phrase) -> list[Phrase]:
        """With one word changed into a real one that is a phone away."""
        changed = [
            Phrase(f"like {phrase.text}", (*phrase.words[:place], (reading,), *phrase.words[place + 1 :]))
            for place, readings in enumerate(phrase.words)
            for reading in sorted(self._decoys.neighbours(readings))
        ]
        return [changed[i] for i in np.random.default_rng(0).permutation(len(changed))[:_LOOKALIKES_A_PHRASE]]
