"""Only one demivox may type on a desktop: two would press every key twice."""

import os
import re

from filelock import BaseFileLock, FileLock, Timeout

from app.store.folders import state_folder
from engine.errors import DemivoxError


class OutputLock:
    """A lock on a file, which the system lifts if the program dies."""

    def __init__(self) -> None:
        self._lock: BaseFileLock | None = None

    def take(self) -> None:
        if self._lock:
            return
        desktop = re.sub(r"\W", "", os.environ.get("WAYLAND_DISPLAY") or os.environ.get("DISPLAY", ""))
        lock = FileLock(state_folder() / f"keys{desktop}.lock", thread_local=False)
        try:
            lock.acquire(blocking=False)
        except Timeout as error:
            raise DemivoxError("Another demivox is already sending keys here. Quit one of the two.") from error
        except OSError:
            return  # a home that cannot be written must not leave its user without a keyboard
        self._lock = lock

    def release(self) -> None:
        if self._lock:
            self._lock.release()
        self._lock = None
