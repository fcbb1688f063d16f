"""Compiles the kernels in processes of their own. They work side by side, and take the compiler's memory with them."""

import os
import subprocess
import threading
from collections.abc import Sequence
from contextlib import suppress

from app.cli.lean_start import start_lean
from app.own_command import own_command, own_environment
from engine import kernels

COMMAND = "compile-kernels"
_LOWEST_PRIORITY = 19


def compile_kernels() -> None:
    """Returns when listening can begin. What a process fails to compile is compiled where it is first used."""
    with suppress(OSError):
        for process in [_start(group) for group in kernels.FOR_LISTENING]:
            process.wait()
        threading.Thread(target=_start(*kernels.REST).wait, name="compiling", daemon=True).start()


def main(groups: Sequence[str]) -> int:
    """With no groups, all of them."""
    start_lean()
    if list(groups) == list(kernels.REST) and hasattr(os, "nice"):
        os.nice(_LOWEST_PRIORITY)
    known = {**kernels.FOR_LISTENING, **kernels.REST}
    for group in groups or known:
        known[group]()
    return 0


def _start(*groups: str) -> subprocess.Popen[bytes]:
    nowhere = subprocess.DEVNULL
    command = [*own_command(), COMMAND, *groups]
    return subprocess.Popen(command, stdin=nowhere, stdout=nowhere, stderr=nowhere, env=own_environment())
