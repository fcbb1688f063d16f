"""Finds the screen lockers of wlroots compositors by their processes. Wayland tells no other program of a lock."""

import math
import os
import time
from contextlib import suppress
from pathlib import Path

from app.desktop.interface import FocusedWindow

_KNOWN_LOCKERS = {b"swaylock", b"hyprlock", b"waylock", b"gtklock"}
_KEEP_SECONDS = 0.5
_STARTING_SECONDS = 10.0  # that a locker may run before it takes the focus
_STATE, _START_TIME = 0, 19  # among the fields of /proc/PID/stat that follow the name


class LockerProcesses:
    """A locker has a known name. Or it checks passwords, draws on Wayland, and came as the windows lost the focus.

    A desktop's own shell does the first two as well, and its launcher takes the focus. But it is much older.
    """

    def __init__(self) -> None:
        self._found, self._looked_at, self._window = False, -math.inf, 0
        self._focused_at = math.inf  # when a window was last seen to have the focus, in seconds since the boot

    def any_runs(self, window: FocusedWindow) -> bool:
        """The answer is kept for a moment, unless the focus has moved, as it does on locking."""
        if window.id != self._window or time.monotonic() - self._looked_at > _KEEP_SECONDS:
            if window.id:
                self._focused_at = time.clock_gettime(time.CLOCK_BOOTTIME)
            since = math.inf if window.id else self._focused_at - _STARTING_SECONDS
            processes = (each for each in Path("/proc").iterdir() if each.name.isdigit())
            self._found = any(_is_our_locker(each, since) for each in processes)
            self._looked_at, self._window = time.monotonic(), window.id
        return self._found


def _is_our_locker(process: Path, started_since: float) -> bool:
    with suppress(OSError):  # it has just ended
        head, _, tail = (process / "stat").read_bytes().rpartition(b")")
        name = head.partition(b"(")[2].removeprefix(b".").partition(b"-")[0]  # NixOS: .swaylock-wrapped
        fields = tail.split()
        is_new = int(fields[_START_TIME]) / os.sysconf("SC_CLK_TCK") >= started_since
        if fields[_STATE] == b"Z" or not (is_new or name in _KNOWN_LOCKERS):
            return False
        if f"\nUid:\t{os.getuid()}\t" not in (process / "status").read_text(errors="replace"):
            return False
        if name in _KNOWN_LOCKERS:
            return True
        libraries = (process / "maps").read_bytes()
        return b"/libpam.so" in libraries and b"/libwayland-client.so" in libraries
    return False
