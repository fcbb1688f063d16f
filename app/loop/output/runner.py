"""Carries out one utterance step by step, for as long as that is right."""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from app.loop.clock import Clock
from app.loop.events import Heard
from app.loop.output.guard import FocusGuard, KeyStep, WindowStep
from app.loop.output.messages import Asked, DesktopChanged, Job
from app.loop.output.performer import Performer
from app.loop.output.plan import Command, Commands, Declined, multiplied, plan
from engine.dictionary.actions import kinds as actions
from engine.dictionary.entry import Entry
from engine.errors import DemivoxError

LATE_SECONDS = 2.5
WATCH_SECONDS = 0.05  # between looks at the focus, while a key may be repeating
_ReleaseStep = actions.Release | actions.Drop


class JobRunner:
    """`look` gives the desktop's state now. With no performer, only demivox's own actions can be done."""

    def __init__(
        self,
        job: Job,
        performer: Performer | None,
        *,
        look: Callable[[], DesktopChanged],
        ask: Callable[[Asked], None],
        clock: Clock,
    ) -> None:
        self._job, self._performer, self._look, self._ask, self._clock = job, performer, look, ask, clock
        self._window = job.target.result()
        self._guard = FocusGuard(self._window, clock)
        self._checked_at = job.heard_at
        steps = [step for entry in job.heard.entries for step in entry.actions]
        self._only_releases = all(isinstance(step, _ReleaseStep) for step in steps)
        self._steps_left, self._commands_left = deque(steps), deque[Command]()
        self._needs_window = False
        self._meant: dict[str, Entry] = {}

    @property
    def heard(self) -> Heard:
        """With each phrase as the window that it went to means it."""
        entries = tuple(self._meant.get(entry.key, entry) for entry in self._job.heard.entries)
        return replace(self._job.heard, entries=entries)

    def run(self, last: Commands, done: Commands) -> tuple[Commands, Commands]:
        """Takes and returns what "repeat that" means, and what a count would. Raises `Declined` to end early."""
        job = self._job
        if self._performer:
            self._performer.begin_utterance(key_seconds=job.settings.key_milliseconds / 1000, check=self._check)
        try:
            said = [Command(entry, job.context.window) for entry in job.heard.entries]
            commands, last = plan(said, last, done if job.heard.utterance.continues else ())
            self._steps_left, self._commands_left = deque(), deque(commands)
            self._needs_window = any(isinstance(step, WindowStep) for step in self._all_left())
            while self._commands_left:
                self._begin_command()
                while self._steps_left:
                    self._do_step()
        except Declined:
            self._release_early()
            raise
        ending = said[-1].entry.actions[0]
        return last, last if isinstance(ending, actions.Times | actions.Repeat) else (said[-1],)

    def _begin_command(self) -> None:
        command = self._commands_left[0]
        self._settle(next((step for step in command.entry.actions if isinstance(step, KeyStep)), None))
        self._check()
        entry = self._job.context.meaning(command, self._window)
        if entry is not command.entry:
            if entry is None or isinstance(entry.actions[0], actions.Times | actions.Repeat | actions.Stop):
                raise Declined(f"“{command.entry.phrase.text}” means nothing in the window that has the focus now")
            multiplied((Command(entry, self._window),), self._commands_left.count(command))
            self._meant[entry.key] = entry
        self._commands_left.popleft()
        for step in entry.actions:
            presses = [replace(step, count=1)] * step.count if isinstance(step, actions.Chord) else [step]
            self._steps_left.extend(presses)
        self._do_step(checked=True)

    def _do_step(self, *, checked: bool = False) -> None:
        step, performer = self._steps_left[0], self._performer
        if not checked:
            self._settle(step)
            self._check()
        self._guard.before(step, self._window)
        self._steps_left.popleft()
        held = performer.held_keys if performer else ()
        if isinstance(step, actions.Nothing):
            raise Declined(step.reason)
        if isinstance(step, actions.AppAction):
            self._ask(Asked(step, self.heard.entries))
        elif not performer:
            raise Declined(self._look().fault)
        elif isinstance(step, actions.Wait):
            deadline = self._clock.now() + step.milliseconds / 1000
            performer.notice_user_input()
            self._wait_until(deadline)
            performer.notice_user_input()
        else:
            performer.perform(step, following=next(self._all_left(), None))
        self._guard.after(step, held)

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
        late, self._checked_at, self._window = abs(now - self._checked_at) > LATE_SECONDS, now, state.window
        if state.fault and self._performer:
            raise Declined(state.fault)
        if self._only_releases:
            return
        if self._job.stopped.is_set():
            raise Declined("it was stopped before all of its keys were sent")
        if state.window.locked and not self._job.settings.keys_while_locked:
            raise Declined("the screen is locked")
        if late:
            raise Declined("the keys would have come too late")
        if self._needs_window and not self._guard.allows(state.window):
            raise Declined(state.fault or "the focus moved to another window")

    def _release_early(self) -> None:
        """Whatever else is left undone, what this utterance holds or was to release comes up."""
        if self._performer:
            with suppress(DemivoxError):  # the reason for ending is the one to tell
                self._performer.abandon_utterance([step for step in self._all_left() if isinstance(step, _ReleaseStep)])
