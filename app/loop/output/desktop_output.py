"""The desktop as the output thread sees it: its focus, its fault, and what is held. Only that thread calls this."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from app.desktop.interface import Desktop, FocusedWindow, Refused
from app.desktop.screen import Screen
from app.loop.clock import Clock
from app.loop.events import Event, GridShown, Notice, NumbersShown, Tell
from app.loop.listening.names import Surveyed
from app.loop.output.connection import DesktopConnection
from app.loop.output.messages import Asked, DesktopChanged, Job, SendReport
from app.loop.output.own_keys import OwnKeys
from app.loop.output.performer import Performer
from app.loop.output.plan import Commands, Declined
from app.loop.output.runner import JobRunner
from engine.dictionary.actions import kinds as actions
from engine.errors import DemivoxError


class Output:
    def __init__(
        self,
        connection: DesktopConnection,
        own_keys: OwnKeys,
        screen: Screen,
        *,
        clock: Clock,
        tell: Tell,
        report: SendReport,
        stop: Callable[[], None],
    ) -> None:
        self.state = DesktopChanged(FocusedWindow(), "")
        self.looked_at = clock.now()
        self._connection, self._own_keys, self._clock = connection, own_keys, clock
        self._tell, self._report, self._stop = tell, report, stop
        self._performer: Performer | None = None
        self._screen, self._told_limits = screen, False
        self._last: Commands = ()
        self._done: Commands = ()
        self.shows_numbers = False

    @property
    def connected(self) -> bool:
        return self._performer is not None

    def look(self) -> DesktopChanged:
        """Connect if need be, and see which window has the focus."""
        self.looked_at = self._clock.now()
        try:
            if desktop := self._connection.open():
                self._performer = self._performer or self._performer_for(desktop)
                window = desktop.focus()
                self._performer.notice_focus(window)
                self._change(DesktopChanged(window, ""))
        except DemivoxError as error:
            self.disconnect(str(error), retry=not isinstance(error, Refused))
        return self.state

    def survey(self) -> Surveyed:
        with suppress(DemivoxError):  # the next look finds that fault
            if self._performer and (desktop := self._connection.open()):
                return Surveyed(self.state.window, desktop.windows(), self._performer.recent_text)
        return Surveyed(self.state.window, [], "")

    def disconnect(self, fault: str, *, retry: bool = True) -> None:
        with suppress(Exception):  # it is already known to be broken
            self.release_everything()
        self._performer = None
        self._connection.drop(retry=retry)
        self._change(DesktopChanged(FocusedWindow(), fault))

    def release_everything(self) -> None:
        if self._performer:
            self._performer.release_everything()

    def act(self, job: Job) -> None:
        runner = JobRunner(job, self._performer, look=self._look_if_connected, ask=self._ask, clock=self._clock)
        try:
            done, self._done = self._done, ()
            self._last, self._done = runner.run(self._last, done)
            self._tell(replace(runner.heard, acted=True))
        except DemivoxError as error:
            if not isinstance(error, Declined):
                self.release_everything()
                self._tell(Notice(str(error)))
            self._tell(replace(runner.heard, reason=str(error)))
        if self._performer:
            with suppress(DemivoxError):  # the next look finds that fault
                self._performer.notice_user_input()

    def _look_if_connected(self) -> DesktopChanged:
        return self.look() if self.connected else self.state

    def _ask(self, asked: Asked) -> None:
        if isinstance(asked.action, actions.Sleep):
            self._stop()
        self._report(asked)

    def _performer_for(self, desktop: Desktop) -> Performer:
        if desktop.limits and not self._told_limits:
            self._told_limits = True
            self._tell(Notice(" ".join(desktop.limits)))
        return Performer(desktop, self._own_keys, self._screen, clock=self._clock, tell=self._on_performed)

    def _on_performed(self, event: Event) -> None:
        if isinstance(event, NumbersShown):
            self.shows_numbers = bool(event.marks)
        if isinstance(event, GridShown | NumbersShown):
            self._report(event)
        self._tell(event)

    def _change(self, state: DesktopChanged) -> None:
        if state != self.state:
            self.state = state
            self._report(state)
