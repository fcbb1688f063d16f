"""Lets any thread ask something of Qt's widgets, which only the main thread may touch."""

from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

from PySide6.QtCore import QObject, Qt, QThread, Signal

from engine.errors import DemivoxError

Answer = TypeVar("Answer")
_SECONDS = 1.0


class GuiThread(QObject):
    _asked = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._asked.connect(self._run, Qt.ConnectionType.QueuedConnection)

    def ask(self, work: Callable[[], Answer]) -> Answer:
        if QThread.isMainThread():
            return work()
        job = Future[Answer]()

        def run() -> None:
            if job.set_running_or_notify_cancel():
                job.set_result(work())

        self._asked.emit(run)
        try:
            return job.result(_SECONDS)
        except TimeoutError as error:
            job.cancel()
            raise DemivoxError("demivox's window is busy") from error

    def _run(self, work: Callable[[], None]) -> None:
        work()
