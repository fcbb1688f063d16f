"""The stage that has a doubtful utterance judged again, with the dictation model's encoder."""

from collections.abc import Callable
from concurrent.futures import Future
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from app.dictation import models as dictation_models
from app.loop.clock import Clock
from app.loop.pipeline.engine_worker import EngineWorker
from app.loop.pipeline.stage import Stage
from app.loop.request import Request
from app.settings import Settings
from app.store.log import explained
from engine.errors import DemivoxError
from engine.frontend import RATE
from engine.vocabulary import ScoredHearing

if TYPE_CHECKING:
    from engine.interpretation.second_opinion import SecondOpinion

_SECONDS, _SECONDS_PER_SECOND_OF_SPEECH = 0.5, 0.1
_LONGEST_SPEECH_SECONDS = 15.0
_RETRY_SECONDS = 60.0
# Talk would keep the engine busy, so it rests after so many utterances in a row have stayed rejected.
_MOST_REJECTIONS = 12
_SECONDS_TO_FORGET_A_REJECTION = 10.0


class RecordedSecondOpinion(Stage):
    """It waits for the engine, and a fault is an error."""

    activity = "Listening to that again."

    def __init__(self, worker: EngineWorker, models: Path) -> None:
        self._worker = worker
        self._models = models
        self._opinion: tuple[tuple[str, float], SecondOpinion] | None = None

    def is_needed(self, request: Request) -> bool:
        hearing = request.utterance.hearing
        is_short = len(request.utterance.samples) < _LONGEST_SPEECH_SECONDS * RATE
        return is_short and isinstance(hearing, ScoredHearing) and hearing.is_doubtful

    def seconds_for(self, request: Request) -> float:
        return _SECONDS + _SECONDS_PER_SECOND_OF_SPEECH * len(request.utterance.samples) / RATE

    def start(self, request: Request) -> Future[np.ndarray]:
        hearing = request.utterance.hearing
        assert isinstance(hearing, ScoredHearing)
        segment = hearing.scored_segment
        return self._worker.submit(lambda: self._score(segment.power, segment.noise, request.settings))

    def finish(self, request: Request, result: np.ndarray) -> Request:
        hearing = request.utterance.hearing
        assert isinstance(hearing, ScoredHearing)
        again = request.heard_as(hearing.with_second_opinion(self.opinion(request.settings), result))
        # The names stage may have known better why it failed.
        return again.rejected(request.reason) if again.reason and request.reason != request.utterance.reason else again

    def time_out(self, request: Request, work: Future[Any]) -> Request:
        return request

    def fail(self, request: Request, error: BaseException) -> Request:
        raise error

    def opinion(self, settings: Settings) -> "SecondOpinion":
        from engine.interpretation.second_opinion import SecondOpinion

        key = settings.scorer, settings.sensitivity
        if not self._opinion or self._opinion[0] != key:
            self._opinion = key, SecondOpinion(self._models, *key)
        return self._opinion[1]

    def _score(self, power: np.ndarray, noise: np.ndarray, settings: Settings) -> np.ndarray:
        return self._worker.engine.score(power, noise, self.opinion(settings).folder)


class LiveSecondOpinion(RecordedSecondOpinion):
    """Where the engine is loading, busy, slow or dead, the first verdict stands."""

    def __init__(self, worker: EngineWorker, models: Path, clock: Clock, complain: Callable[[str], None]) -> None:
        super().__init__(worker, models)
        self._clock = clock
        self._complain = complain
        self._fault = ""
        self._retry_at = self._counted_at = clock.now()
        self._rejections = 0.0

    def is_needed(self, request: Request) -> bool:
        if not request.settings.second_opinion or not self._worker.engine.is_ready_to_score or self._worker.is_busy:
            return False
        # What is about to press keys is always worth checking.
        is_worth_it = request.utterance.accepted or self._recent_rejections() < _MOST_REJECTIONS
        return is_worth_it and super().is_needed(request)

    def finish(self, request: Request, result: np.ndarray) -> Request:
        again = super().finish(request, result)
        self._rejections = self._recent_rejections() + 1 if again.reason else 0
        self._counted_at = self._clock.now()
        return again

    def time_out(self, request: Request, work: Future[Any]) -> Request:
        self._worker.give_up_on(work)
        return request

    def fail(self, request: Request, error: BaseException) -> Request:
        self._on_fault(error)
        return request

    def delivered(self, request: Request, *, is_asleep: bool) -> None:
        if request.utterance.accepted or request.utterance.alternatives or is_asleep:
            self._keep_loaded(request.settings)

    def _keep_loaded(self, settings: Settings) -> None:
        """The user is giving commands, so the engine is worth its memory."""
        worker, is_due = self._worker, self._clock.now() >= self._retry_at
        if not settings.second_opinion or not dictation_models.is_there(dictation_models.SECOND_OPINION_MODEL):
            return
        worker.note_use("second opinion")
        if is_due and not worker.engine.is_ready_to_score and not worker.is_busy:
            worker.submit(lambda: self._load(settings))

    def _load(self, settings: Settings) -> None:
        from engine.frontend.spectrum import BINS

        try:
            self._score(np.ones((8, BINS), np.float32), np.ones(BINS, np.float32), settings)
        except DemivoxError as error:
            self._on_fault(error)

    def _on_fault(self, error: BaseException) -> None:
        fault, self._retry_at = explained(error), self._clock.now() + _RETRY_SECONDS
        if fault != self._fault:
            self._fault = fault
            self._complain(f"The second opinion does not work, so fewer commands are heard. {fault}")

    def _recent_rejections(self) -> float:
        return max(self._rejections - (self._clock.now() - self._counted_at) / _SECONDS_TO_FORGET_A_REJECTION, 0)
