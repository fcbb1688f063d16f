"""The Windows back end."""

import sys

from app.desktop.interface import LOCK_SCREEN, Area, Desktop, FocusedWindow, Unsupported, bounds
from app.desktop.last_input import LastInput
from app.desktop.picture.image import Picture
from app.desktop.windows import picture, system
from app.desktop.windows.keyboard import Keyboard
from app.desktop.windows.mouse import Mouse
from app.desktop.windows.session import SHORTCUTS, command_window, is_locked, seconds_since_input
from engine.actions.kinds import WindowRequest
from engine.errors import DemivoxError

assert sys.platform == "win32"


class WindowsDesktop(Desktop):
    name = "Windows (SendInput)"
    window_shortcuts = SHORTCUTS
    finest_scroll = 0.25  # some old programs ignore what is much less than a notch

    def __init__(self) -> None:
        system.use_physical_pixels()
        self._keyboard = Keyboard(system.library("user32"))
        self._mouse = Mouse(system.library("user32"))
        self._keyboard.lift_all()
        self._mouse.lift_all()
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

    def set_button(self, button: str, down: bool) -> None:
        if down:
            self._require_reach()
        self._mouse.set_button(button, down)
        self._last_input.note_own()

    def scroll(self, right: int, down: int) -> None:
        self.scroll_smoothly(right, down)

    def scroll_smoothly(self, right: float, down: float) -> None:
        self._mouse.scroll(right, down)
        self._last_input.note_own()

    def pointer(self) -> tuple[int, int] | None:
        return self._mouse.position

    def move_by(self, right: int, down: int) -> None:
        if position := self._mouse.position:
            self.move_to(position[0] + right, position[1] + down)

    def move_to(self, x: int, y: int) -> None:
        self._mouse.move_to(x, y)
        self._last_input.note_own()

    def work_areas(self) -> list[Area]:
        return system.monitors(less_panels=True)

    def window_area(self, window: FocusedWindow) -> Area | None:
        return system.window_area(window.id)

    def picture(self, area: Area) -> Picture | None:
        part = area.within(bounds(self.monitors()))
        return picture.take_picture(part) if part else None

    def place_window(self, window: FocusedWindow, area: Area) -> None:
        self._require_reach()
        if not system.place_window(window.id, area):
            raise Unsupported("snap window")

    def close(self) -> None:
        """Nothing is held open."""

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
        return self._last_input.user_gave_input(hotkey_presses)

    def _require_reach(self) -> None:
        """Windows drops these keys and reports success."""
        if self._out_of_reach:
            raise DemivoxError("This window runs as administrator. To work it, start demivox as administrator too.")
