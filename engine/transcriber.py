"""Writes down the phones of what it hears, and proposes readings for a word that was said."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from engine.frontend.endpointer import Endpointer, Segment
from engine.frontend.takes import loudest_segment
from engine.readings.phones import Reading
from engine.scorer.scorers import load_neural_scorer
from engine.search.graph import transcript_graph
from engine.search.phone_loop import phone_loop
from engine.search.phone_words import PhoneWords
from engine.search.phrases import closed_by_silence
from engine.search.viterbi import NO_BEAM, search
from engine.storage import RESOURCES
from engine.vocabulary import Transcription
from engine.voice.profile import Profile
from engine.voice.rebuilding import adaptation_for

_BREADTH_FOR_CHOICES = 3  # the usual beams leave a clearly said word no alternatives
_PIECE_SECONDS = 15.0
_FEWEST_SPEECH_FRAMES = 8
_LEAST_LEAD = 25.0  # of the best phones over plain silence; a click or a breath has less


class Transcriber:
    def __init__(self, profile: Profile | None = None, models: Path = RESOURCES) -> None:
        self._scorer = load_neural_scorer(models, adaptation_for(profile, "neural", models))
        self._words = PhoneWords.load(models)
        self._endpointer = Endpointer(longest=_PIECE_SECONDS)
        self.reset()

    def reset(self) -> None:
        self._endpointer.reset()
        self._written = -1 << 30  # the frame up to which endless speech has been written down

    def feed(self, samples: np.ndarray) -> list[Transcription]:
        return self._transcriptions(self._endpointer.feed(samples))

    def finish(self) -> list[Transcription]:
        transcriptions = self._transcriptions(self._endpointer.finish())
        self.reset()
        return transcriptions

    def readings(self, segments: Sequence[Segment], breadth: float = 1) -> list[Reading]:
        """Phone strings that fit all of these takes of one word, best first."""
        takes = [self._scorer.scores(segment.power, segment.noise) for segment in segments]
        takes = [scores for scores in takes if self._holds_speech(scores)]
        strings = {
            k: v for scores in takes for k, v in self._words.strings(scores, self._scorer.tying, breadth).items() if k
        }
        # Pieces were scored as if words; as one word, each phone gets its true neighbours.
        totals = {phones: language + sum(self._fit(phones, s) for s in takes) for phones, language in strings.items()}
        return sorted(totals, key=lambda phones: -totals[phones])

    def _holds_speech(self, scores: np.ndarray) -> bool:
        background = phone_loop(scores)
        lead = (background.scores - scores[:, -1]).sum()
        return bool(background.speech.sum() >= _FEWEST_SPEECH_FRAMES and lead >= _LEAST_LEAD)

    def _fit(self, phones: Reading, scores: np.ndarray) -> float:
        tying = self._scorer.tying
        trellis = search(transcript_graph([[phones]], tying.states), closed_by_silence(scores, tying.silence), NO_BEAM)
        return float(trellis.scores[trellis.endings()].max(initial=-NO_BEAM))

    def _transcriptions(self, segments: list[Segment]) -> list[Transcription]:
        transcriptions = []
        for segment in (segment for segment in segments if segment.final or not segment.quiet):
            if segment.endless and segment.first < self._written:
                segment = segment.since(min(self._written, segment.ended - 1))
            self._written = segment.ended
            for phones in self.readings([segment])[:1]:
                start, end = map(segment.seconds, segment.span)
                transcriptions.append(Transcription(start, end, phones))
        return transcriptions


def suggest_readings(
    takes: Sequence[np.ndarray], profile: Profile | None = None, count: int = 5, models: Path = RESOURCES
) -> list[Reading]:
    """For "Say it": the likeliest readings of a word that was said once or more. Empty if no take holds speech."""
    segments = [segment for take in takes if (segment := loudest_segment(take))]
    return Transcriber(profile, models).readings(segments, _BREADTH_FOR_CHOICES)[:count]
