"""Takes each request through the stages, and hands it on in the order in which it was spoken."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import dataclass
from typing import Any

from app.loop.clock import Clock
from app.loop.modes import Modes
from app.loop.outcomes import TOO_LATE
from app.loop.pipeline.stage import Stage
from app.loop.request import Request
from engine.actions.kinds import traits
from engine.actions.row import Aim

_LONGEST_WAIT = 120.0  # seconds, behind other requests and a held hotkey
_SUSPEND_SECONDS = 2.5
_NOTICEABLE_SECONDS = 1.5
_AFTER_A_LOST_ONE = "what was said just before it could not be done"


@dataclass(eq=False)
class _Waiting:
    request: Request
    since: float
    since_by_wall: float
    stage: int = 0
    work: Future[Any] | None = None
    deadline: float = 0.0
    cancelled: str = ""  # the reason. It still goes through the stages, so that its text reaches the history.


class RequestQueue:
    """Only the listening thread calls it. Each request that goes in comes out through `deliver` exactly once.

    `wake` is called from any thread when a stage's work is done.
    """

    def __init__(
        self,
        stages: Sequence[Stage],
        modes: Modes,
        clock: Clock,
        *,
        deliver: Callable[[Request], None],
        wake: Callable[[], None],
    ) -> None:
        self._stages = stages
        self._modes = modes
        self._clock = clock
        self._deliver = deliver
        self._wake = wake
        self._waiting: list[_Waiting] = []

    @property
    def is_empty(self) -> bool:
        return not self._waiting

    @property
    def is_working(self) -> bool:
        return any(each.work for each in self._waiting)

    @property
    def delay(self) -> str:
        """What the user has been waiting for, for long enough to wonder."""
        for each in self._waiting:
            if each.work and not each.cancelled and self._clock.now() - each.since > _NOTICEABLE_SECONDS:
                return self._stages[each.stage].activity
        return ""

    def add(self, request: Request) -> None:
        self._waiting.append(_Waiting(request, self._clock.now(), self._clock.wall()))
        self.step()

    def cancel(self, reason: str) -> None:
        for each in self._waiting:
            each.cancelled = each.cancelled or reason

    def step(self) -> None:
        for each in self._waiting:
            self._advance(each)
        while ready := self._next_ready():
            self._waiting.remove(ready)
            reason = ready.request.reason or ready.cancelled or self._lateness(ready)
            self._deliver(ready.request.rejected(reason))
        for place, stage in enumerate(self._stages):
            if not self._is_busy(place):
                stage.idle()

    def _advance(self, waiting: _Waiting) -> None:
        while waiting.stage < len(self._stages):
            stage, work = self._stages[waiting.stage], waiting.work
            if work and work.done():
                waiting.request = stage.result(waiting.request, work)
            elif work and self._clock.now() > waiting.deadline:
                self._time_out(waiting, stage, work)
            elif work:
                return
            elif stage.is_needed(waiting.request):
                if self._is_busy(waiting.stage):
                    return
                self._start(waiting, stage)
                continue
            else:
                stage.passed_by(waiting.request)
            waiting.work = None
            waiting.stage += 1

    def _start(self, waiting: _Waiting, stage: Stage) -> None:
        waiting.deadline = self._clock.now() + stage.seconds_for(waiting.request)
        waiting.work = stage.started(waiting.request)
        waiting.work.add_done_callback(lambda _: self._wake())

    def _time_out(self, waiting: _Waiting, stage: Stage, work: Future[Any]) -> None:
        """What was said after a request that is lost counted on it, as "enter" does on a sentence."""
        was_expected = not waiting.request.reason and not waiting.cancelled
        waiting.request = stage.time_out(waiting.request, work)
        if was_expected and waiting.request.reason:
            for later in self._waiting[self._waiting.index(waiting) + 1 :]:
                later.cancelled = later.cancelled or _AFTER_A_LOST_ONE

    def _is_busy(self, stage: int) -> bool:
        return any(each.work and each.stage == stage for each in self._waiting)

    def _next_ready(self) -> _Waiting | None:
        is_blocked = self._modes.is_hotkey_down  # the hotkey's modifiers would alter the keys
        for each in self._waiting:
            if each.stage == len(self._stages):
                if not is_blocked or each.cancelled or _passes_the_queue(each.request) or self._lateness(each):
                    return each
            elif not each.cancelled:
                is_blocked = True
        return None

    def _lateness(self, waiting: _Waiting) -> str:
        waited = self._clock.now() - waiting.since
        was_suspended = abs(self._clock.wall() - waiting.since_by_wall - waited) > _SUSPEND_SECONDS
        return TOO_LATE if was_suspended or waited > _LONGEST_WAIT else ""


def _passes_the_queue(request: Request) -> bool:
    """What sends no keys need not wait its turn."""
    if request.reason or not request.destination:
        return True
    return all(traits(step).aim is Aim.DEMIVOX for step in request.actions)
