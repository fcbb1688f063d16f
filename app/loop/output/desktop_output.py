"""The desktop as the output thread sees it: its focus, its fault, and what is held. Only that thread calls this."""

import threading
from collections.abc import Callable
from contextlib import suppress

from app.context.names import Surveyed
from app.desktop.interface import Desktop, FocusedWindow, Refused
from app.desktop.picture.image import Picture
from app.desktop.screen import Screen
from app.loop.clock import Clock
from app.loop.events import Event, GridShown, Moving, Notice, NumbersShown, Tell, WorkingAt
from app.loop.outcomes import Outcomes
from app.loop.output import noticing
from app.loop.output.connection import DesktopConnection
from app.loop.output.messages import DesktopChanged, SendReport
from app.loop.output.own_keys import OwnKeys
from app.loop.output.performer import Performer
from app.loop.output.plan import Commands, Declined
from app.loop.output.runner import Job, JobRunner
from app.loop.output.text_memory import TextMemory
from app.loop.output.workspace import Workspace
from app.scripts.process import ScriptProcess
from app.store.log import report_bug
from engine.actions.kinds import Glide, Steer
from engine.errors import DemivoxError
from engine.readings.pronouncer import Pronouncer


class DesktopOutput:
    def __init__(
        self,
        connection: DesktopConnection,
        own_keys: OwnKeys,
        screen: Screen,
        *,
        pronouncer: Pronouncer,
        clock: Clock,
        tell: Tell,
        outcomes: Outcomes,
        report: SendReport,
        scripts: ScriptProcess,
    ) -> None:
        self._scripts = scripts
        self.state = DesktopChanged(FocusedWindow(), "")
        self.looked_at = clock.now()
        self._connection = connection
        self._own_keys = own_keys
        self._screen = screen
        self._pronouncer = pronouncer
        self._clock = clock
        self._tell = tell
        self._outcomes = outcomes
        self._report = report
        self._performer: Performer | None = None
        self._told_limits = False
        self._last: Commands = ()
        self._done: Commands = ()
        self._while_sound: list[tuple[threading.Event, Callable[[], None]]] = []  # its end, and what to do then

    @property
    def needs_ticks(self) -> bool:
        return bool(self._while_sound or (self._performer and self._performer.workspace.motion.what))

    @property
    def shows_numbers(self) -> bool:
        return bool(self._performer and self._performer.workspace.marks.numbered)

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
                noticing.notice_focus(window, self._performer.workspace)
                if window.id != self.state.window.id:
                    with suppress(DemivoxError):  # the overlay then only stays where it is
                        self._tell(WorkingAt(desktop.window_area(window), None))
                self._change(DesktopChanged(window, ""))
        except DemivoxError as error:
            self.disconnect(str(error), retry=not isinstance(error, Refused))
        return self.state

    def notice_speech(self) -> None:
        if self._performer:
            with suppress(DemivoxError):  # the next look finds that fault
                noticing.notice_speech(self._performer.workspace)

    def tick(self, *, is_paused: bool) -> None:
        """Carries a motion on, and ends what a held sound began."""
        ended = [each for each in self._while_sound if each[0].is_set()]
        self._while_sound = [each for each in self._while_sound if each not in ended]
        if not self._performer:
            return
        try:
            for _, undo in ended:
                undo()
            self._performer.workspace.motion.advance(is_paused=is_paused)
        except DemivoxError as error:
            self.release_everything()
            self._tell(Notice(str(error)))
        self._performer.workspace.tell_changes()

    def let_motion_wait(self) -> None:
        if self._performer:
            self._performer.workspace.motion.wait()

    def survey(self, *, with_windows: bool) -> Surveyed:
        with suppress(DemivoxError):  # the next look finds that fault
            if self._performer and (desktop := self._connection.open()):
                windows = desktop.windows() if with_windows else []
                return Surveyed(self.state.window, windows, self._performer.workspace.keyboard.typed.field)
        return Surveyed(self.state.window, [], TextMemory().field)

    def picture(self) -> Picture | None:
        return self._performer.workspace.screen.picture(self.state.window) if self._performer else None

    def disconnect(self, fault: str, *, retry: bool = True) -> None:
        with suppress(Exception):  # it is already known to be broken
            self.release_everything()
        self._performer = None
        self._connection.drop(retry=retry)
        self._change(DesktopChanged(FocusedWindow(), fault))

    def release_everything(self) -> None:
        if self._performer:
            noticing.release_everything(self._performer.workspace)

    def act(self, job: Job) -> None:
        """Whatever happens, the request gets its outcome."""
        runner = JobRunner(
            job,
            self._performer,
            look=self._look_if_connected,
            report=self._report,
            clock=self._clock,
            script_process=self._scripts,
            untyped=self._outcomes.untyped,
        )
        done, self._done = self._done, ()
        if self._performer and not all(isinstance(step, Steer | Glide) for step in job.request.actions):
            self._performer.workspace.motion.end()
        try:
            self._last, self._done = runner.run(self._last, done)
        except Declined as error:
            self._outcomes.not_done(runner.request.rejected(str(error)), runner.result)
        except DemivoxError as error:
            self.release_everything()
            self._tell(Notice(str(error)))
            self._outcomes.not_done(runner.request.rejected(str(error)), runner.result)
        except Exception as error:
            self.disconnect(fault := report_bug(error))
            self._outcomes.not_done(runner.request.rejected(fault), runner.result)
        else:
            self._outcomes.done(runner.request, runner.result)
        if self._performer:
            if job.destination.sound_ended:
                self._while_sound.append((job.destination.sound_ended, self._performer.undoing()))
            with suppress(DemivoxError):  # the next look finds that fault
                noticing.notice_user_input(self._performer.workspace)
                self._tell(self._performer.workspace.working_at())

    def _look_if_connected(self) -> DesktopChanged:
        return self.look() if self.connected else self.state

    def _performer_for(self, desktop: Desktop) -> Performer:
        if desktop.limits and not self._told_limits:
            self._told_limits = True
            self._tell(Notice(" ".join(desktop.limits)))
        workspace = Workspace(
            desktop,
            self._screen,
            self._own_keys,
            pronouncer=self._pronouncer,
            clock=self._clock,
            tell=self._on_performed,
        )
        return Performer(workspace)

    def _on_performed(self, event: Event) -> None:
        if isinstance(event, GridShown | NumbersShown | Moving):
            self._report(event)
        self._tell(event)

    def _change(self, state: DesktopChanged) -> None:
        if state != self.state:
            self.state = state
            self._report(state)
