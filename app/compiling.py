"""Compiles the kernels in processes of their own. They work side by side, and take the compiler's memory with them."""

import os
import threading
from collections.abc import Sequence
from contextlib import suppress

from app.cli.lean_start import start_lean
from app.workers.processes import Child, ChildFailed
from app.workers.threads import start_thread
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

    start_thread("compiling", compile_in_turn)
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
    with suppress(ChildFailed):
        Child.of_demivox("The compiler", COMMAND, group).finish()
