"""The hotkey in its `hold` mode: the microphone is open only while it is down."""

from app.loop.events import Heard
from app.loop.listening.active_dictionaries import Context


class HoldToTalk:
    """What is heard meanwhile waits until the hotkey is up, since its modifiers would alter the keys."""

    def __init__(self) -> None:
        self._enabled = self._down = False
        self._postponed: list[tuple[Heard, Context]] = []

    @property
    def down(self) -> bool:
        return self._down

    @property
    def waiting(self) -> bool:
        return self._enabled and not self._down

    def enable(self, enabled: bool) -> None:
        self._enabled = enabled

    def press(self) -> None:
        self._down, self._postponed = True, []

    def lift(self) -> list[tuple[Heard, Context]]:
        postponed, self._down, self._postponed = self._postponed, False, []
        return postponed

    def postpone(self, heard: Heard, context: Context) -> None:
        self._postponed.append((heard, context))

    def drop_postponed(self) -> None:
        self._postponed = []
