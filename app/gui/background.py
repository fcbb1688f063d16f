"""Slow work, done off the GUI thread."""

from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar, TypeVar
from weakref import WeakSet

import shiboken6
from PySide6.QtCore import QObject, Qt, Signal

from app.store.log import report_bug
from app.workers.threads import worker_thread
from engine.errors import DemivoxError

Result = TypeVar("Result")


class Background(QObject):
    """Runs jobs one at a time, in order, and answers on the GUI thread."""

    _answered = Signal(object)
    _all: ClassVar["WeakSet[Background]"] = WeakSet()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._thread = worker_thread("gui-background")
        self._pending = 0
        self._all.add(self)
        self._answered.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return self._pending > 0

    @classmethod
    def any_busy(cls) -> bool:
        return any(each.busy for each in cls._all if shiboken6.isValid(each))  # a deleted one never answers

    def run(self, job: Callable[[], Result], done: Callable[[Result], Any], failed: Callable[[str], Any]) -> None:
        """`failed` gets a message for the user."""
        self._pending += 1
        self._thread.submit(self._work, job, done, failed)

    def finish(self) -> None:
        """Wait for the jobs that were asked for, since some of them save the user's work."""
        self._thread.shutdown()

    def _work(self, job: Callable[[], Result], done: Callable[[Result], Any], failed: Callable[[str], Any]) -> None:
        try:
            answer = partial(done, job())
        except Exception as error:
            answer = partial(failed, explain(error))
        if shiboken6.isValid(self):
            self._answered.emit(answer)

    def _deliver(self, answer: Callable[[], Any]) -> None:
        self._pending -= 1
        answer()


def explain(error: BaseException) -> str:
    """One line for the user. What nobody foresaw goes to the log."""
    return str(error) if isinstance(error, DemivoxError) else f"There was an {report_bug(error)}"
