"""The stage that asks the dictation engine about an edit which was nearly heard."""

from concurrent.futures import Future
from typing import Any

from app.dictation import models
from app.loop.pipeline.engine_worker import EngineWorker
from app.loop.pipeline.stage import Stage
from app.loop.request import Request
from engine.dictation.written_commands import is_exactly
from engine.frontend import RATE
from engine.grammar.live_lists import FIELD_WORDS

_SECONDS = 2.0  # beyond the length of the speech


class ConfirmationStage(Stage):
    """A text has thousands of names, so demivox's own recogniser is often right about one and yet unsure.

    The edit is done if the engine writes down the very same words. Otherwise the rejection stands.
    """

    activity = "Listening to that again."

    def __init__(self, worker: EngineWorker) -> None:
        self._worker = worker

    def is_needed(self, request: Request) -> bool:
        utterance, settings = request.utterance, request.settings
        if not utterance.alternatives or request.reason != utterance.reason or self._worker.is_busy:
            return False
        names_words = any(part.slot in FIELD_WORDS for part in utterance.alternatives[0].parts)
        return names_words and settings.dictation_language == "en" and models.is_there(settings.dictation_model)

    def seconds_for(self, request: Request) -> float:
        return _SECONDS + len(request.utterance.samples) / RATE

    def start(self, request: Request) -> Future[list[str]]:
        self._worker.note_use("dictation")
        return self._worker.submit(lambda: self._worker.engine.transcribe(request.utterance.samples, request.settings))

    def finish(self, request: Request, result: list[str]) -> Request:
        likeliest = request.utterance.alternatives[0]
        if result and is_exactly(result[0], likeliest):
            return request.heard_as(request.utterance.chosen(likeliest))
        return request

    def time_out(self, request: Request, work: Future[Any]) -> Request:
        self._worker.give_up_on(work)
        return request

    def fail(self, request: Request, error: BaseException) -> Request:
        return request  # the next dictated words report the fault
