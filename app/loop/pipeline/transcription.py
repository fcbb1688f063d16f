"""The stage that has the dictation engine write down the free words of a request."""

from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, NamedTuple

import numpy as np

from app.audio.source import SILENCE
from app.dictation.filling import for_the_engine, needs_text, with_text
from app.loop.pipeline.engine_worker import EngineWorker
from app.loop.pipeline.request import Request
from app.loop.pipeline.stage import Stage
from app.store.settings import Settings
from engine.errors import DemivoxError
from engine.frontend import RATE
from engine.vocabulary import DictatedSpeech

_SECONDS, _LOADING_SECONDS = 6.0, 6.0  # beyond the length of the speech
_QUICK_MODELS, _SLOWNESS_OF_OTHERS = ("tiny", "base"), 3
_TOO_SLOW = "The dictation engine did not answer in time."


class _Begun(NamedTuple):
    speech: DictatedSpeech
    settings: Settings
    transcript: Future[str]


class TranscriptionStage(Stage):
    """`keep_late` is given a request whose text came after its time limit. It is called on the worker."""

    activity = "Writing down what you said. Say “stop” to go on without it."

    def __init__(self, worker: EngineWorker, keep_late: Callable[[Request], None] = lambda _: None) -> None:
        self._worker = worker
        self._engine = worker.engine
        self._keep_late = keep_late
        self._begun: _Begun | None = None

    def is_needed(self, request: Request) -> bool:
        return needs_text(request.utterance)

    def seconds_for(self, request: Request) -> float:
        seconds = _SECONDS + len(request.utterance.samples) / RATE
        if not self._engine.is_ready:
            seconds += _LOADING_SECONDS
        return seconds if request.settings.dictation_model in _QUICK_MODELS else seconds * _SLOWNESS_OF_OTHERS

    def start(self, request: Request) -> Future[Request]:
        begun, self._begun = self._begun, None
        if begun and not (begun.speech.samples is request.utterance.samples and begun.settings == request.settings):
            begun.transcript.cancel()
            begun = None

        def transcribe(samples: np.ndarray, settings: Settings) -> str:
            # The one worker is done with what was begun by now.
            return begun.transcript.result() if begun else self._engine.transcribe(samples, settings)

        return self._submit(
            lambda: request.heard_as(*with_text(request.utterance, request.active, transcribe, request.settings))
        )

    def finish(self, request: Request, result: Request) -> Request:
        return result

    def time_out(self, request: Request, work: Future[Any]) -> Request:
        self._worker.give_up_on(work)
        work.add_done_callback(self._on_late)
        return request.heard_as(request.utterance.rejected(_TOO_SLOW), ())

    def begin(self, speech: DictatedSpeech, settings: Settings) -> None:
        """Writes down a sentence that may yet go on. Nothing comes of it unless that very sentence is requested."""
        if self._begun and self._begun.speech is speech:
            return
        if self._begun:
            self._begun.transcript.cancel()
        transcript = self._submit(lambda: self._engine.transcribe(for_the_engine(speech, settings), settings))
        self._begun = _Begun(speech, settings, transcript)

    def load(self, settings: Settings, complain: Callable[[str], None]) -> None:
        """Ahead of the first sentence."""

        def load() -> None:
            try:
                self._engine.transcribe(SILENCE, settings)
            except DemivoxError as error:
                complain(str(error))

        self._submit(load)

    def idle(self) -> None:
        self._worker.end_if_idle()

    def _submit(self, work: Callable[[], Any]) -> Future[Any]:
        self._worker.note_use("dictation")
        return self._worker.submit(work)

    def _on_late(self, work: Future[Request]) -> None:
        if not work.cancelled() and not work.exception():
            self._keep_late(work.result())
