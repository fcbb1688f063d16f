"""The hotkey on Windows: RegisterHotKey tells of the press, and the release is polled."""

import sys
import time
from ctypes import byref, c_void_p, wintypes

from app.desktop.windows.keyboard import IS_DOWN, Keyboard
from engine.errors import DemivoxError

assert sys.platform == "win32"

from app.desktop.windows.system import library  # noqa: E402

_MODIFIERS = {"alt": (1, [0x12]), "ctrl": (2, [0x11]), "shift": (4, [0x10]), "super": (8, [0x5B, 0x5C])}  # flag, keys
_NO_REPEAT, _WM_HOTKEY, _QS_HOTKEY, _REMOVE = 0x4000, 0x312, 0x80, 1
_PLAIN_ID, _WITH_HELD_ID = 1, 2


class WindowsWatcher:
    def __init__(self, modifiers: list[str], key: str) -> None:
        self._user32 = library("user32")
        virtual, _ = Keyboard(self._user32).virtual_key(key, c_void_p(self._user32.GetKeyboardLayout(0)))
        self._key, self._modifiers = virtual, frozenset(modifiers)
        self._held: frozenset[str] = frozenset()
        self._down = False
        if not virtual or not self._register(_PLAIN_ID, self._modifiers):
            raise DemivoxError("another program has taken it." if virtual else f"this keyboard has no {key}.")

    def is_down(self, held: frozenset[str]) -> bool:
        if held != self._held:
            self._held = held
            self._user32.UnregisterHotKey(None, _WITH_HELD_ID)
            if extra := held.intersection(_MODIFIERS) - self._modifiers:
                self._register(_WITH_HELD_ID, self._modifiers | extra)
        if self._down:
            time.sleep(0.02)
            keys = [self._key, *(each for name in self._modifiers - held for each in _MODIFIERS[name][1])]
            self._down = any(self._user32.GetAsyncKeyState(key) & IS_DOWN for key in keys)
        else:
            self._user32.MsgWaitForMultipleObjects(0, None, False, 500, _QS_HOTKEY)
            self._down = bool(self._user32.PeekMessageW(byref(wintypes.MSG()), None, _WM_HOTKEY, _WM_HOTKEY, _REMOVE))
        return self._down

    def close(self) -> None:
        for number in (_PLAIN_ID, _WITH_HELD_ID):
            self._user32.UnregisterHotKey(None, number)

    def _register(self, number: int, modifiers: frozenset[str]) -> bool:
        flags = sum(_MODIFIERS[name][0] for name in modifiers) | _NO_REPEAT
        return bool(self._user32.RegisterHotKey(None, number, flags, self._key))
