"""Only one demivox may type on a desktop: two would press every key twice."""

import os
import re

from app.store.process_lock import ProcessLock
from engine.errors import DemivoxError


class OutputLock:
    def __init__(self) -> None:
        desktop = re.sub(r"\W", "", os.environ.get("WAYLAND_DISPLAY") or os.environ.get("DISPLAY", ""))
        self._lock = ProcessLock(f"keys{desktop}")

    def take(self) -> None:
        if not self._lock.take():
            raise DemivoxError("Another demivox is already sending keys here. Quit one of the two.")

    def release(self) -> None:
        self._lock.release()
