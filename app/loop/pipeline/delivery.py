"""The end of the pipeline: a request goes to the output thread, changes the mode, or ends there."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from app.loop.clock import Clock
from app.loop.events import Mode
from app.loop.modes import Modes
from app.loop.outcomes import Outcomes
from app.loop.output.thread import OutputThread
from app.loop.pipeline.offer import Offer
from app.loop.pipeline.queue import RequestQueue
from app.loop.pipeline.stage import Stage
from app.loop.request import Request
from engine.actions import kinds as actions

STOPPED = "it was stopped before its keys were sent"


class Delivery:
    """Only the listening thread calls it. `wake` is called from any thread when a stage's work is done."""

    def __init__(
        self,
        stages: Sequence[Stage],
        modes: Modes,
        output: OutputThread,
        outcomes: Outcomes,
        offer: Offer,
        clock: Clock,
        wake: Callable[[], None],
    ) -> None:
        self.queue = RequestQueue(stages, modes, clock, deliver=self._deliver, wake=wake)
        self.output = output
        self._stages = stages
        self._modes = modes
        self._outcomes = outcomes
        self.offer = offer

    def stop(self, reason: str = STOPPED) -> None:
        """Stop typing, and drop all that waits."""
        self.output.stop()
        self.queue.cancel(reason)
        self.offer.withdraw()

    def _deliver(self, request: Request) -> None:
        """Waking, sleeping and stopping wait neither for the desktop nor for earlier keys."""
        for stage in self._stages:
            stage.delivered(request, is_asleep=self._modes.mode is Mode.ASLEEP)
        is_live = bool(request.destination) and self._modes.mode is Mode.LISTENING
        if is_live:
            request = self.offer.follow(request)
        if self._modes.is_help_shown and request.actions == [actions.ManageWindow("close window")]:
            request = replace(
                request, entries=(replace(request.entries[0], output="{hide}", actions=(actions.Hide(),)),)
            )
        if request.reason or not request.destination:
            if self._modes.is_moving:
                self.output.let_motion_wait()
            self._outcomes.not_done(request)
            if is_live:
                self.offer.make(request)
        elif self._modes.mode is Mode.ASLEEP:
            self._modes.enter(Mode.LISTENING)
            self._outcomes.done(request)
        elif all(step == actions.Sleep() for step in request.actions):
            self._modes.enter(Mode.ASLEEP)
            self.stop()
            self._outcomes.done(request)
        elif actions.Stop() in request.actions:
            self.stop()
            self._outcomes.done(request)
        else:
            self.output.act(request, request.destination)
