"""A desktop in memory, for tests and benchmarks: it keeps what it is sent."""

from collections.abc import Callable

from app.desktop.interface import Area, Desktop, FocusedWindow
from engine.actions.kinds import WindowRequest
from engine.errors import DemivoxError


class FakeDesktop(Desktop):
    """Alt+Tab gives the focus to `other_window`."""

    name = "fake"

    def __init__(self) -> None:
        self.sent: list[str | tuple[str, int, int]] = []  # text, "+key" and "-key", and tuples for the mouse
        self.text = ""  # what an editor would hold
        self.down: list[str] = []
        self.window, self.other_window = FocusedWindow(1, "editor", "notes"), FocusedWindow(2, "other")
        self.areas = {1: Area(100, 100, 500, 400), 2: Area(0, 0, 90, 90)}  # by the window's id
        self.at = 300, 300  # the pointer
        self.user_presses: int | None = 0
        self.fault = self.broken_key = ""
        self.after_press: Callable[[str], object] = lambda pressed: None  # given each text, key and button

    def type_text(self, text: str) -> None:
        self.sent.append(text)
        self.text += text
        self.after_press(text)

    def set_key(self, key: str, down: bool) -> None:
        if down and key == self.broken_key:
            raise DemivoxError(f"{key} is broken")
        self.sent.append(f"{'-+'[down]}{key}")
        self.down = [each for each in self.down if each != key] + [key] * down
        if down:
            self.text = self.text[:-1] if key == "backspace" else self.text + {"space": " ", "enter": "\n"}.get(key, "")
            self.after_press(key)
            if self.down == ["alt", "tab"]:
                self.window, self.other_window = self.other_window, self.window

    def set_button(self, button: str, down: bool) -> None:
        self.set_key(f"{button} button", down)

    def scroll(self, right: int, down: int) -> None:
        self.sent.append(("scroll", right, down))

    def move_by(self, right: int, down: int) -> None:
        self.sent.append(("by", right, down))
        self.at = self.at[0] + right, self.at[1] + down

    def move_to(self, x: int, y: int) -> None:
        self.sent.append(("to", x, y))
        self.at = x, y

    def pointer(self) -> tuple[int, int]:
        return self.at

    def window_area(self, window: FocusedWindow) -> Area | None:
        return self.areas.get(window.id)

    def place_window(self, window: FocusedWindow, area: Area) -> None:
        self.areas[window.id] = area

    def monitors(self) -> list[Area]:
        return [Area(0, 0, 900, 900), Area(-270, 0, 270, 270)]

    def focus(self) -> FocusedWindow:
        if self.fault:
            raise DemivoxError(self.fault)
        return self.window

    def manage_window(self, request: WindowRequest) -> None:
        self.sent.append(request)

    def windows(self) -> list[FocusedWindow]:
        return [self.window, self.other_window]

    def activate(self, window: FocusedWindow) -> None:
        if window != self.window:
            self.window, self.other_window = window, self.window

    def user_typed(self, *, hotkey_presses: int) -> bool | None:
        if self.user_presses is None:
            return None
        presses, self.user_presses = self.user_presses, 0
        return presses > hotkey_presses

    def close(self) -> None:
        """Nothing is held open."""
