"""The streaming recogniser: samples in, utterances out. It serves the microphone, files and benchmarks alike.

The noise and the endpointer follow every frame as it comes. An utterance's frames are scored and searched at its
first short pause, so silence costs nothing, and nor does talk that is too long to be a command.
"""

from collections import OrderedDict
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from engine.confidence.decision import Decision, Verdict
from engine.confidence.evidence import gather
from engine.confidence.model import ConfidenceModel, probability
from engine.frontend import FRAME_SECONDS, RATE
from engine.frontend.activity import SHORT_PAUSE
from engine.frontend.endpointer import Endpointer, Segment
from engine.scorer.scorers import load_scorer
from engine.search.active_phrases import ActivePhrases
from engine.search.phone_loop import phone_loop
from engine.storage import RESOURCES
from engine.vocabulary import DEFAULT_SCORER, Phrase, Recognition, Utterance
from engine.voice.profile import Profile
from engine.voice.rebuilding import adaptation_for, sound_matcher

_KEPT_VOCABULARIES = 24
_FEWEST_SPEECH_FRAMES = 10
_HOPELESS = -4.0  # log odds


def is_compiled() -> bool:
    """Whether the kernels are in numba's cache, so that `warm_up` will be quick."""
    from numba.core.caching import FunctionCache

    from engine.search.viterbi import _search

    return any(Path(FunctionCache(_search.py_func).cache_path).glob("viterbi._search-*.nbi"))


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
        self._vocabularies: OrderedDict[tuple[Phrase, ...], ActivePhrases] = OrderedDict()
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
            if utterance := self._at_end(segment) if segment.final else self._in_pause(segment):
                self._answered = segment.ended
                utterances.append(utterance)
        return utterances

    def _in_pause(self, segment: Segment) -> Utterance | None:
        """What is certain need not wait for the whole pause, unless it is how a longer phrase begins."""
        vocabulary, seconds = self._vocabulary, (segment.ended - segment.began) * FRAME_SECONDS
        if segment.quiet > SHORT_PAUSE:
            ready, longest = vocabulary.complete, vocabulary.longest / 2
        else:
            ready, longest = vocabulary.instant, vocabulary.longest_alone / 2
        if segment.endless or not ready or not 0.2 < seconds < longest or self._decision.follows_talk(segment):
            return None
        verdict = self._verdict(segment)
        if verdict.phrases and verdict.phrases[-1] in ready and self._decision.is_certain(verdict):
            return self._conclude(segment, verdict)
        return None

    def _at_end(self, segment: Segment) -> Utterance | None:
        verdict = Verdict(too_long=True) if segment.endless else self._verdict(segment)
        # A click or a door is no utterance, unless it comes near a taught sound.
        if verdict.phrases and verdict.speech < _FEWEST_SPEECH_FRAMES / 2 and max(verdict.log_odds) < _HOPELESS:
            return None
        return self._conclude(segment, verdict)

    def _verdict(self, segment: Segment) -> Verdict:
        """More of the pause may hold a soft ending, which is worth another look unless the last was hopeless."""
        ended, verdict = self._tried
        if ended != segment.ended or max(verdict.log_odds, default=0) > _HOPELESS:
            self._tried = segment.ended, self._judge(segment)
        return self._tried[1]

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
        match = self._sounds.match(segment, self._vocabulary.sounds) if self._sounds else None
        if match and match.log_odds > min(verdict.log_odds, default=-np.inf):
            verdict = Verdict((f"<{match.name}>",), (segment.span,), (match.log_odds,), speech=match.speech)
        return self._decision.in_context(segment, verdict)

    def _conclude(self, segment: Segment, verdict: Verdict) -> Utterance:
        if verdict.speech >= _FEWEST_SPEECH_FRAMES:
            self._scorer.remember()
        reason = self._decision.settle(segment, verdict)
        recognitions = tuple(
            Recognition(segment.seconds(start), segment.seconds(end), phrase, round(probability(odds), 4), not reason)
            for phrase, (start, end), odds in zip(verdict.phrases, verdict.spans, verdict.log_odds, strict=True)
        )
        start, end = map(segment.seconds, segment.span)
        return Utterance(start, end, recognitions, not reason, reason, segment.samples)

    def _prepared(self, phrases: tuple[Phrase, ...]) -> ActivePhrases:
        vocabulary = self._vocabularies.pop(phrases, None) or ActivePhrases(phrases, self._scorer.tying)
        self._vocabularies[phrases] = vocabulary
        if len(self._vocabularies) > _KEPT_VOCABULARIES:
            self._vocabularies.popitem(last=False)
        return vocabulary


def warm_up_sound() -> np.ndarray:
    """A buzz between two hushes, which takes every stage through its work once."""
    time = np.arange(2 * RATE) / RATE
    return ((time * 140 % 1 - 0.5) * (abs(time - 1) < 0.25) + 1e-3 * np.sin(1e4 * time**2)).astype(np.float32)
