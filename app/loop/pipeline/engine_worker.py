"""The thread through which the stages use the engine's process. Only the listening thread calls it."""

from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import Any, TypeVar

from app.dictation.process import DictationProcess
from app.loop.clock import Clock

IDLE_SECONDS = 600
Result = TypeVar("Result")


class EngineWorker:
    def __init__(self, engine: DictationProcess, worker: Executor, clock: Clock) -> None:
        self.engine = engine
        self._worker = worker
        self._clock = clock
        self._used_at: dict[str, float] = {}
        self._latest: Future[Any] | None = None
        self._overdue: Future[Any] | None = None

    @property
    def is_busy(self) -> bool:
        return bool(self._latest and not self._latest.done())

    def submit(self, work: Callable[[], Result]) -> Future[Result]:
        if self._overdue and not self._overdue.done():
            self.engine.close()
        self._overdue = None
        self._latest = job = self._worker.submit(work)
        return job

    def give_up_on(self, job: Future[Any]) -> None:
        """The engine may only be slow, so it goes on until it is needed for something else."""
        if job.cancel():
            self.engine.close()  # it hangs in work that came before
        else:
            self._overdue = job

    def note_use(self, purpose: str) -> None:
        self._used_at[purpose] = self._clock.now()

    def end_if_idle(self) -> None:
        """Ending the process is the one sure way to give a model's memory back. What is still used loads again."""
        if any(self._clock.now() - moment > IDLE_SECONDS for moment in self._used_at.values()):
            self._used_at.clear()
            self._worker.submit(self.engine.close)

    def close(self) -> None:
        self._worker.shutdown(wait=False, cancel_futures=True)
        self.engine.close()
