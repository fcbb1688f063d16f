"""Writes down the phones of what it hears, and proposes readings for a word that was said."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path

import numpy as np

from engine.frontend.endpointer import Endpointer, Segment
from engine.frontend.takes import loudest_segment
from engine.readings.lexicon import Lexicon
from engine.readings.phones import Reading, one_phone_away
from engine.scorer.scorers import load_neural_scorer
from engine.search.new_words import acoustic_scores, readings_near
from engine.search.phone_loop import phone_loop
from engine.search.phone_ngram import PhoneNgram
from engine.search.phone_words import PhoneWords, phones_along
from engine.storage import RESOURCES
from engine.vocabulary import Transcription
from engine.voice.profile import Profile
from engine.voice.rebuilding import adaptation_for

_BREADTH_FOR_CHOICES = 3  # the usual beams leave a clearly said word no alternatives
_GUESSES, _MOST_PHONES_IN_A_WORD = 8, 16
_NEW_WORD_COST = 12.0
_READINGS_KEPT = 4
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
        if not strings:
            return []
        # Pieces were scored as if words; as one word, each phone gets its true neighbours.
        fits = acoustic_scores(list(strings), takes, self._scorer.tying)
        totals = {phones: language + fit for (phones, language), fit in zip(strings.items(), fits, strict=True)}
        guesses = _best_first(totals)[:_GUESSES]
        if len(guesses[0]) <= _MOST_PHONES_IN_A_WORD:
            guesses += filter(None, (phones_along(phone_loop(scores).monophones) for scores in takes))
            for phones, total in readings_near(guesses, takes, self._ngram, self._scorer.tying).items():
                totals[phones] = max(totals.get(phones, -np.inf), total - _NEW_WORD_COST)
        return _best_first(totals)

    @cached_property
    def _ngram(self) -> PhoneNgram:
        return PhoneNgram(readings[0] for _, readings in Lexicon.load().items())

    def _holds_speech(self, scores: np.ndarray) -> bool:
        background = phone_loop(scores)
        lead = (background.scores - scores[:, -1]).sum()
        return bool(background.speech.sum() >= _FEWEST_SPEECH_FRAMES and lead >= _LEAST_LEAD)

    def _transcriptions(self, segments: list[Segment]) -> list[Transcription]:
        transcriptions = []
        for segment in (segment for segment in segments if segment.final or not segment.quiet):
            if segment.endless and segment.first < self._written:
                segment = segment.since(min(self._written, segment.ended - 1))
            self._written = segment.ended
            if readings := self.readings([segment]):
                start, end = map(segment.seconds, segment.span)
                transcriptions.append(Transcription(start, end, readings[0]))
        return transcriptions


def _best_first(totals: Mapping[Reading, float]) -> list[Reading]:
    return sorted(totals, key=lambda phones: -totals[phones])


def suggest_readings(
    takes: Sequence[np.ndarray], profile: Profile | None = None, count: int = 8, models: Path = RESOURCES
) -> list[Reading]:
    """For "Say it": the likeliest readings of a word that was said once or more. Empty if no take holds speech."""
    segments = [segment for take in takes if (segment := loudest_segment(take))]
    return Transcriber(profile, models).readings(segments, _BREADTH_FOR_CHOICES)[:count]


def readings_to_keep(chosen: Reading, suggested: Sequence[Reading]) -> list[Reading]:
    """A word is never said twice alike, so the likeliest readings that are a phone away stay beside the chosen one."""
    near = set(one_phone_away(chosen)) - {chosen}
    return [chosen, *(reading for reading in suggested if reading in near)][:_READINGS_KEPT]
