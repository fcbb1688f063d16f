"""The streaming recogniser: samples in, utterances out. It serves the microphone, files and benchmarks alike.

The noise and the endpointer follow every frame as it comes. An utterance's frames are scored and searched at its
first short pause, so silence costs nothing, and nor does talk that is too long to be a command.
"""

from collections import OrderedDict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from engine.confidence.decision import Decision, Verdict
from engine.confidence.evidence import gather
from engine.confidence.model import ConfidenceModel, probability
from engine.frontend import FRAME_SECONDS, RATE
from engine.frontend.endpointer import Endpointer, Segment
from engine.scorer.scorers import load_scorer
from engine.search.phone_loop import phone_loop
from engine.search.phrases import PhraseSearch
from engine.storage import RESOURCES
from engine.vocabulary import DEFAULT_SCORER, Phrase, Recognition, Utterance
from engine.voice.profile import Profile
from engine.voice.rebuilding import adaptation_for, sound_matcher

_KEPT_VOCABULARIES = 24
_LONGEST_CHAIN, _LONGEST_SOUND = 12.0, 3.0  # seconds
_FEWEST_EARLY_PHONES = 4  # a shorter phrase is too often the first syllable of something else
_FEWEST_SPEECH_FRAMES = 10
_HOPELESS = -4.0  # log odds


def is_compiled() -> bool:
    """Whether the kernels are in numba's cache, so that `warm_up` will be quick."""
    from numba.core.caching import FunctionCache

    from engine.search.viterbi import _search

    return any(Path(FunctionCache(_search.py_func).cache_path).glob("viterbi._search-*.nbi"))


@dataclass(frozen=True, eq=False)
class _Vocabulary:
    search: PhraseSearch
    sounds: frozenset[str]
    longest: float  # seconds of speech beyond which nothing in it can be meant
    longest_alone: float
    complete: frozenset[str]  # phrases that nothing longer begins with, and that need not wait for the pause


class Recognizer:
    def __init__(
        self,
        phrases: Sequence[Phrase],
        scorer: str = DEFAULT_SCORER,
        profile: Profile | None = None,
        sensitivity: float = 0.5,
        pause: float = 0.3,
        models: Path = RESOURCES,
    ) -> None:
        self._scorer = load_scorer(scorer, models, adaptation_for(profile, scorer, models))
        self._confidence = ConfidenceModel.load(models, scorer)
        self._sounds = sound_matcher(profile, models)
        self._decision, self._endpointer = Decision(sensitivity), Endpointer(pause)
        self._vocabularies: OrderedDict[tuple[Phrase, ...], _Vocabulary] = OrderedDict()
        self.set_phrases(phrases)
        self.reset()

    @property
    def hearing(self) -> bool:
        return self._endpointer.hearing

    def prepare(self, phrases: Sequence[Phrase]) -> None:
        """Builds the search for these phrases now, so that switching to them later is instant."""
        self._prepared(tuple(phrases))

    def set_phrases(self, phrases: Sequence[Phrase]) -> None:
        self._vocabulary = self._prepared(tuple(phrases))
        self._endpointer.longest, self._tried = self._vocabulary.longest, (-1, Verdict())

    def reset(self) -> None:
        for part in (self._endpointer, self._scorer, self._decision):
            part.reset()
        self._answered = -1  # the last loud frame of an utterance that was given out before its pause was over
        self._tried = -1, Verdict()  # and of the last that was judged at a short pause

    def warm_up(self) -> None:
        self.reset()
        self.feed(warm_up_sound())
        self.finish()

    def feed(self, samples: np.ndarray) -> list[Utterance]:
        return self._utterances(self._endpointer.feed(samples))

    def finish(self) -> list[Utterance]:
        """Ends the stream, and starts afresh."""
        utterances = self._utterances(self._endpointer.finish())
        self.reset()
        return utterances

    def _utterances(self, segments: list[Segment]) -> list[Utterance]:
        utterances = []
        for segment in segments:
            if segment.ended <= self._answered:
                continue
            if segment.began < self._answered:
                segment = segment.since(self._answered + 2)
            if utterance := self._at_end(segment) if segment.final else self._at_short_pause(segment):
                self._answered = segment.ended
                utterances.append(utterance)
        return utterances

    def _at_short_pause(self, segment: Segment) -> Utterance | None:
        vocabulary, seconds = self._vocabulary, (segment.ended - segment.began) * FRAME_SECONDS
        if segment.endless or not vocabulary.complete or not 0.25 < seconds < vocabulary.longest_alone / 2:
            return None
        if self._decision.follows_talk(segment):
            return None
        verdict = self._judge(segment)
        self._tried = segment.ended, verdict
        if (
            len(verdict.phrases) == 1
            and verdict.phrases[0] in vocabulary.complete
            and self._decision.is_certain(verdict)
        ):
            return self._conclude(segment, verdict)
        return None

    def _at_end(self, segment: Segment) -> Utterance | None:
        ended, verdict = self._tried
        # The rest of the pause may hold a soft ending, which is worth a second look unless the first was hopeless.
        if ended != segment.ended or max(verdict.log_odds, default=0) > _HOPELESS:
            verdict = Verdict(too_long=True) if segment.endless else self._judge(segment)
        # A click or a door is no utterance, unless it comes near a taught sound.
        if verdict.phrases and verdict.speech < _FEWEST_SPEECH_FRAMES / 2 and max(verdict.log_odds) < _HOPELESS:
            return None
        return self._conclude(segment, verdict)

    def _judge(self, segment: Segment) -> Verdict:
        verdict = Verdict()
        if self._vocabulary.search.phrases:
            scores = self._scorer.scores(segment.power, segment.noise)
            background, candidates = phone_loop(scores), self._vocabulary.search.candidates(scores)
            evidence = [gather(candidate, scores, background, self._scorer.tying) for candidate in candidates]
            if candidates:
                verdict = Verdict(
                    tuple(candidate.phrase.text for candidate in candidates),
                    tuple((own.start, own.end) for own in evidence),
                    tuple(self._confidence.log_odds(evidence)),
                    min(candidate.margin for candidate in candidates),
                    int(background.speech.sum()),
                )
        if self._sounds and (match := self._sounds.match(segment, self._vocabulary.sounds)):
            span = segment.began - segment.first, segment.ended - segment.first
            if match.log_odds > min(verdict.log_odds, default=-np.inf):
                verdict = Verdict((f"<{match.name}>",), (span,), (match.log_odds,), speech=match.speech)
        return self._decision.in_context(segment, verdict)

    def _conclude(self, segment: Segment, verdict: Verdict) -> Utterance:
        if verdict.speech >= _FEWEST_SPEECH_FRAMES:
            self._scorer.remember()
        reason = self._decision.settle(segment, verdict)
        recognitions = tuple(
            Recognition(segment.seconds(start), segment.seconds(end), phrase, round(probability(odds), 4), not reason)
            for phrase, (start, end), odds in zip(verdict.phrases, verdict.spans, verdict.log_odds, strict=True)
        )
        start, end = (segment.seconds(frame - segment.first) for frame in (segment.began, segment.ended))
        return Utterance(start, end, recognitions, not reason, reason, segment.samples)

    def _prepared(self, phrases: tuple[Phrase, ...]) -> _Vocabulary:
        vocabulary = self._vocabularies.pop(phrases, None) or self._built(phrases)
        self._vocabularies[phrases] = vocabulary
        if len(self._vocabularies) > _KEPT_VOCABULARIES:
            self._vocabularies.popitem(last=False)
        return vocabulary

    def _built(self, phrases: tuple[Phrase, ...]) -> _Vocabulary:
        search = PhraseSearch(phrases, self._scorer.tying)
        sounds = frozenset(phrase.text.strip("<>") for phrase in phrases if not phrase.words)
        spoken = [(phrase, sum((readings[0] for readings in phrase.words), ())) for phrase in search.phrases]
        beginnings = {phones[:length] for _, phones in spoken for length in range(len(phones))}
        complete = frozenset(
            phrase.text
            for phrase, phones in spoken
            if len(phones) >= _FEWEST_EARLY_PHONES
            and phones not in beginnings
            and not (phrase.chains or phrase.follows)
        )
        alone = max(_LONGEST_SOUND, 1 + 0.12 * max((len(phones) for _, phones in spoken), default=0))
        chains = any(phrase.chains for phrase in search.phrases)
        return _Vocabulary(search, sounds, max(alone, _LONGEST_CHAIN * chains), alone, complete)


def warm_up_sound() -> np.ndarray:
    """A buzz between two hushes, which takes every stage through its work once."""
    time = np.arange(2 * RATE) / RATE
    return ((time * 140 % 1 - 0.5) * (abs(time - 1) < 0.25) + 1e-3 * np.sin(1e4 * time**2)).astype(np.float32)
