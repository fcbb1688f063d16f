"""Child processes: how one is started, how long it may take, and how it ends."""

import os
import subprocess
import sys
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, NamedTuple, cast

from app.workers.own_command import own_command, own_environment
from engine.errors import DemivoxError

command_line = subprocess.list2cmdline  # as Windows quotes one

_NO_CONSOLE = getattr(subprocess, "CREATE_NO_WINDOW", 0)  # these two exist only on Windows
_IDLE_PRIORITY = getattr(subprocess, "IDLE_PRIORITY_CLASS", 0)


class ChildFailed(DemivoxError):
    """It could not be started, ran out of time, or ended with an error."""


class Finished(NamedTuple):
    status: int
    output: bytes
    errors: bytes


class Child:
    """A running process, with pipes to its `input` and from its `output`. `name` begins a message about it."""

    def __init__(
        self,
        name: str,
        command: Sequence[str],
        *,
        environment: Mapping[str, str] | None = None,
        keeps_errors: bool = False,
        is_background: bool = False,
    ) -> None:
        with _starting(name):
            self._process = subprocess.Popen(
                command,
                env=environment,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE if keeps_errors else subprocess.DEVNULL,
                creationflags=_NO_CONSOLE | (_IDLE_PRIORITY if is_background else 0),
            )
        self.input = cast(IO[bytes], self._process.stdin)
        self.output = cast(IO[bytes], self._process.stdout)

    @classmethod
    def of_demivox(
        cls, name: str, *arguments: object, keeps_errors: bool = False, is_background: bool = False, **variables: str
    ) -> "Child":
        """This very copy of demivox, with those arguments and further environment variables."""
        command, environment = [*own_command(), *map(str, arguments)], own_environment() | variables
        return cls(name, command, environment=environment, keeps_errors=keeps_errors, is_background=is_background)

    @property
    def is_running(self) -> bool:
        return self._process.poll() is None

    @contextmanager
    def time_limit(self, seconds: float) -> Iterator[None]:
        """Kills the process if the block takes longer. Whoever reads its output then finds the end."""
        watchdog = threading.Timer(seconds, self.kill)
        watchdog.daemon = True
        watchdog.start()
        try:
            yield
        finally:
            watchdog.cancel()

    def finish(self) -> Finished:
        """Closes its input, and waits for it to end by itself."""
        output, errors = self._process.communicate()
        return Finished(self._process.returncode, output, errors or b"")

    def kill(self) -> None:
        """Any thread may call this. It returns when the process has ended."""
        self._process.kill()
        self._process.wait()

    def close(self) -> None:
        """Kills it, and closes the pipes. Where a thread of its own reads the output, that thread calls this."""
        self.kill()
        self.output.close()
        with suppress(OSError):  # what was written to it and not read is dropped
            self.input.close()


def run(command: Sequence[str], *, seconds: float, given: bytes | None = None, must_succeed: bool = True) -> bytes:
    """Runs a short command, and returns its output.

    One that is `given` an input returns nothing: wl-copy leaves a process behind, which would hold the pipe open.
    """
    output = subprocess.PIPE if given is None else subprocess.DEVNULL
    try:
        done = subprocess.run(
            command, input=given or b"", stdout=output, stderr=subprocess.DEVNULL, timeout=seconds, check=must_succeed
        )
    except (OSError, subprocess.SubprocessError) as error:
        raise ChildFailed(str(error)) from error
    return done.stdout or b""


def launch(name: str, command: Sequence[str], folder: Path) -> None:
    """Starts a program of the user's, which outlives demivox."""
    with _starting(name):
        subprocess.Popen(
            command,
            cwd=folder,
            env=_environment_for_other_programs(),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )


@contextmanager
def _starting(name: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise ChildFailed(f"{name} cannot be started: {error.strerror or error}") from error


def _environment_for_other_programs() -> dict[str, str]:
    """Without what a frozen demivox has set for its own libraries."""
    environment = dict(os.environ)
    if getattr(sys, "frozen", False):
        for name in ("LD_LIBRARY_PATH", "QT_PLUGIN_PATH", "QML2_IMPORT_PATH"):
            environment.pop(name, None)
        environment |= {
            name.removesuffix("_ORIG"): value for name, value in os.environ.items() if name.endswith("_ORIG")
        }
    return environment
