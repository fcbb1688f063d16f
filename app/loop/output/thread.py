"""The thread that owns the desktop, and its queue. Any thread may call it, and only `close` waits."""

import queue
import threading
from collections.abc import Callable, Collection
from concurrent.futures import Future
from enum import Enum, auto

from app.context.names import Survey
from app.desktop.interface import FocusedWindow
from app.desktop.picture.image import Picture
from app.desktop.screen import Screen
from app.loop.clock import Clock
from app.loop.events import Tell
from app.loop.outcomes import Outcomes
from app.loop.output.connection import DesktopConnection
from app.loop.output.desktop_output import DesktopOutput
from app.loop.output.messages import Report, SendReport, SleepAsked
from app.loop.output.motion import TICK_SECONDS
from app.loop.output.own_keys import OwnKeys
from app.loop.output.runner import WATCH_SECONDS, Job
from app.loop.request import Destination, Request
from app.scripts.process import ScriptProcess
from app.store.log import report_bug
from app.workers.threads import start_thread
from engine.actions import kinds as actions
from engine.actions.keys import MODIFIERS
from engine.errors import DemivoxError
from engine.readings.pronouncer import Pronouncer

_MARKED_SECONDS = 0.4  # while numbers show, which must go with their window
_LOOK_SECONDS = 1.8  # seldom, to save power: there is also a look as speech begins, and before each key
_IDLE_LOOK_SECONDS, _IDLE_AFTER_SECONDS = 4.0, 10.0  # while nobody speaks
_LONG_OUTPUT_SECONDS, _STUCK_SECONDS = 0.5, 1.5
_SLOWEST_PROGRAM_SECONDS = 15.0  # every question to a program has a shorter time limit


class Wait(Enum):
    """What the output thread has been waiting for, longer than it should."""

    CONNECTION = auto()
    PROGRAM = auto()
    DESKTOP = auto()


class OutputThread:
    def __init__(
        self,
        connection: DesktopConnection,
        screen: Screen,
        *,
        pronouncer: Pronouncer,
        clock: Clock,
        tell: Tell,
        outcomes: Outcomes,
        report: SendReport,
        scripts: ScriptProcess,
    ) -> None:
        self.is_motion_paused = False  # while somebody speaks, and until it is known what was said
        self.own_keys = OwnKeys(clock)
        self._clock = clock
        self._screen = screen
        self._report = report
        self._connection = connection
        self._output = DesktopOutput(
            self._connection,
            self.own_keys,
            screen,
            pronouncer=pronouncer,
            clock=clock,
            tell=tell,
            outcomes=outcomes,
            report=self._on_report,
            scripts=scripts,
        )
        self._work: queue.SimpleQueue[Callable[[], object]] = queue.SimpleQueue()
        self._work.put(self._output.look)
        self._thread: threading.Thread | None = None
        self._lock = threading.RLock()
        self._stopped = threading.Event()  # replaced after each use, so it stops only earlier jobs
        self._unfinished_jobs = 0
        self._acting_since: float | None = None
        self._expected_since = clock.now()
        self._closed = False

    @property
    def long_wait(self) -> Wait | None:
        seconds = self._clock.now() - max(self._output.looked_at, self._expected_since)
        if seconds <= self._look_seconds + _STUCK_SECONDS:
            return None
        if not self._output.connected:
            return Wait.CONNECTION
        return Wait.PROGRAM if self._acting_since is not None and seconds < _SLOWEST_PROGRAM_SECONDS else Wait.DESKTOP

    def start(self) -> None:
        self._expected_since = self._clock.now()
        self._thread = start_thread("output", self._run)

    def focused_window(self) -> Future[FocusedWindow]:
        """As it is now, when speech begins."""
        target = Future[FocusedWindow]()

        def look_afresh() -> None:
            try:
                self._output.look()
            finally:
                target.set_result(self._output.state.window)
            self._output.notice_speech()

        if self._acting_since is None:
            self._work.put(look_afresh)
        else:  # behind other work, the look would come too late to mean anything
            target.set_result(self._output.state.window)
        return target

    def survey(self, kinds: Collection[str]) -> Survey:
        """What the desktop has to tell for these lists of names."""
        survey = Survey()
        self._work.put(lambda: survey.set_result(self._output.survey(with_windows="window" in kinds)))
        return survey

    def picture(self) -> Future[Picture | None]:
        """Of the focused window."""
        taken = Future[Picture | None]()

        def take() -> None:
            try:
                taken.set_result(self._output.picture())
            except DemivoxError as error:
                taken.set_exception(error)

        self._work.put(take)
        return taken

    def act(self, request: Request, destination: Destination) -> None:
        with self._lock:
            if request.entries[0].actions == (actions.Release(),) and self.own_keys.held and self._in_a_long_output():
                self.stop()  # the release cannot wait, and without its held keys the output would be wrong
            job = Job(request, destination, self._clock.wall(), self._stopped)
            self._unfinished_jobs += 1
            self._work.put(lambda: self._act(job))

    def stop(self) -> None:
        """Stop typing, drop what waits, and release everything."""
        with self._lock:
            self._stopped.set()
            self._stopped = threading.Event()
            self._expected_since = self._clock.now()  # after a suspend, the thread has had no chance to run
            self._work.put(self._output.release_everything)

    def interrupt(self) -> None:
        """As `stop`, if keys are being sent or waiting to be."""
        with self._lock:
            if self._unfinished_jobs:
                self.stop()

    def let_motion_wait(self) -> None:
        self._work.put(self._output.let_motion_wait)

    def ask_again(self) -> None:
        """Try now to reach the desktop, even if the user refused before."""
        self._work.put(self._connection.retry_now)

    def close(self) -> None:
        self.stop()
        self._work.put(self._finish)
        if self._thread:
            self._thread.join(5 if self._output.connected else 0.5)  # else it may be in a permission dialog

    def step(self, *, wait: bool) -> bool:
        """Do the next piece of work, or else look at the desktop. Returns whether there was work."""
        try:
            work = self._work.get(block=wait, timeout=self._seconds_to_next_look())
            self._expected_since = self._clock.now()
        except queue.Empty:
            work = None
        try:
            if not self._closed:
                (work or self._output.look)()
            if not work and self._output.needs_ticks:
                # A request that has only just come may be the "stop" that the motion was paused for.
                self._output.tick(is_paused=self.is_motion_paused or not self._work.empty())
        except Exception as error:
            self._output.disconnect(report_bug(error))
        return work is not None

    def _seconds_to_next_look(self) -> float:
        if self._output.needs_ticks:
            return TICK_SECONDS
        if not set(self.own_keys.held) <= set(MODIFIERS):  # a key is repeating
            return WATCH_SECONDS
        return _MARKED_SECONDS if self._output.shows_numbers else self._look_seconds

    @property
    def _look_seconds(self) -> float:
        is_idle = self._clock.now() - self._expected_since > _IDLE_AFTER_SECONDS and not self.own_keys.held
        return _IDLE_LOOK_SECONDS if is_idle else _LOOK_SECONDS

    def _run(self) -> None:
        while not self._closed:
            self.step(wait=True)

    def _on_report(self, report: Report) -> None:
        if isinstance(report, SleepAsked):
            self.stop()  # at once: the listening thread may be busy
        self._report(report)

    def _in_a_long_output(self) -> bool:
        since = self._acting_since
        return since is not None and self._clock.now() - since > _LONG_OUTPUT_SECONDS

    def _act(self, job: Job) -> None:
        self._acting_since = self._clock.now()
        try:
            self._output.act(job)
        finally:
            with self._lock:
                self._acting_since = None
                self._unfinished_jobs -= 1
        self._output.look()

    def _finish(self) -> None:
        self._closed = True
        self._output.disconnect("")
        self._connection.close()
        self._screen.close()
