"""Waits for what a desktop or a program does without telling."""

import time
from collections.abc import Callable

_POLL_SECONDS = 0.02


def comes_true(condition: Callable[[], object], seconds: float) -> bool:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(_POLL_SECONDS)
    return True
