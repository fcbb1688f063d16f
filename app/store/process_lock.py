"""A lock that demivox holds for as long as it runs. The system lifts it if the program dies."""

import os
import warnings
import zlib
from collections.abc import Iterator
from pathlib import Path

import platformdirs
from filelock import BaseFileLock, FileLock, Timeout

from app.store.folders import state_folder


class ProcessLock:
    """It lies in the state folder. If that cannot be written, it lies in the system's folder for running programs."""

    def __init__(self, name: str) -> None:
        self._name = f"{name}.lock"
        self._held: list[BaseFileLock] = []
        self.folder: Path | None = None  # where the lock is held, by this process or another

    def take(self) -> bool:
        """False if another process has it. With no folder to write in it is True: the user must have a keyboard."""
        if self._held:
            return True
        for folder in _folders():
            if self._held and not os.path.lexists(folder / self._name):
                break  # no process has had to use the spare folder
            lock = FileLock(folder / self._name, thread_local=False)
            try:
                lock.acquire(blocking=False)
            except Timeout:
                self.release()
                self.folder = folder
                return False
            except OSError:
                continue
            self._held.append(lock)
            self.folder = self.folder or folder
        return True

    def release(self) -> None:
        while self._held:
            self._held.pop().release()
        self.folder = None


def _folders() -> Iterator[Path]:
    """The spare one is named after the state folder, since each $DEMIVOX_HOME has its own locks."""
    yield state_folder()
    try:
        with warnings.catch_warnings(action="ignore"):  # platformdirs warns if it falls back on the temporary folder
            runtime = platformdirs.user_runtime_path("demivox", appauthor=False)
    except OSError:
        return
    yield runtime / f"{zlib.crc32(os.fsencode(state_folder())):08x}"
