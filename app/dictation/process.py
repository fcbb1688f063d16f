"""The engine as the app sees it: a process that starts on first use, and whose crash costs one utterance."""

import io
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from app.dictation import models
from app.dictation.messages import Hints, receive, send
from app.settings import Settings
from app.store.word_list import load_words
from app.workers.processes import Child
from engine.errors import DemivoxError

COMMAND = "dictation-engine"
_NAME = "The dictation engine"
_HANG_SECONDS = 90
_CRASHED = "The dictation engine stopped, and that sentence is lost. It starts again with the next one."


class DictationProcess:
    """One thread at a time may ask it. Any may call `close`."""

    def __init__(self) -> None:
        self._process: Child | None = None
        self._loaded: set[str] = set()  # the tasks that the running process has done before

    @property
    def is_ready(self) -> bool:
        """Whether the model that writes sentences down is loaded."""
        return "transcribe" in self._loaded

    @property
    def is_ready_to_score(self) -> bool:
        return "score" in self._loaded

    def transcribe(self, samples: np.ndarray, settings: Settings, hints: Hints | None = None) -> list[str]:
        """Its guesses, the best first; none where it hears no speech. With no samples, it only loads the model."""
        model = str(models.require(settings.dictation_model))
        facts = {"task": "transcribe", "model": model, "language": settings.dictation_language, "words": load_words()}
        return self._ask(facts | {"hints": hints or Hints()}, [samples])[0]["guesses"]

    def score(self, power: np.ndarray, noise: np.ndarray, head: Path) -> np.ndarray:
        """As `HeadScorer.scores`, with the head in that folder."""
        facts = {"task": "score", "model": str(models.require_for_second_opinion()), "head": str(head)}
        return self._ask(facts, [power, noise])[1][0]

    def close(self) -> None:
        process, self._process, self._loaded = self._process, None, set()
        if process:
            process.close()

    def _ask(self, facts: dict[str, Any], arrays: Sequence[np.ndarray]) -> tuple[dict[str, Any], list[np.ndarray]]:
        process = self._process
        if not process or not process.is_running:
            self.close()
            process = self._process = Child.of_demivox(_NAME, COMMAND, "serve")
        loaded = self._loaded  # `close` may replace it meanwhile
        try:
            with process.time_limit(_HANG_SECONDS):
                send(process.input, facts, arrays)
                answer = receive(process.output)
        except (OSError, ValueError) as error:
            self.close()
            raise DemivoxError(_CRASHED) from error
        if "error" in answer[0]:
            raise DemivoxError(answer[0]["error"])
        loaded.add(facts["task"])
        return answer


def run_conversion(source: Path, target: Path) -> None:
    finished = Child.of_demivox(_NAME, COMMAND, "convert", source, target).finish()
    if finished.status:
        cause = "The model could not be converted. There may be too little memory."
        with suppress(ValueError):
            cause = receive(io.BytesIO(finished.output))[0]["error"]
        raise DemivoxError(cause)
