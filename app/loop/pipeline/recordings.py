"""Recordings go through the same stages as live speech. Nothing is pressed."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from app.dictation.models import require_for_second_opinion
from app.dictation.process import DictationProcess
from app.loop.clock import Clock
from app.loop.pipeline.engine_worker import EngineWorker
from app.loop.pipeline.second_opinion import RecordedSecondOpinion
from app.loop.pipeline.stage import Stage, through
from app.loop.pipeline.transcription import TranscriptionStage
from app.loop.request import Request
from app.settings import Settings
from app.workers.threads import worker_thread
from engine.dictionary.active import Entries
from engine.readings.pronouncer import Pronouncer
from engine.storage import RESOURCES
from engine.vocabulary import Utterance


class RecordingPipeline:
    """The engine's process is started only if an utterance needs it."""

    def __init__(self, active: Entries, settings: Settings, models: Path = RESOURCES) -> None:
        self._active = active
        self._settings = settings
        self._worker = EngineWorker(DictationProcess(), worker_thread("engine"), Clock())
        self._stages: list[Stage] = [TranscriptionStage(self._worker, Pronouncer(), Clock())]
        if settings.second_opinion:
            require_for_second_opinion()
            second_opinion = RecordedSecondOpinion(self._worker, models)
            second_opinion.opinion(settings)  # so that models which have none are refused at once
            self._stages.insert(0, second_opinion)

    def requests(self, utterances: Iterable[Utterance]) -> Iterator[Request]:
        for utterance in utterances:
            yield through(self._stages, Request.of(utterance, self._active, self._settings))

    def close(self) -> None:
        self._worker.close()
