"""Starting programs for a test, waiting for what they do, and ending them all."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

ROOT = Path(__file__).resolve().parents[2]
SPEECH = ROOT / "tests/speech"
DEMIVOX = (sys.executable, "-m", "app")
Value = TypeVar("Value")


class Missing(Exception):
    """A system package or a model that the test needs."""


def require(**packages: str) -> None:
    """Each program (with _ for -), and the Debian package that has it."""
    if sys.platform != "linux":
        raise Missing("the private desktop runs only on Linux")
    if missing := sorted({package for name, package in packages.items() if not shutil.which(name.replace("_", "-"))}):
        raise Missing(f"needs: sudo apt install {' '.join(missing)}")


def wait_until(condition: Callable[[], Value], seconds: float = 60, seen: Callable[[], object] = str) -> Value:
    """The condition's first true value. `seen` says what there was instead, if it never comes."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up after {seconds} s. {seen()}"
        time.sleep(0.02)
    return value


class Program(subprocess.Popen):
    """A running program whose output can be read at any time."""

    def __init__(self, command: list[str], log: Path, **options: Any) -> None:
        self._log, self._has_own_group = log, options.get("start_new_session", False)
        with log.open("wb") as file:
            super().__init__(command, stdin=subprocess.DEVNULL, stdout=file, stderr=file, **options)

    @property
    def output(self) -> str:
        return self._log.read_text(errors="replace")

    def wait_for(self, text: str, count: int = 1, seconds: float = 180) -> None:
        """The long limit allows for the recogniser's first compilation."""
        wait_until(lambda: self.output.count(text) >= count or self.poll() is not None, seconds, lambda: self.output)
        assert self.output.count(text) >= count, self.output

    def end(self) -> None:
        if self.poll() is None:
            if sys.platform != "win32":
                self.send_signal(signal.SIGCONT)
            self.terminate()
            with suppress(subprocess.TimeoutExpired):
                self.wait(10)
            self.kill()
            self.wait()
        if self._has_own_group:  # a launcher may leave the real program behind
            with suppress(ProcessLookupError):
                os.killpg(self.pid, signal.SIGKILL)


class Processes:
    """Programs that share a folder and some environment variables, and end together."""

    def __init__(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="demivox-"))  # short, since a socket's path must be
        self.variables = {"XDG_RUNTIME_DIR": str(self.folder)}
        self._started: list[Program] = []

    def start(self, *command: object, variables: dict[str, str] | None = None, **options: Any) -> Program:
        environment = {**os.environ, **self.variables, **(variables or {})}
        log = self.folder / f"{len(self._started)}.log"
        self._started.append(Program([*map(str, command)], log, env=environment, **{"cwd": ROOT, **options}))
        return self._started[-1]

    def run(self, *command: object, check: bool = True) -> str:
        environment = {**os.environ, **self.variables}
        done = subprocess.run([*map(str, command)], env=environment, capture_output=True, text=True, timeout=300)
        assert not (check and done.returncode), done.stderr
        return done.stdout

    def close(self) -> None:
        for program in reversed(self._started):
            program.end()
        shutil.rmtree(self.folder, ignore_errors=True)
