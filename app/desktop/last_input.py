"""Tells the user's input from demivox's own, where the system says only when the last of either came."""

import time
from collections.abc import Callable

_OWN_SECONDS = 0.1  # by when the system has counted a key of ours
_TICK_SECONDS = 0.02  # Windows' clock is this coarse


class LastInput:
    def __init__(self, seconds_since_input: Callable[[], float], now: Callable[[], float] = time.monotonic) -> None:
        self._seconds_since_input, self._now = seconds_since_input, now
        self._explained_until = now()

    def note_own(self) -> None:
        self._explained_until = self._now() + _OWN_SECONDS

    def user_gave_input(self, hotkey_presses: int) -> bool | None:
        """Since the last call. None if the hotkey was pressed, since only the very last input is known."""
        moment = self._now() - self._seconds_since_input()
        if moment <= self._explained_until:
            return False
        self._explained_until = moment + _TICK_SECONDS
        return None if hotkey_presses else True
