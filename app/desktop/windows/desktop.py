"""The Windows back end."""

import sys

from app.desktop.interface import LOCK_SCREEN, Area, FocusedWindow
from app.desktop.last_input import LastInput
from app.desktop.windows import system
from app.desktop.windows.keyboard import Keyboard
from app.desktop.windows.mouse import PynputMouse
from app.desktop.windows.session import SHORTCUTS, command_window, is_locked, seconds_since_input
from engine.dictionary.actions.kinds import WindowRequest
from engine.errors import DemivoxError

assert sys.platform == "win32"


class WindowsDesktop(PynputMouse):
    name = "Windows (SendInput)"
    window_shortcuts = SHORTCUTS

    def __init__(self) -> None:
        super().__init__()
        system.use_physical_pixels()
        self._keyboard = Keyboard(system.library("user32"))
        self._out_of_reach = False
        self._last_input = LastInput(lambda: seconds_since_input(system.library("user32"), system.library("kernel32")))

    def type_text(self, text: str) -> None:
        self._require_reach()
        self._keyboard.type_text(text)
        self._last_input.note_own()

    def set_key(self, key: str, down: bool) -> None:
        if down:
            self._require_reach()
        self._keyboard.set_key(key, down)
        self._last_input.note_own()

    def repeat_held(self) -> None:
        self._keyboard.repeat_held()
        self._last_input.note_own()

    def click(self, button: str, count: int) -> None:
        self._require_reach()
        super().click(button, count)

    def monitors(self) -> list[Area]:
        return system.monitors()

    def focus(self) -> FocusedWindow:
        if is_locked(system.library("wtsapi32")):
            return LOCK_SCREEN
        window, elevated = system.foreground()
        self._out_of_reach = elevated and not system.we_are_elevated()
        return window

    def manage_window(self, request: WindowRequest) -> None:
        self._require_reach()
        command_window(system.library("user32"), request)

    def windows(self) -> list[FocusedWindow]:
        return system.windows()

    def activate(self, window: FocusedWindow) -> None:
        if not system.activate(window):
            raise DemivoxError("Windows did not let that window take the focus.")
        self._last_input.note_own()

    def user_typed(self, *, hotkey_presses: int) -> bool | None:
        return self._last_input.was_the_user_s(hotkey_presses)

    def _require_reach(self) -> None:
        """Windows drops these keys and reports success."""
        if self._out_of_reach:
            raise DemivoxError("This window runs as administrator. To work it, start demivox as administrator too.")
