"""No voice can undo Off or Quit. So demivox first only sleeps, and the wake phrase calls them off."""

from collections.abc import Callable

from app.gui.safeguards.countdown import Countdown, Deadline
from app.loop.events import Mode, State, Status
from app.loop.service import LoopService

SECONDS = 15


class SwitchOff:
    def __init__(self, service: LoopService, countdown: Countdown) -> None:
        self._service, self._countdown = service, countdown
        self._pending: tuple[str, Callable[[], None]] | None = None
        self._has_slept = False

    def ask(self, verb: str, act: Callable[[], None], *, status: Status, wake_phrase: str) -> None:
        """Asked a second time, it acts at once; but not within a second, which "two times" by voice would be."""
        if self._pending and self._pending[0] == verb:
            if self._countdown.seconds_left < SECONDS:
                self._act()
            return
        self.cancel()
        if self._service.mode is Mode.OFF or status.state in (State.OFF, State.FAULTY):  # no voice asked for it
            act()
            return
        self._pending, self._has_slept = (verb, act), status.state is State.ASLEEP
        self._service.set_mode(Mode.ASLEEP)
        warning = f"demivox is about to {verb}, and no voice can undo that. Say “{wake_phrase}” to go on listening."
        button = f"{verb.capitalize()} now"
        self._countdown.start(Deadline(warning, SECONDS, expired=self._on_expired, button=button, pressed=self._act))

    def cancel(self) -> None:
        if self._pending:
            self._pending = None
            self._countdown.stop()

    def on_status(self, status: Status) -> None:
        if status.state is State.ASLEEP:
            self._has_slept = True
        elif self._has_slept and self._service.mode is Mode.LISTENING:
            self.cancel()

    def _on_expired(self) -> None:
        if self._service.mode is Mode.LISTENING:
            self.cancel()
        else:
            self._act()

    def _act(self) -> None:
        if self._pending:
            act = self._pending[1]
            self.cancel()
            act()
