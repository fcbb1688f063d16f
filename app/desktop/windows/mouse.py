"""The mouse on Windows."""

from ctypes import byref, c_int32
from typing import Any

from app.desktop.windows.keyboard import IS_DOWN

NOTCH = 120
_MOVE, _WHEEL, _SIDEWAYS_WHEEL = 0x1, 0x800, 0x1000
_DOWN = {"left": 0x2, "right": 0x8, "middle": 0x20}  # the next bit lifts it
_VIRTUAL_KEYS = {"left": 0x1, "right": 0x2, "middle": 0x4}
_SWAPPED = {"left": "right", "right": "left", "middle": "middle"}
_SM_SWAPBUTTON = 23


class Mouse:
    def __init__(self, user32: Any) -> None:
        self._user32 = user32

    @property
    def position(self) -> tuple[int, int] | None:
        """Windows has none while the screen is locked."""
        point = (c_int32 * 2)()
        return (point[0], point[1]) if self._user32.GetCursorPos(byref(point)) else None

    def set_button(self, button: str, down: bool) -> None:
        """What is sent is the physical button, which a left-handed mouse swaps."""
        flag = _DOWN[_SWAPPED[button] if self._user32.GetSystemMetrics(_SM_SWAPBUTTON) else button]
        self._user32.mouse_event(flag if down else flag << 1, 0, 0, 0, None)

    def lift_all(self) -> None:
        """A killed demivox may have left a button down. These states are of the physical buttons too."""
        for button, virtual in _VIRTUAL_KEYS.items():
            if self._user32.GetAsyncKeyState(virtual) & IS_DOWN:
                self._user32.mouse_event(_DOWN[button] << 1, 0, 0, 0, None)

    def scroll(self, right: float, down: float) -> None:
        for flag, notches in ((_WHEEL, -down), (_SIDEWAYS_WHEEL, right)):
            if notches:
                self._user32.mouse_event(flag, 0, 0, round(notches * NOTCH), None)

    def move_to(self, x: int, y: int) -> None:
        self._user32.SetCursorPos(x, y)
        self._user32.mouse_event(_MOVE, 0, 0, 0, None)  # some programs follow a drag only by such events
