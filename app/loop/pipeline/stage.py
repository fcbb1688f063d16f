"""A step between recognition and keys that may take time."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from concurrent.futures import Future
from typing import Any

from app.loop.request import Request
from app.store.log import explained


class Stage(ABC):
    """It has one request at a time. Its slow work is done elsewhere; these methods are called on one thread."""

    activity: str  # for the user, while it takes long

    @abstractmethod
    def is_needed(self, request: Request) -> bool: ...

    @abstractmethod
    def seconds_for(self, request: Request) -> float:
        """Its time limit."""

    @abstractmethod
    def start(self, request: Request) -> Future[Any]: ...

    @abstractmethod
    def finish(self, request: Request, result: Any) -> Request: ...

    @abstractmethod
    def time_out(self, request: Request, work: Future[Any]) -> Request: ...

    def fail(self, request: Request, error: BaseException) -> Request:
        return request.rejected(explained(error))

    def passed_by(self, request: Request) -> None:  # noqa: B027
        """It was not needed for this one."""

    def delivered(self, request: Request, *, is_asleep: bool) -> None:  # noqa: B027
        """It has left the last stage."""

    def idle(self) -> None:  # noqa: B027
        """Called often while it has no request."""

    def started(self, request: Request) -> Future[Any]:
        """A failure to start is the work's failure."""
        try:
            return self.start(request)
        except Exception as error:
            failed = Future[Any]()
            failed.set_exception(error)
            return failed

    def result(self, request: Request, work: Future[Any]) -> Request:
        """Waits for the work, if it is not done."""
        try:
            return self.finish(request, work.result())
        except Exception as error:
            return self.fail(request, error)


def through(stages: Sequence[Stage], request: Request) -> Request:
    """For a recording, where nobody waits and nothing can come too late."""
    for stage in stages:
        if stage.is_needed(request):
            request = stage.result(request, stage.started(request))
        else:
            stage.passed_by(request)
    return request
