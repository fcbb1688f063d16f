"""The connection to the desktop, and when to try again for it."""

import math
from collections.abc import Callable
from contextlib import suppress

from app.desktop.interface import Desktop
from app.loop.clock import Clock
from app.store.output_lock import OutputLock

_RECONNECT_SECONDS = 2.0


class DesktopConnection:
    def __init__(self, open_desktop: Callable[[], Desktop], clock: Clock, *, types_alone: bool) -> None:
        """`types_alone` keeps any other demivox from typing meanwhile."""
        self._types_alone = types_alone
        self._open_desktop, self._clock = open_desktop, clock
        self._lock = OutputLock()
        self._desktop: Desktop | None = None
        self._retry_at = -math.inf

    def open(self) -> Desktop | None:
        """None while it is too soon to try again."""
        if not self._desktop and self._clock.now() >= self._retry_at:
            if self._types_alone:
                self._lock.take()
            self._desktop = self._open_desktop()
        return self._desktop

    def drop(self, *, retry: bool) -> None:
        desktop, self._desktop = self._desktop, None
        self._retry_at = self._clock.now() + _RECONNECT_SECONDS if retry else math.inf
        if desktop:
            with suppress(Exception):  # it may be what failed
                desktop.close()

    def retry_now(self) -> None:
        self._retry_at = -math.inf

    def close(self) -> None:
        self.drop(retry=False)
        self._lock.release()
