"""Only one demivox listens, or every key would be pressed twice. A second start raises the first."""

import time
from pathlib import Path

from PySide6.QtCore import QFileSystemWatcher, QLockFile, QObject, Signal

from engine.errors import DemivoxError


class SingleInstance(QObject):
    knocked = Signal()

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self._door = folder / "app.knock"
        self._lock = QLockFile(str(folder / "app.lock"))
        self._lock.setStaleLockTime(0)  # stale only once its process is gone, however old it is
        self._watcher = QFileSystemWatcher(self)
        self._watcher.fileChanged.connect(self.knocked)

    def claim(self) -> bool:
        """True for the first instance. Otherwise the first is told of this one."""
        try:
            self._door.parent.mkdir(parents=True, exist_ok=True)
            first = self._lock.tryLock(0)
            self._door.write_text(str(time.time_ns()))
        except OSError as error:
            raise DemivoxError(f"{self._door.parent}: cannot be written: {error.strerror}") from error
        if first:
            self._watcher.addPath(str(self._door))
        return first

    def release(self) -> None:
        self._lock.unlock()
