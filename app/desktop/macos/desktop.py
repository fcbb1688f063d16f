"""The macOS back end. Written from its documentation, and tested only against stand-ins."""

import time
from collections.abc import Mapping
from typing import Any

from app.desktop.interface import LOCK_SCREEN, Area, Desktop, FocusedWindow, Unsupported
from app.desktop.last_input import LastInput
from app.desktop.macos.layout import Layout
from app.desktop.macos.mouse import PIXELS_A_NOTCH, WHOLE_SESSION, Mouse
from app.desktop.macos.permissions import require_accessibility
from app.desktop.macos.picture import take_picture
from app.desktop.macos.windows import Windows
from app.desktop.picture.image import Picture
from engine.actions.kinds import WindowRequest
from engine.errors import DemivoxError

_ANSI_PLACES = "asdfhgzxcv§bqweryt123465=97-80]ou[ip\rlj'k;\\,/nm.\t `"  # by key code
_FUNCTION_KEYS = (122, 120, 99, 118, 96, 97, 98, 100, 101, 109, 103, 111, 105, 107, 113, 106, 64, 79, 80, 90)
KEY_CODES = {
    **{"super": 55, "shift": 56, "capslock": 57, "alt": 58, "ctrl": 59, "altgr": 61},
    **{"enter": 36, "tab": 48, "space": 49, "backspace": 51, "escape": 53, "delete": 117, "insert": 114, "menu": 110},
    **{"home": 115, "pageup": 116, "end": 119, "pagedown": 121, "left": 123, "right": 124, "down": 125, "up": 126},
    **{"numdecimal": 65, "nummultiply": 67, "numplus": 69, "numlock": 71, "numdivide": 75, "numenter": 76},
    **{"numminus": 78},
    **{f"num{digit}": code for digit, code in enumerate((*range(82, 90), 91, 92))},
    **{f"f{number}": code for number, code in enumerate(_FUNCTION_KEYS, 1)},
}
US_CODES = {character: code for code, character in enumerate(_ANSI_PLACES)}
_UNSHIFTED = dict(zip('~!@#$%^&*()_+{}|:"<>?', "`1234567890-=[]\\;',./", strict=True))
_PYNPUT_NAMES = {  # pynput must know a modifier as one, to flag the keys that follow
    **{"super": "cmd", "shift": "shift", "alt": "alt", "ctrl": "ctrl", "altgr": "alt"},
    **{"playpause": "media_play_pause", "nexttrack": "media_next", "previoustrack": "media_previous"},
    **{"volumeup": "media_volume_up", "volumedown": "media_volume_down", "mute": "media_volume_mute"},
}
_FLAGS, _FN_AND_KEYPAD = {"shift": 1 << 17, "ctrl": 1 << 18, "alt": 1 << 19, "cmd": 1 << 20}, 1 << 23 | 1 << 21
_MOST_MONITORS = 16
_SHORTCUTS: Mapping[WindowRequest, tuple[str, ...]] = {
    "minimize window": ("super", "m"),
    "maximize window": ("ctrl", "super", "f"),
    "close window": ("super", "w"),
    "full screen": ("ctrl", "super", "f"),
    "switch window": ("super", "tab"),
    "show desktop": ("f11",),
    "next workspace": ("ctrl", "right"),
    "previous workspace": ("ctrl", "left"),
}
_REPEAT_AFTER_SECONDS = 0.5
_PRESS_EVENTS = (1, 3, 10, 25)  # the left button, the right, a key, another button


class MacDesktop(Desktop):
    name = "macOS (Quartz events)"
    window_shortcuts = _SHORTCUTS
    finest_scroll = 1 / PIXELS_A_NOTCH
    _asked = False

    def __init__(self, keyboard: Any, layout: Layout) -> None:
        import Foundation
        import Quartz
        from pynput.keyboard import Key

        is_first_try = not MacDesktop._asked  # the system's dialog is shown only once
        MacDesktop._asked = True
        require_accessibility(ask=is_first_try)
        self._quartz, self._keyboard, self._keys, self._layout = Quartz, keyboard, Key, layout
        self._windows = Windows(Quartz)
        self._down: dict[str, int] = {}  # the code with which each key went down, since the layout may change
        self._pressed_at = 0.0
        # App Nap would hold the timers of a program with no windows back by seconds.
        always = Foundation.NSActivityUserInitiatedAllowingIdleSystemSleep
        self._activity = Foundation.NSProcessInfo.processInfo().beginActivityWithOptions_reason_(always, "listening")
        self._mouse = Mouse(Quartz)
        self._mouse.lift_all()
        for code in {*KEY_CODES.values(), *US_CODES.values()} - {KEY_CODES["capslock"]}:
            if Quartz.CGEventSourceKeyState(WHOLE_SESSION, code):  # a killed demivox may have left it down
                self._touch(code, False)
        self._last_input = LastInput(
            lambda: min(Quartz.CGEventSourceSecondsSinceLastEventType(WHOLE_SESSION, kind) for kind in _PRESS_EVENTS)
        )

    def type_text(self, text: str) -> None:
        """Each event carries its character, so the layout and Caps Lock play no part."""
        for character in text.upper() if self._keyboard.shift_pressed else text:
            for down in (True, False):
                event = self._quartz.CGEventCreateKeyboardEvent(
                    None, self._layout.codes.get(character.lower(), 0), down
                )
                self._quartz.CGEventSetFlags(event, 0)
                self._quartz.CGEventKeyboardSetUnicodeString(event, len(character.encode("utf-16-le")) // 2, character)
                self._quartz.CGEventPost(self._quartz.kCGHIDEventTap, event)
        self._last_input.note_own()

    def set_key(self, key: str, down: bool) -> None:
        if key in _PYNPUT_NAMES:
            self._keyboard.touch(self._keys[_PYNPUT_NAMES[key]], down)
        elif key in self._down and not down:
            self._touch(self._down.pop(key), down)
        elif down and (code := (self._layout.codes | KEY_CODES).get(key)) is not None:
            self._down[key], self._pressed_at = code, time.monotonic()
            self._touch(code, down)
        elif len(key) > 1:
            if down:
                raise DemivoxError(f"A Mac has no {key} key.")
        elif self._in_a_shortcut():
            self._set_us_key(key, down)
        elif down:
            self.type_text(key)
        self._last_input.note_own()

    def repeat_held(self) -> None:
        """A keyboard repeats a key itself, so macOS does not repeat one that a program holds."""
        if self._down and time.monotonic() - self._pressed_at > _REPEAT_AFTER_SECONDS:
            self._touch([*self._down.values()][-1], True, is_repeat=True)
            self._last_input.note_own()

    def set_button(self, button: str, down: bool) -> None:
        self._mouse.set_button(button, down, self._flags())
        self._last_input.note_own()

    def click(self, button: str, count: int) -> None:
        for number in range(1, count + 1):
            for down in (True, False):
                self._mouse.set_button(button, down, self._flags(), number)
        self._last_input.note_own()

    def scroll(self, right: int, down: int) -> None:
        self._mouse.scroll(right, down)

    def scroll_smoothly(self, right: float, down: float) -> None:
        self._mouse.scroll_smoothly(right, down)

    def pointer(self) -> tuple[int, int]:
        x, y = self._mouse.position
        return round(x), round(y)

    def move_by(self, right: int, down: int) -> None:
        x, y = self._mouse.position
        self._mouse.move_to(x + right, y + down, self._flags())

    def move_to(self, x: int, y: int) -> None:
        self._mouse.move_to(x, y, self._flags())

    def monitors(self) -> list[Area]:
        """In points, which is what the pointer moves in. The main display comes first."""
        _, displays, count = self._quartz.CGGetActiveDisplayList(_MOST_MONITORS, None, None)
        boxes = map(self._quartz.CGDisplayBounds, displays[:count])
        return [Area(int(box.origin.x), int(box.origin.y), int(box.size.width), int(box.size.height)) for box in boxes]

    def focus(self) -> FocusedWindow:
        import objc

        require_accessibility()
        with objc.autorelease_pool():
            session = self._quartz.CGSessionCopyCurrentDictionary() or {}
            if session.get("CGSSessionScreenIsLocked") or not session.get("kCGSSessionOnConsoleKey", True):
                return LOCK_SCREEN
            return self._windows.focused()

    def manage_window(self, request: WindowRequest) -> None:
        if request != "unmaximize window":
            raise Unsupported(request)
        self._windows.leave_full_screen()

    def windows(self) -> list[FocusedWindow]:
        return self._windows.listed()

    def activate(self, window: FocusedWindow) -> None:
        self._windows.activate(window)

    def work_areas(self) -> list[Area]:
        return self._windows.work_areas()

    def window_area(self, window: FocusedWindow) -> Area | None:
        return self._windows.area(window)

    def picture(self, area: Area) -> Picture | None:
        return take_picture(area)

    def place_window(self, window: FocusedWindow, area: Area) -> None:
        self._windows.place(window, area)

    def user_typed(self, *, hotkey_presses: int) -> bool | None:
        return self._last_input.user_gave_input(hotkey_presses)

    def close(self) -> None:
        import Foundation

        Foundation.NSProcessInfo.processInfo().endActivity_(self._activity)

    def _flags(self) -> int:
        with self._keyboard.modifiers as modifiers:
            return sum(flag for name, flag in _FLAGS.items() if self._keys[name] in modifiers)

    def _in_a_shortcut(self) -> bool:
        with self._keyboard.modifiers as modifiers:
            return bool(modifiers - {self._keys.shift})

    def _set_us_key(self, key: str, down: bool) -> None:
        code = US_CODES.get(_UNSHIFTED.get(key, key))
        if code is None or not self._layout.codes:
            if down:
                raise DemivoxError("A key of this shortcut is not in the keyboard layout.")
        elif key in _UNSHIFTED and not self._keyboard.shift_pressed:
            with self._keyboard.pressed(self._keys.shift):
                self._touch(code, down)
        else:
            self._touch(code, down)

    def _touch(self, code: int, down: bool, *, is_repeat: bool = False) -> None:
        """Not through pynput, which clears the flags that a real keyboard sets, and that Ctrl+arrow needs."""
        event = self._quartz.CGEventCreateKeyboardEvent(None, code, down)
        self._quartz.CGEventSetFlags(event, self._flags() | self._quartz.CGEventGetFlags(event) & _FN_AND_KEYPAD)
        self._quartz.CGEventSetIntegerValueField(event, self._quartz.kCGKeyboardEventAutorepeat, is_repeat)
        self._quartz.CGEventPost(self._quartz.kCGHIDEventTap, event)
