"""Finds typed phrases inside running speech, with the network's two heads."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from engine.confidence.evidence import ScoredSegment, gather
from engine.confidence.model import ConfidenceModel, probability, threshold_for
from engine.frontend import RATE
from engine.frontend.echo.canceller import EchoCanceller
from engine.frontend.endpointer import Endpointer, Segment
from engine.frontend.warm_up import warm_up_sound
from engine.grammar.elements import Replacements
from engine.interpretation.second_opinion import SecondOpinion
from engine.scorer.gaussian_model import GaussianModel
from engine.scorer.scorers import load_neural_scorer
from engine.search.decoys import Decoys
from engine.search.keywords import KeywordSearch, with_background
from engine.storage import RESOURCES
from engine.vocabulary import Phrase, Recognition, Utterance
from engine.voice.profile import Profile
from engine.voice.rebuilding import adaptation_for

_SHARE_WHEN_ALONE = 0.6  # of the speech; the background takes over the edges of a phrase that fits poorly
_PIECE_SECONDS = 5.0
_UNSETTLED_FRAMES = 12  # at the end of a piece of endless speech; the next piece covers them with their context
_NEAR_MISS_LOG_ODDS = 3.0  # under the threshold
_UNSURE = "Not sure enough. Say it again."


class _Find(NamedTuple):
    recognition: Recognition
    is_near_miss: bool  # and said alone
    scored: ScoredSegment


@dataclass(frozen=True, eq=False)
class _Finder:
    searches: Sequence[KeywordSearch]
    decoys: Decoys
    is_adapted: bool = False  # the scores that it is given

    def finds(self, scored: ScoredSegment, confidence: ConfidenceModel, sensitivity: float) -> list[_Find]:
        segment, finds = scored.segment, []
        threshold = threshold_for(sensitivity, confidence.spotting_threshold)
        extended = with_background(scored.scores, scored.background, scored.tying)
        for candidate in (candidate for search in self.searches for candidate in search.candidates(extended)):
            evidence = gather(candidate, scored, self.decoys)
            odds = float(confidence.spotted.log_odds(confidence.weights.inputs(evidence)))
            alone = len(candidate.states) > _SHARE_WHEN_ALONE * scored.background.speech.sum() and not segment.endless
            if alone:
                odds += confidence.spotted_alone_bonus
            is_near_miss = alone and threshold - _NEAR_MISS_LOG_ODDS <= odds < threshold
            is_settled = segment.final or evidence.end < len(scored.scores) - _UNSETTLED_FRAMES
            if is_settled and (odds >= threshold or is_near_miss):
                start, end = segment.seconds(evidence.start), segment.seconds(evidence.end)
                found = Recognition(start, end, candidate.phrase.text, round(probability(odds), 4), not is_near_miss)
                finds.append(_Find(found, is_near_miss, scored))
        return sorted(finds, key=lambda find: find.recognition.start)


@dataclass(frozen=True, eq=False)
class _SpottedSegment:
    """The hearing of a phrase that was spotted, or nearly."""

    find: _Find
    finder: _Finder
    lists: Replacements = field(default_factory=dict)

    @property
    def scored_segment(self) -> Segment:
        return self.find.scored.segment

    @property
    def is_doubtful(self) -> bool:
        return self.find.is_near_miss

    def utterance(self) -> Utterance:
        found = self.find.recognition
        reason = "" if found.accepted else _UNSURE
        samples = self.scored_segment.samples
        return Utterance(found.start, found.end, (found,), found.accepted, reason, samples, hearing=self)

    def with_names(self, lists: Replacements) -> Utterance:
        return self.utterance()

    def with_second_opinion(self, opinion: SecondOpinion, head_scores: np.ndarray) -> Utterance:
        scored = opinion.rescored(self.find.scored, head_scores, is_adapted=self.finder.is_adapted)
        finds = self.finder.finds(scored, opinion.confidence, opinion.sensitivity)
        best = max(finds, key=lambda find: find.recognition.confidence, default=self.find)
        return _SpottedSegment(best, self.finder).utterance()


class Spotter:
    def __init__(
        self,
        phrases: Sequence[Phrase],
        profile: Profile | None = None,
        sensitivity: float = 0.5,
        models: Path = RESOURCES,
    ) -> None:
        self.canceller: EchoCanceller | None = None  # that all the samples come from
        self._models = models
        self._confidence = ConfidenceModel.load(models, "neural")
        self._sensitivity = sensitivity
        tying = GaussianModel.load(models, "tree").tying
        searches = [KeywordSearch(phrase, tying) for phrase in phrases if phrase.words]
        self._finder = _Finder(searches, Decoys(self._confidence.word_codes, tying))
        self.set_profile(profile)
        self._endpointer = Endpointer(longest=_PIECE_SECONDS)
        self.reset()

    def set_profile(self, profile: Profile | None) -> None:
        adaptation = adaptation_for(profile, "neural", self._models)
        self._scorer = load_neural_scorer(self._models, adaptation)
        self._finder = replace(self._finder, is_adapted=bool(adaptation))

    def reset(self) -> None:
        self._endpointer.reset()
        self._fed = 0
        self._found_until: dict[str, float] = {}

    def warm_up(self) -> None:
        self.reset()
        self.feed(warm_up_sound())
        self.finish()

    def feed(self, samples: np.ndarray) -> list[Recognition]:
        return [find.recognition for find in self._finds(self._endpointer.feed(samples)) if not find.is_near_miss]

    def feed_utterances(self, samples: np.ndarray) -> list[Utterance]:
        """For a wake phrase. A near miss that was said alone is among them, rejected, for a second opinion."""
        self._fed += len(samples)
        finds = (find for find in self._finds(self._endpointer.feed(samples)) if not self._is_echo(find.recognition))
        return [_SpottedSegment(find, self._finder).utterance() for find in finds]

    def finish(self) -> list[Recognition]:
        found = [find.recognition for find in self._finds(self._endpointer.finish()) if not find.is_near_miss]
        self.reset()
        return found

    def _is_echo(self, found: Recognition) -> bool:
        first, last = (self._fed - round(seconds * RATE) for seconds in (found.start, found.end))
        return bool(self.canceller and self.canceller.explains(first, last))

    def _finds(self, segments: list[Segment]) -> Iterator[_Find]:
        for segment in (each for each in segments if each.final or not each.quiet):
            scored = ScoredSegment(segment, self._scorer.scores(segment.power, segment.noise), self._scorer.tying)
            for find in self._finder.finds(scored, self._confidence, self._sensitivity):
                found = find.recognition
                # Pieces overlap, so the same words may turn up twice.
                if (found.start + found.end) / 2 > self._found_until.get(found.phrase, -1):
                    self._found_until[found.phrase] = found.end
                    yield find
