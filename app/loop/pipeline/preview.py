"""Shows the words of a long sentence as they come. Nothing of it is ever typed."""

from contextlib import suppress

import numpy as np

from app.dictation.messages import Hints
from app.loop.clock import Clock
from app.loop.events import Partial, Tell
from app.loop.pipeline.engine_worker import EngineWorker
from app.settings import Settings
from engine.dictation.prose import cleaned
from engine.errors import DemivoxError
from engine.frontend import RATE

_FIRST_SECONDS, _EVERY_SECONDS, _LAST_SECONDS = 2.0, 1.2, 7.0  # the engine hears only the last of the speech
_QUICK_SECONDS = 0.4  # the sentence's real text may have to wait for one that is under way
_REST_SECONDS = 120.0


class Preview:
    def __init__(self, worker: EngineWorker, clock: Clock, tell: Tell) -> None:
        self._worker = worker
        self._clock = clock
        self._tell = tell
        self._next_at = clock.now()

    def follow(self, speech: np.ndarray, settings: Settings) -> None:
        is_free = self._worker.engine.is_ready and not self._worker.is_busy
        if settings.overlay and is_free and len(speech) > _FIRST_SECONDS * RATE and self._clock.now() >= self._next_at:
            self._next_at = self._clock.now() + _EVERY_SECONDS
            samples = speech[-round(_LAST_SECONDS * RATE) :].copy()
            self._worker.submit(lambda: self._show(samples, settings))

    def _show(self, samples: np.ndarray, settings: Settings) -> None:
        began = self._clock.now()
        with suppress(DemivoxError):  # the sentence itself will meet that fault
            for guess in self._worker.engine.transcribe(samples, settings, Hints(is_rough=True)):
                self._tell(Partial(cleaned(guess)))
        if self._clock.now() - began > _QUICK_SECONDS:
            self._next_at = self._clock.now() + _REST_SECONDS
