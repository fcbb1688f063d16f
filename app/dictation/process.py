"""The engine as the app sees it: a process that starts on first use, and whose crash costs one sentence."""

import json
import subprocess
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from app.dictation import models
from app.own_command import own_command, own_environment
from app.store.settings import Settings
from app.store.word_list import load_words
from engine.errors import DemivoxError

COMMAND = "dictation-engine"
_HANG_SECONDS = 90
_CRASHED = "The dictation engine stopped, and that sentence is lost. It starts again with the next one."


class DictationProcess:
    """One thread at a time may transcribe. Any may call `close`."""

    def __init__(self) -> None:
        self._running: tuple[Path, subprocess.Popen[bytes]] | None = None
        self._answered: object = None

    @property
    def is_ready(self) -> bool:
        """Whether its model has been loaded."""
        return self._running is not None and self._running is self._answered

    def transcribe(self, samples: np.ndarray, settings: Settings) -> str:
        """With no samples, it only loads the model."""
        request = {"samples": len(samples), "language": settings.dictation_language, "words": load_words()}
        process, answer = self._started(models.require(settings.dictation_model)), b""
        assert process.stdin and process.stdout
        watchdog = threading.Timer(_HANG_SECONDS, process.kill)
        watchdog.daemon = True
        watchdog.start()
        with suppress(OSError, ValueError):  # if it has ended, its last words may say why
            process.stdin.write(f"{json.dumps(request)}\n".encode() + samples.astype(np.float32).tobytes())
            process.stdin.flush()
        with suppress(OSError, ValueError):
            answer = process.stdout.readline()
        watchdog.cancel()
        self._answered = self._running
        try:
            return _said(answer)["text"]
        except DemivoxError:
            self.close()
            raise

    def close(self) -> None:
        running, self._running = self._running, None
        if running:
            running[1].kill()
            with suppress(OSError), running[1]:
                pass

    def _started(self, folder: Path) -> subprocess.Popen[bytes]:
        running = self._running
        if not running or running[0] != folder or running[1].poll() is not None:
            self.close()
            running = self._running = folder, _start("serve", folder)
        return running[1]


def run_conversion(source: Path, target: Path) -> None:
    process = _start("convert", source, target)
    answer = process.communicate()[0]
    if process.returncode:
        _said(answer, "The model could not be converted. There may be too little memory.")


def _start(*arguments: object) -> subprocess.Popen[bytes]:
    command = [*own_command(), COMMAND, *map(str, arguments)]
    pipes: Any = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    try:
        return subprocess.Popen(command, env=own_environment(), **pipes)
    except OSError as error:
        raise DemivoxError(f"The dictation engine cannot be started: {error.strerror or error}") from error


def _said(line: bytes, otherwise: str = _CRASHED) -> dict[str, str]:
    try:
        answer = json.loads(line)
    except ValueError as error:
        raise DemivoxError(otherwise) from error
    if "error" in answer:
        raise DemivoxError(answer["error"])
    return answer
