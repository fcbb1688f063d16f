"""Plays scenes of held-out speakers to the endpointer, a scorer and the search, and notes what was right."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from engine.confidence.evidence import Evidence, ScoredSegment, gather
from engine.frontend.endpointer import Endpointer
from engine.scorer.scorers import Scorer
from engine.search.decoys import Decoys
from engine.search.keywords import KeywordSearch, with_background
from engine.search.phrases import PhraseSearch
from engine.training.calibration.scenes import EVERYDAY, QUIET, Run, Said, Scene, SceneMaker
from engine.training.calibration.trials import DICTIONARY_SIZE, DictionaryMaker
from engine.vocabulary import Phrase, sound_alike

_LOOKALIKE_SHARE = 0.2  # of foreign utterances: the dictionary holds a phrase that differs by a phone or two
_SAID_SHARE = 0.44  # of a dictionary's phrases; the rest only distract
_COMMAND_GAPS, _SENTENCE_GAPS = (0.9, 1.8), (0.3, 1.0)  # seconds
_PAUSE = 0.36  # about as long as the recogniser waits, given that soft endings hold it back
_SHORTEST_KEYWORD = 5  # phones
_KEYWORDS_A_SENTENCE = 30
_SENTENCES_A_DICTIONARY = 40
_LACKING_SHARE, _OTHER_WORDS_SHARE = 0.3, 0.15


@dataclass
class Outcomes:
    """The evidence for what the search found, and whether it was right."""

    alone: list[tuple[Evidence, bool]] = field(default_factory=list)
    foreign: list[Evidence] = field(default_factory=list)  # words that the dictionary lacked
    unaddressed: list[Evidence] = field(default_factory=list)  # talk, music and noise
    chained: list[tuple[list[Evidence], list[bool]]] = field(default_factory=list)
    in_pattern: list[tuple[list[Evidence], list[bool]]] = field(default_factory=list)
    spotted: list[tuple[Evidence, bool]] = field(default_factory=list)


class OutcomeCollector:
    def __init__(
        self,
        scorer: Scorer,
        decoys: Decoys,
        scenes: SceneMaker,
        dictionaries: DictionaryMaker,
        rng: np.random.Generator,
    ) -> None:
        self._scorer, self._decoys, self._rng = scorer, decoys, rng
        self._scenes, self._dictionaries = scenes, dictionaries
        self.outcomes = Outcomes()

    def try_phrases(self, runs: Sequence[Run], size: int = DICTIONARY_SIZE) -> None:
        """Every run is tried twice: with its words in the dictionary, and with them left out."""
        rng, maker = self._rng, self._dictionaries
        for batch in _batches(runs, _SAID_SHARE * size):
            chains, said = batch[0].chained, [phrase for run in batch for phrase in run.phrases]
            share = _LOOKALIKE_SHARE * (size / DICTIONARY_SIZE) ** 0.5 / (3 if chains else 1)
            lookalikes = [maker.lookalike(phrase) for phrase in said if rng.random() < share]
            # Not for chains: no real dictionary is so full of everyday words that any talk can be pieced together.
            others = [p for i in rng.integers(len(runs), size=0 if chains else size // 3) for p in runs[i].phrases]
            known, unknown = (
                PhraseSearch([replace(phrase, chains=chains) for phrase in phrases], self._scorer.tying)
                for phrases in (maker.filled(said, size=size), maker.filled([*lookalikes, *others], said, size))
            )
            for scored, meant in self._heard(self._scenes.scenes(batch, EVERYDAY, _COMMAND_GAPS), 12 if chains else 3):
                for search in (known, unknown) if meant else (unknown,):
                    self._record(search, scored, meant, listed=search is known)
            for scored, _ in self._heard(self._scenes.sounds(int(len(batch) / 25 + rng.random())), 3):
                self._record(known, scored, (), listed=False)

    def try_talk(self, sentences: Sequence[Run], commands: Sequence[Run], *, chains: bool) -> None:
        """Sentences that are not meant for the computer, in the pieces into which the endpointer cuts them."""
        for first in range(0, len(sentences), _SENTENCES_A_DICTIONARY):
            batch = sentences[first : first + _SENTENCES_A_DICTIONARY]
            words = {word for run in batch for word in run.recording.words}
            chosen = [p for i in self._rng.integers(len(commands), size=300) for p in commands[i].phrases]
            phrases = self._dictionaries.filled([phrase for phrase in chosen if not words >= {*phrase.text.split()}])
            search = PhraseSearch(
                [replace(p, chains=chains) for p in phrases if p.text not in words], self._scorer.tying
            )
            for scored, _ in self._heard(self._scenes.scenes(batch, (QUIET, QUIET, *EVERYDAY), _COMMAND_GAPS), 3):
                self._record(search, scored, (), listed=False)

    def try_patterns(self, runs: Sequence[Run], commands: Sequence[Run]) -> None:
        """Each with a pattern that it fits. Some also with one that lacks a value, or that was made for other words."""
        rng, others = self._rng, [phrase for run in commands for phrase in run.phrases]
        for scored, meant in self._heard(self._scenes.scenes(runs, EVERYDAY, _COMMAND_GAPS), 12):
            said = [phrase for part in meant for phrase in part.phrases]
            trials = [(said, False)] if said else []
            if said and rng.random() < _LACKING_SHARE:
                trials.append((said, True))
            other_words = list(runs[int(rng.integers(len(runs)))].phrases)
            if rng.random() < _OTHER_WORDS_SHARE:
                trials.append((other_words, False))
            for words, lacking in trials:
                search = PhraseSearch([self._dictionaries.pattern(words, others, lacking=lacking)], scored.tying)
                for found in search.candidates(scored.scores):
                    sentence = f" {' '.join(phrase.text for phrase in said)} " if words is said else ""
                    if parts := found.parts:
                        evidence = [gather(part, scored, self._decoys) for part in parts]
                        self.outcomes.in_pattern.append((evidence, [f" {p.phrase.text} " in sentence for p in parts]))

    def try_keywords(self, runs: Sequence[Run]) -> None:
        """In sentences, or said alone."""
        keywords = {p.text: p for run in runs for p in run.phrases if _phones_in(p) >= _SHORTEST_KEYWORD}
        searches = {text: KeywordSearch(phrase, self._scorer.tying) for text, phrase in keywords.items()}
        gaps = _SENTENCE_GAPS if runs and runs[0].chained else _COMMAND_GAPS
        texts, scenes = list(searches), self._scenes.scenes(runs, (QUIET, QUIET, *EVERYDAY), gaps)
        for scored, meant in self._heard(scenes, 30) if texts else ():
            extended = with_background(scored.scores, scored.background, scored.tying)
            said = [phrase for part in meant for phrase in part.phrases]
            others = (texts[i] for i in self._rng.integers(len(texts), size=_KEYWORDS_A_SENTENCE))
            for text in sorted({*(phrase.text for phrase in said), *others} & {*texts}):
                for candidate in searches[text].candidates(extended):
                    right = any(text in word.text or sound_alike(word, candidate.phrase) for word in said)
                    self.outcomes.spotted.append((gather(candidate, scored, self._decoys), right))
            if said:
                self._try_long_keyword(said, scored, extended)

    def _try_long_keyword(self, said: Sequence[Phrase], scored: ScoredSegment, extended: np.ndarray) -> None:
        """A few words in a row, as a wake phrase is, and the same with one word changed a little."""
        words = said[int(self._rng.integers(len(said))) :][: int(self._rng.integers(2, 5))]
        own = Phrase("", tuple(word for phrase in words for word in phrase.words))
        if _phones_in(own) >= _SHORTEST_KEYWORD:
            for phrase in (own, self._dictionaries.lookalike(own)):
                for candidate in KeywordSearch(phrase, scored.tying).candidates(extended):
                    self.outcomes.spotted.append((gather(candidate, scored, self._decoys), sound_alike(phrase, own)))

    def _heard(self, scenes: Iterable[Scene], longest: float) -> Iterator[tuple[ScoredSegment, list[Said]]]:
        """Each utterance that the endpointer finds, with what was said in it."""
        endpointer = Endpointer(_PAUSE, longest)
        for scene in scenes:
            self._scorer.reset()
            for segment in endpointer.feed(scene.samples) + endpointer.finish():
                if segment.final and not segment.endless:
                    meant = [said for said in scene.said if said.start < segment.ended and said.end > segment.began]
                    scores = self._scorer.scores(segment.power, segment.noise)
                    if meant:
                        self._scorer.remember()
                    yield ScoredSegment(segment, scores, self._scorer.tying), meant

    def _record(self, search: PhraseSearch, scored: ScoredSegment, meant: Sequence[Said], listed: bool) -> None:
        found, said = search.candidates(scored.scores), [phrase for part in meant for phrase in part.phrases]
        evidence = [gather(candidate, scored, self._decoys) for candidate in found]
        right = [listed and any(sound_alike(candidate.phrase, phrase) for phrase in said) for candidate in found]
        if len(found) > 1:
            self.outcomes.chained.append((evidence, right))
        elif found and len(said) != 1:
            self.outcomes.unaddressed.append(evidence[0])
        elif found and listed:
            self.outcomes.alone.append((evidence[0], right[0]))
        elif found:
            self.outcomes.foreign.append(evidence[0])


def _phones_in(phrase: Phrase) -> int:
    return sum(len(readings[0]) for readings in phrase.words)


def _batches(runs: Sequence[Run], phrases: float) -> Iterator[list[Run]]:
    batch: list[Run] = []
    said: set[Phrase] = set()
    for run in runs:
        batch.append(run)
        said.update(run.phrases)
        if len(said) >= phrases or run is runs[-1]:
            yield batch
            batch, said = [], set()
