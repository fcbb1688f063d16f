"""Compiles the kernels in processes of their own. They work side by side, and take the compiler's memory with them."""

import os
import subprocess
import threading
from collections.abc import Sequence
from contextlib import suppress

from app.cli.lean_start import start_lean
from app.own_command import own_command, own_environment
from engine.kernels import GROUPS

COMMAND = "compile-kernels"
_LAST = "rest"
_LOWEST_PRIORITY = 19


def compile_kernels() -> threading.Event:
    """Returns when listening can begin. The event is set when the echo canceller can be used too.

    What a process fails to compile is compiled where it is first used.
    """
    front_end, echo = threading.Event(), threading.Event()

    def compile_in_turn() -> None:
        _compile("front-end")
        front_end.set()
        _compile("echo")
        echo.set()
        _compile(_LAST)

    threading.Thread(target=compile_in_turn, name="compiling", daemon=True).start()
    _compile("search")
    front_end.wait()
    return echo


def main(groups: Sequence[str]) -> int:
    """With no groups, all of them."""
    start_lean()
    if list(groups) == [_LAST] and hasattr(os, "nice"):
        os.nice(_LOWEST_PRIORITY)
    for group in groups or GROUPS:
        GROUPS[group]()
    return 0


def _compile(group: str) -> None:
    nowhere = subprocess.DEVNULL
    with suppress(OSError):
        command = [*own_command(), COMMAND, group]
        subprocess.run(command, stdin=nowhere, stdout=nowhere, stderr=nowhere, env=own_environment(), check=False)
