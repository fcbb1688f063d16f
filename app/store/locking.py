"""One writer at a time in each folder of the store, among all threads and processes."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from engine.errors import DemivoxError
from engine.storage import remove_leftovers

LOCK_FILE = ".demivox.lock"


class Busy(DemivoxError):
    """Another thread or process kept the lock for too long."""


@contextmanager
def locked(folder: Path, seconds: float = 10, waiting: Callable[[], object] = lambda: None) -> Iterator[None]:
    """Hold this from reading a file until it is written again. A thread may nest it.

    `waiting` is called if another has the lock. The system lifts the lock of a program that dies, and the next holder
    removes what that program left half written.
    """
    from filelock import FileLock, Timeout  # slow to import, and most commands write nothing

    lock = FileLock(os.path.realpath(folder / LOCK_FILE), is_singleton=True)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        try:
            lock.acquire(blocking=False)
        except Timeout:
            waiting()
            lock.acquire(timeout=seconds)
    except Timeout as error:
        raise Busy(f"{folder}: another demivox is still changing it; try again when that has finished") from error
    except OSError as error:
        raise DemivoxError(f"{folder}: cannot be written: {error.strerror or error}") from error
    try:
        remove_leftovers(folder)
        yield
    finally:
        lock.release()
