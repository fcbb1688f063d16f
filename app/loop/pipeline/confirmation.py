"""The stage that asks the dictation engine about an edit which was nearly heard."""

from concurrent.futures import Future
from typing import Any

from app.dictation import models
from app.loop.pipeline.engine_worker import EngineWorker
from app.loop.pipeline.stage import Stage
from app.loop.request import Request
from engine.frontend import RATE
from engine.interpretation.rules import BY_TRANSCRIPT, first_answer
from engine.interpretation.transcript import Transcript, is_nearly_an_edit

_SECONDS = 2.0  # beyond the length of the speech


class ConfirmationStage(Stage):
    activity = "Listening to that again."

    def __init__(self, worker: EngineWorker) -> None:
        self._worker = worker

    def is_needed(self, request: Request) -> bool:
        utterance, settings = request.utterance, request.settings
        if not is_nearly_an_edit(utterance) or request.reason != utterance.reason or self._worker.is_busy:
            return False
        return settings.dictation_language == "en" and models.is_there(settings.dictation_model)

    def seconds_for(self, request: Request) -> float:
        return _SECONDS + len(request.utterance.samples) / RATE

    def start(self, request: Request) -> Future[list[str]]:
        self._worker.note_use("dictation")
        return self._worker.submit(lambda: self._worker.engine.transcribe(request.utterance.samples, request.settings))

    def finish(self, request: Request, result: list[str]) -> Request:
        heard = first_answer(BY_TRANSCRIPT, Transcript(request.utterance, tuple(result), request.active))
        return request.heard_as(heard) if heard.accepted else request

    def time_out(self, request: Request, work: Future[Any]) -> Request:
        self._worker.give_up_on(work)
        return request

    def fail(self, request: Request, error: BaseException) -> Request:
        return request  # the next dictated words report the fault
