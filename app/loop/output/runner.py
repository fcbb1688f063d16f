"""Carries out one request step by step, for as long as that is right."""

import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import assert_never

from app.context.meaning import Command
from app.loop.clock import Clock
from app.loop.outcomes import TOO_LATE, Result, UntypedText, text_at_start
from app.loop.output.guard import FocusGuard, follows_the_focus, needs_its_window
from app.loop.output.handlers import app, scripts
from app.loop.output.messages import DesktopChanged, SendReport
from app.loop.output.noticing import notice_user_input
from app.loop.output.performer import Performer
from app.loop.output.plan import Commands, Declined, HeldBack, multiplied, plan
from app.loop.request import Destination, Request
from app.scripts.process import ScriptProcess
from engine.actions import kinds as actions
from engine.dictionary.entry import Entry
from engine.editing.field import FieldKind
from engine.errors import DemivoxError

LATE_SECONDS = 2.5
_SLOW_STEP_SECONDS = 8.0
WATCH_SECONDS = 0.05  # between looks at the focus, while a key may be repeating
_ReleaseStep = actions.Release | actions.Drop


@dataclass(frozen=True)
class Job:
    """A request that has left the pipeline."""

    request: Request
    destination: Destination
    sent_at: float  # by the wall's clock
    stopped: threading.Event


class JobRunner:
    """`look` gives the desktop's state now. With no performer, only demivox's own actions can be done."""

    def __init__(
        self,
        job: Job,
        performer: Performer | None,
        *,
        look: Callable[[], DesktopChanged],
        report: SendReport,
        clock: Clock,
        script_process: ScriptProcess,
        untyped: UntypedText,
    ) -> None:
        self.result = Result(is_secret=job.destination.is_secret)
        self._untyped = untyped
        self._scripts = script_process
        self._job = job
        self._performer = performer
        self._look = look
        self._report = report
        self._clock = clock
        self._context = job.destination.context
        self._window = job.destination.window.result()
        self._guard = FocusGuard(self._window, clock)
        self._checked_at = job.sent_at
        self._running_at: float | None = None
        self._only_releases = all(isinstance(step, _ReleaseStep) for step in job.request.actions)
        self._steps_left = deque(job.request.actions)
        self._commands_left = deque[Command]()
        self._step_under_way: actions.Action | None = None
        self._needs_window = False
        self._meant: dict[str, Entry] = {}

    @property
    def request(self) -> Request:
        """With each phrase as the window that it went to means it."""
        entries = tuple(self._meant.get(entry.key, entry) for entry in self._job.request.entries)
        return replace(self._job.request, entries=entries)

    def run(self, last: Commands, done: Commands) -> tuple[Commands, Commands]:
        """Takes and returns what "repeat that" means, and what a count would. Raises `Declined` to end early."""
        request = self._job.request
        if self._performer:
            self._performer.begin_utterance(
                self.result,
                key_seconds=request.settings.key_milliseconds / 1000,
                check=self._check,
                kind_of=self._context.kind_of,
            )
        try:
            said = [Command(entry, self._context.window) for entry in request.entries]
            commands, last = plan(said, last, done if request.utterance.continues else ())
            self._steps_left, self._commands_left = deque(), deque(commands)
            self._needs_window = any(needs_its_window(step) for step in self._all_left())
            while self._commands_left:
                entry = self._begin_command()
                began_in = self._window
                self._do_step(entry)
                self._do_steps(entry, until_left=0)
                if self._performer:
                    self._performer.note_done(entry, began_in)
        except DemivoxError as error:
            self._keep_untyped(is_held_back=isinstance(error, HeldBack))
            if isinstance(error, Declined):
                self._release_early()
            raise
        finally:
            self._end()
        if self.result.is_secret:
            return (), ()  # "repeat that" must not type it somewhere else
        if isinstance(said[-1].entry.actions[0], actions.Times | actions.Repeat):
            return last, last
        return last, (said[-1],)

    def _begin_command(self) -> Entry:
        command = self._commands_left[0]
        self._settle(next((step for step in command.entry.actions if follows_the_focus(step)), None))
        self._check()
        entry = self._context.meaning(command, self._window)
        if entry is None:
            raise _meaningless(command.entry)
        if entry is not command.entry:
            multiplied((Command(entry, self._window),), self._commands_left.count(command))
            self._meant[entry.key] = entry
        self._commands_left.popleft()
        self._put_first(entry.actions)
        return entry

    def _put_first(self, steps: Sequence[actions.Action]) -> None:
        for step in reversed(steps):
            presses = [replace(step, count=1)] * step.count if isinstance(step, actions.Chord) else [step]
            self._steps_left.extendleft(presses)

    def _do_steps(self, entry: Entry, until_left: int) -> None:
        while len(self._steps_left) > until_left:
            self._settle(self._steps_left[0])
            self._check()
            self._do_step(entry)

    def _do_for_a_script(self, entry: Entry, steps: Sequence[actions.Action]) -> None:
        """They pass the same guard as the output's own."""
        left = len(self._steps_left)
        self._put_first(steps)
        self._do_steps(entry, until_left=left)

    def _do_step(self, entry: Entry) -> None:
        step, performer = self._steps_left.popleft(), self._performer
        self._step_under_way = step
        self._guard.before(step, self._window)
        held = performer.workspace.held.keys if performer else ()
        if isinstance(step, actions.AppAction):
            app.perform(step, entry, self._context, self._report)
        elif isinstance(step, actions.Nothing):
            raise Declined(step.reason)
        elif isinstance(step, actions.SameAs):
            raise Declined(f"“{step.phrase}” is no command here")
        elif isinstance(step, actions.Times | actions.Repeat | actions.Stop):
            raise _meaningless(entry)  # they were dealt with before, unless another window has given it this meaning
        elif not performer:
            raise Declined(self._look().fault)
        elif isinstance(step, actions.Wait):
            deadline = self._clock.now() + step.milliseconds / 1000
            notice_user_input(performer.workspace)
            self._wait_until(deadline)
            notice_user_input(performer.workspace)
        elif isinstance(step, actions.TypeAgain):
            if not self._untyped.steps:
                raise Declined("no text is being held back")
            performer.workspace.writer.insists = True
            self._put_first(self._untyped.take())
        elif isinstance(step, actions.UnlessTyping):
            if performer.workspace.field.look().kind is not FieldKind.NO_TEXT:
                raise Declined("that key could be typed as a letter here")
        elif isinstance(step, actions.Call):
            scripts.perform(step, self._scripts, performer.workspace, partial(self._do_for_a_script, entry))
        elif isinstance(step, actions.DesktopAction):
            performer.perform(step, following=next(self._all_left(), None))
        else:
            assert_never(step)
        self._guard.after(step, held)
        self._step_under_way = None

    def _all_left(self) -> Iterator[actions.Action]:
        yield from self._steps_left
        for command in self._commands_left:
            yield from command.entry.actions

    def _settle(self, step: actions.Action | None) -> None:
        if step:
            self._wait_until(self._clock.now() + self._guard.seconds_to_settle(step))

    def _wait_until(self, deadline: float) -> None:
        while (left := deadline - self._clock.now()) > 0:
            self._clock.sleep(min(left, WATCH_SECONDS), until=self._job.stopped)
            self._check()

    def _check(self) -> None:
        """Raise unless it is still right to send keys."""
        state, now = self._look(), self._clock.wall()
        waited, running = abs(now - self._checked_at), self._clock.now()
        if self._running_at is None:
            is_late = waited > LATE_SECONDS
        else:  # a program that is read for the first time may take a while; a suspend stops only one clock
            is_late = waited > _SLOW_STEP_SECONDS or abs(waited - (running - self._running_at)) > LATE_SECONDS
        self._checked_at, self._running_at = now, running
        self._window = state.window
        if state.fault and self._performer:
            raise Declined(state.fault)
        if self._only_releases:
            return
        if self._job.stopped.is_set():
            raise Declined("it was stopped before all of its keys were sent")
        if state.window.locked and not self._job.request.settings.keys_while_locked:
            raise Declined("the screen is locked")
        if is_late:
            raise Declined(TOO_LATE)
        if self._needs_window and not self._guard.allows(state.window):
            raise Declined(state.fault or "the focus moved to another window")

    def _keep_untyped(self, *, is_held_back: bool) -> None:
        """The text that was next, for "type it here". Dictation is kept whatever stopped it."""
        steps = [step for step in (self._step_under_way, *self._all_left()) if step]
        insists = bool(self._performer and self._performer.workspace.writer.insists)
        if is_held_back or insists:
            self.result.untyped = text_at_start(steps)
        else:
            self.result.untyped = tuple(step for step in steps if isinstance(step, actions.Prose))

    def _end(self) -> None:
        self.result.is_secret |= self._window.locked
        if self._performer:
            with suppress(DemivoxError):  # the next look finds that fault
                self._performer.end_utterance()

    def _release_early(self) -> None:
        """Whatever else is left undone, what this utterance holds or was to release comes up."""
        if self._performer:
            with suppress(DemivoxError):  # the reason for ending is the one to tell
                self._performer.abandon_utterance([step for step in self._all_left() if isinstance(step, _ReleaseStep)])


def _meaningless(entry: Entry) -> Declined:
    return Declined(f"“{entry.phrase.text}” means nothing in the window that has the focus now")
