"""Keys as X11 and Wayland know them: a keysym is what a key means, and an evdev code is where it lies."""

import ctypes
import time
from collections.abc import Callable
from functools import cache

# X programs take a release and a press of one key in the same millisecond for auto-repeat, and some drop that.
SAME_KEY_MILLISECONDS = 4
X_KEYCODE_OFFSET = 8
EVDEV_BUTTONS = {"left": 0x110, "right": 0x111, "middle": 0x112}

NAMED: dict[str, tuple[int, int]] = {  # keysym, evdev code
    "ctrl": (0xFFE3, 29),
    "alt": (0xFFE9, 56),
    "shift": (0xFFE1, 42),
    "super": (0xFFEB, 125),
    "altgr": (0xFE03, 100),
    "enter": (0xFF0D, 28),
    "tab": (0xFF09, 15),
    "space": (0x20, 57),
    "backspace": (0xFF08, 14),
    "delete": (0xFFFF, 111),
    "insert": (0xFF63, 110),
    "escape": (0xFF1B, 1),
    "menu": (0xFF67, 127),
    "left": (0xFF51, 105),
    "up": (0xFF52, 103),
    "right": (0xFF53, 106),
    "down": (0xFF54, 108),
    "home": (0xFF50, 102),
    "end": (0xFF57, 107),
    "pageup": (0xFF55, 104),
    "pagedown": (0xFF56, 109),
    "capslock": (0xFFE5, 58),
    "numlock": (0xFF7F, 69),
    "scrolllock": (0xFF14, 70),
    "printscreen": (0xFF61, 99),
    "pause": (0xFF13, 119),
    **{f"f{at + 1}": (0xFFBE + at, code) for at, code in enumerate((*range(59, 69), 87, 88, *range(183, 195)))},
    **{f"num{digit}": (0xFFB0 + digit, code) for digit, code in enumerate((82, 79, 80, 81, 75, 76, 77, 71, 72, 73))},
    "numplus": (0xFFAB, 78),
    "numminus": (0xFFAD, 74),
    "nummultiply": (0xFFAA, 55),
    "numdivide": (0xFFAF, 98),
    "numdecimal": (0xFFAE, 83),
    "numenter": (0xFF8D, 96),
    "playpause": (0x1008FF14, 164),
    "nexttrack": (0x1008FF17, 163),
    "previoustrack": (0x1008FF16, 165),
    "volumeup": (0x1008FF13, 115),
    "volumedown": (0x1008FF11, 114),
    "mute": (0x1008FF12, 113),
}
_US_ROWS = {  # the first key's evdev code: the row's characters, plain and shifted
    2: ("1234567890-=", "!@#$%^&*()_+"),
    16: ("qwertyuiop[]", "QWERTYUIOP{}"),
    30: ("asdfghjkl;'`", 'ASDFGHJKL:"~'),
    43: ("\\zxcvbnm,./", "|ZXCVBNM<>?"),
}
US_PLACES: dict[str, tuple[int, bool]] = {  # evdev code, and whether it needs Shift
    character: (first + at, bool(shifted))
    for first, levels in _US_ROWS.items()
    for shifted, row in enumerate(levels)
    for at, character in enumerate(row)
}


class SameKeyGap:
    """Keeps two presses of one key apart, where the events cannot be given a delay."""

    def __init__(self) -> None:
        self._released: tuple[int, float] | None = None

    def before(self, key: int, down: bool) -> None:
        if down and self._released and self._released[0] == key:
            time.sleep(max(self._released[1] + SAME_KEY_MILLISECONDS / 1000 - time.monotonic(), 0))
        self._released = None if down else (key, time.monotonic())


def keysym(key: str) -> int:
    """For a key's name or a character."""
    if key in NAMED:
        return NAMED[key][0]
    point = ord(key)
    return point if point < 0x100 else _older_keysyms()(point) or 0x1000000 + point


@cache
def _older_keysyms() -> Callable[[int], int]:
    """Layouts name Cyrillic, Greek and others by keysyms from before Unicode. libxkbcommon has the table."""
    try:
        return ctypes.CDLL("libxkbcommon.so.0").xkb_utf32_to_keysym
    except (OSError, AttributeError):
        return lambda point: 0
