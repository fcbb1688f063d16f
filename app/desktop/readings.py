"""Keeps programs from being asked more than they can bear. The threads that read the screen share one."""

import math
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from app.desktop.controls import Control, MenuItem, ProgramIsSlow
from app.desktop.interface import FocusedWindow
from app.desktop.picture.image import Picture
from app.desktop.picture.reading import Reading, read

_FIRST_REST_SECONDS, _LONGEST_REST_SECONDS = 4.0, 60.0
_FRESH_SECONDS = 2.0
_NO_MENUS_SECONDS = 60.0  # after which a window that had none is asked again
_MOST_MENU_BARS = 10
_PICTURE_IN_USE_SECONDS = 600.0


@dataclass(frozen=True)
class _Rest:
    until: float
    seconds: float


class Readings:
    def __init__(self, now: Callable[[], float]) -> None:
        self._now = now
        self._lock = threading.Lock()
        self._rests: dict[str, _Rest] = {}
        self._latest: tuple[FocusedWindow, float, list[Control]] | None = None
        self._picture: Reading | None = None  # the latest
        self._picture_read_at = -math.inf
        self._picture_use = 0, -math.inf  # in which window, and when
        self._menus: dict[tuple[int, int], tuple[float, list[MenuItem]]] = {}  # by window and process

    @contextmanager
    def asking(self, window: FocusedWindow) -> Iterator[None]:
        """A program that does not answer is left alone for a while, and for longer each time."""
        with self._lock:
            rest = self._rests.get(window.program)
        if rest and (left := rest.until - self._now()) > 0:
            raise ProgramIsSlow(f"This program did not answer, so it is left alone for {math.ceil(left)} more seconds.")
        try:
            yield
        except ProgramIsSlow:
            seconds = min(2 * rest.seconds, _LONGEST_REST_SECONDS) if rest else _FIRST_REST_SECONDS
            with self._lock:
                self._rests[window.program] = _Rest(self._now() + seconds, seconds)
            raise
        self.end_rest(window)

    def end_rest(self, window: FocusedWindow) -> None:
        with self._lock:
            self._rests.pop(window.program, None)

    def keep(self, window: FocusedWindow, controls: list[Control]) -> None:
        """Keeps controls that were read to recognise a name, so that the click need not read them again."""
        self._latest = window, self._now(), controls

    def take(self, window: FocusedWindow) -> list[Control]:
        latest, self._latest = self._latest, None
        return latest[2] if latest and latest[0] == window and self._now() - latest[1] < _FRESH_SECONDS else []

    def read_picture(self, picture: Picture) -> Reading:
        """It is kept, as controls are, and so that its lines need not be read again."""
        self._picture = reading = read(picture, self._picture)
        self._picture_read_at = self._now()
        return reading

    def take_picture(self, window: FocusedWindow) -> Reading | None:
        reading, age, self._picture_read_at = self._picture, self._now() - self._picture_read_at, -math.inf
        return reading if reading and reading.picture.window == window.id and age < _FRESH_SECONDS else None

    def note_picture_in_use(self, window: FocusedWindow) -> None:
        self._picture_use = window.id, self._now()

    def is_picture_in_use(self, window: FocusedWindow) -> bool:
        used_in, used_at = self._picture_use
        return used_in == window.id and self._now() - used_at < _PICTURE_IN_USE_SECONDS

    def keep_menus(self, window: FocusedWindow, items: list[MenuItem]) -> None:
        with self._lock:
            latest = list(self._menus.items())[-_MOST_MENU_BARS:]
            self._menus = dict([*latest, ((window.id, window.process), (self._now(), items))])

    def menus(self, window: FocusedWindow) -> list[MenuItem] | None:
        """None if they have to be read."""
        read_at, items = self._menus.get((window.id, window.process), (0.0, None))
        return items if items or self._now() - read_at < _NO_MENUS_SECONDS else None

    def forget_menus(self, window: FocusedWindow) -> None:
        with self._lock:
            self._menus.pop((window.id, window.process), None)
