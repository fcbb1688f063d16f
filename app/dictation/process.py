"""The engine as the app sees it: a process that starts on first use, and whose crash costs one utterance."""

import io
import subprocess
import threading
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from app.dictation import models
from app.dictation.messages import Hints, receive, send
from app.own_command import own_command, own_environment
from app.settings import Settings
from app.store.word_list import load_words
from engine.errors import DemivoxError

COMMAND = "dictation-engine"
_HANG_SECONDS = 90
_CRASHED = "The dictation engine stopped, and that sentence is lost. It starts again with the next one."


class DictationProcess:
    """One thread at a time may ask it. Any may call `close`."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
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
            process.kill()
            with suppress(OSError), process:
                pass

    def _ask(self, facts: dict[str, Any], arrays: Sequence[np.ndarray]) -> tuple[dict[str, Any], list[np.ndarray]]:
        process = self._process
        if not process or process.poll() is not None:
            self.close()
            process = self._process = _start("serve")
        assert process.stdin and process.stdout
        loaded, watchdog = self._loaded, threading.Timer(_HANG_SECONDS, process.kill)
        watchdog.daemon = True
        watchdog.start()
        try:
            send(process.stdin, facts, arrays)
            answer = receive(process.stdout)
        except (OSError, ValueError) as error:
            self.close()
            raise DemivoxError(_CRASHED) from error
        finally:
            watchdog.cancel()
        if "error" in answer[0]:
            raise DemivoxError(answer[0]["error"])
        loaded.add(facts["task"])
        return answer


def run_conversion(source: Path, target: Path) -> None:
    process = _start("convert", source, target)
    answer = process.communicate()[0]
    if process.returncode:
        cause = "The model could not be converted. There may be too little memory."
        with suppress(ValueError):
            cause = receive(io.BytesIO(answer))[0]["error"]
        raise DemivoxError(cause)


def _start(*arguments: object) -> subprocess.Popen[bytes]:
    command = [*own_command(), COMMAND, *map(str, arguments)]
    pipes: Any = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    try:
        return subprocess.Popen(command, env=own_environment(), **pipes)
    except OSError as error:
        raise DemivoxError(f"The dictation engine cannot be started: {error.strerror or error}") from error
