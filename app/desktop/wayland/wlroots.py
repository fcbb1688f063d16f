"""The back end for sway and the other compositors that offer wlroots' protocols."""

from contextlib import suppress

from app.desktop.interface import LOCK_SCREEN, NO_FOCUS, Area, FocusedWindow, bounds
from app.desktop.linux import tesseract
from app.desktop.linux.keys import EVDEV_BUTTONS
from app.desktop.linux.lock import SessionLock
from app.desktop.picture.image import Picture
from app.desktop.wayland.lock import LockerProcesses
from app.desktop.wayland.outputs import Outputs
from app.desktop.wayland.screencopy import Screencopy
from app.desktop.wayland.sway_shell import SwayShell
from app.desktop.wayland.toplevels import Toplevels
from app.desktop.wayland.virtual_keyboard import VirtualKeyboard, milliseconds
from app.desktop.wayland.wire import Compositor
from app.desktop.wayland.with_shell import NO_PLACES, DesktopWithShell
from engine.actions.kinds import WindowRequest
from engine.errors import DemivoxError

KEYBOARD_MANAGER = "zwp_virtual_keyboard_manager_v1"
_MOTION, _MOTION_ABSOLUTE, _BUTTON, _AXIS, _FRAME, _AXIS_DISCRETE = 0, 1, 2, 3, 4, 7
_FIXED_ONE = 256
_NOTCH = 15 * _FIXED_ONE
_NO_POINTER = "This compositor does not let programs work the mouse."


class WlrootsDesktop(DesktopWithShell):
    name = "Wayland (wlroots)"
    finest_scroll = 1 / 15

    def __init__(self, compositor: Compositor) -> None:
        self._compositor = compositor
        self._pointer = 0
        try:
            seat, keyboards = compositor.bind_first("wl_seat"), compositor.bind_first(KEYBOARD_MANAGER)
            keyboard = compositor.new()
            compositor.send(keyboards, 0, seat, keyboard)
            if pointers := compositor.bind_first("zwlr_virtual_pointer_manager_v1"):
                self._pointer = compositor.new()
                compositor.send(pointers, 0, seat, self._pointer)
            else:
                self.limits += (_NO_POINTER,)
            self._outputs, self._screencopy = Outputs(compositor), Screencopy(compositor)
            self._toplevels = Toplevels(compositor, seat)
            if not self._toplevels.offered:
                self.limits += (NO_FOCUS,)
            self._keyboard = VirtualKeyboard(compositor, keyboard)
        except DemivoxError:
            compositor.close()
            raise
        with suppress(DemivoxError):  # it is another compositor
            self.shell = SwayShell()
        self._session_lock, self._lockers = SessionLock(), LockerProcesses()
        if self._pointer:
            for button in EVDEV_BUTTONS:  # sway lifts a killed demivox's keys, but not its buttons
                self.set_button(button, False)

    def type_text(self, text: str) -> None:
        self._keyboard.type_text(text)

    def set_key(self, key: str, down: bool) -> None:
        self._keyboard.set_key(key, down)

    def set_button(self, button: str, down: bool) -> None:
        self._point(_BUTTON, EVDEV_BUTTONS[button], down)

    def scroll(self, right: int, down: int) -> None:
        for axis, notches in enumerate((down, right)):
            if notches:
                self._point(_AXIS_DISCRETE, axis, notches * _NOTCH, notches)

    def scroll_smoothly(self, right: float, down: float) -> None:
        for axis, notches in enumerate((down, right)):
            if notches:
                self._point(_AXIS, axis, round(notches * _NOTCH))

    def move_by(self, right: int, down: int) -> None:
        self._point(_MOTION, right * _FIXED_ONE, down * _FIXED_ONE)

    def move_to(self, x: int, y: int) -> None:
        whole = bounds(self.monitors())
        # In half pixels, to aim at the pixel's middle: the compositor's rounding then cannot miss it.
        self._point(_MOTION_ABSOLUTE, 2 * (x - whole.x) + 1, 2 * (y - whole.y) + 1, 2 * whole.width, 2 * whole.height)

    def monitors(self) -> list[Area]:
        if areas := [output.area for output in self._outputs.read()]:
            return areas
        raise DemivoxError("The compositor does not say where its monitors are.")

    def focus(self) -> FocusedWindow:
        self._compositor.round_trip()
        window = self._toplevels.focused
        return LOCK_SCREEN if self._lockers.any_runs(window) or self._session_lock.is_locked() else window

    def manage_window(self, request: WindowRequest) -> None:
        self._toplevels.ask(request)

    def windows(self) -> list[FocusedWindow]:
        self._compositor.round_trip()
        return self._toplevels.all

    def activate(self, window: FocusedWindow) -> None:
        self._toplevels.activate(window)

    def window_outlines(self, window: FocusedWindow) -> list[Area]:
        return super().window_outlines(self._as_the_shell_knows(window))

    def picture(self, area: Area) -> Picture | None:
        if not self.shell:
            raise DemivoxError(NO_PLACES)
        reader = tesseract.reader()
        output = max(self._outputs.read(), key=lambda each: area.shared_with(each.area), default=None)
        if not output or not (part := area.within(output.area)):
            return None
        return Picture(output.area, self._screencopy.picture_of(output), reader).cut_to(part)

    def place_window(self, window: FocusedWindow, area: Area) -> None:
        super().place_window(self._as_the_shell_knows(window), area)

    def _as_the_shell_knows(self, window: FocusedWindow) -> FocusedWindow:
        """The shell has its own numbers for windows. Only the focused window is ever moved or measured."""
        return self.shell.focused() if self.shell and window.id == self.focus().id else FocusedWindow()

    def close(self) -> None:
        self._session_lock.close()
        self._compositor.close()

    def _point(self, opcode: int, *arguments: int) -> None:
        if not self._pointer:
            raise DemivoxError(_NO_POINTER)
        self._compositor.send(self._pointer, opcode, milliseconds(), *arguments)
        self._compositor.send(self._pointer, _FRAME)
        self._compositor.round_trip()
