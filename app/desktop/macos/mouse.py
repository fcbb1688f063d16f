"""The mouse, through Quartz. pynput reads back a position that lags, and scrolls by pixels."""

import time
from typing import Any

_LAG_SECONDS = 0.3  # for which the position that was last set counts for more than the one that macOS gives
_LINES_A_NOTCH, PIXELS_A_NOTCH = 3, 48
WHOLE_SESSION = 0  # a source of events: the devices and all programs together
_BUTTONS = {"left": (0, "Left"), "right": (1, "Right"), "middle": (2, "Other")}


class Mouse:
    def __init__(self, quartz: Any) -> None:
        self._quartz, self._down = quartz, list[str]()
        self._last_move: tuple[float, tuple[float, float]] | None = None  # when, and where to

    @property
    def position(self) -> tuple[float, float]:
        if self._last_move and time.monotonic() - self._last_move[0] < _LAG_SECONDS:
            return self._last_move[1]
        point = self._quartz.CGEventGetLocation(self._quartz.CGEventCreate(None))
        return point.x, point.y

    def move_to(self, x: float, y: float, flags: int) -> None:
        self._last_move = time.monotonic(), (x, y)
        number, name = _BUTTONS[self._down[-1]] if self._down else (0, "")
        self._post(f"{name}MouseDragged" if name else "MouseMoved", number, flags)

    def set_button(self, button: str, down: bool, flags: int, clicks: int = 1) -> None:
        """macOS must be told which click of a double click it is."""
        self._down = [each for each in self._down if each != button]
        if down:
            self._down.append(button)
        number, name = _BUTTONS[button]
        self._post(f"{name}Mouse{'Down' if down else 'Up'}", number, flags, clicks)

    def lift_all(self) -> None:
        """A killed demivox may have left a button down."""
        for button, (number, _) in _BUTTONS.items():
            if self._quartz.CGEventSourceButtonState(WHOLE_SESSION, number):
                self.set_button(button, False, 0)

    def scroll(self, right: int, down: int) -> None:
        quartz, lines = self._quartz, (-down * _LINES_A_NOTCH, -right * _LINES_A_NOTCH)
        event = quartz.CGEventCreateScrollWheelEvent(None, quartz.kCGScrollEventUnitLine, 2, *lines)
        quartz.CGEventPost(quartz.kCGHIDEventTap, event)

    def scroll_smoothly(self, right: float, down: float) -> None:
        quartz, pixels = self._quartz, (round(-down * PIXELS_A_NOTCH), round(-right * PIXELS_A_NOTCH))
        event = quartz.CGEventCreateScrollWheelEvent(None, quartz.kCGScrollEventUnitPixel, 2, *pixels)
        quartz.CGEventPost(quartz.kCGHIDEventTap, event)

    def _post(self, kind: str, button: int, flags: int, clicks: int = 0) -> None:
        quartz = self._quartz
        event = quartz.CGEventCreateMouseEvent(None, getattr(quartz, f"kCGEvent{kind}"), self.position, button)
        quartz.CGEventSetFlags(event, flags)
        quartz.CGEventSetIntegerValueField(event, quartz.kCGMouseEventClickState, clicks)
        quartz.CGEventPost(quartz.kCGHIDEventTap, event)
