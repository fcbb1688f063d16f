"""Only one demivox listens, or every key would be pressed twice. A second start raises the first."""

from contextlib import suppress

from PySide6.QtCore import QFileSystemWatcher, QObject, Signal

from app.store.process_lock import ProcessLock


class SingleInstance(QObject):
    started_again = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._lock = ProcessLock("app")
        self._watcher = QFileSystemWatcher(self)
        self._watcher.fileChanged.connect(self.started_again)

    def claim(self) -> bool:
        """True for the first instance. A later one tells the first by touching a file, which needs no disk space."""
        is_first = self._lock.take()
        if self._lock.folder:
            knock = self._lock.folder / "app.knock"
            with suppress(OSError):
                knock.touch()
                if is_first:
                    self._watcher.addPath(str(knock))
        return is_first

    def release(self) -> None:
        self._lock.release()
