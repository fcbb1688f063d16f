"""Keys through SendInput. They go as scan codes, which games read."""

import ctypes
import struct
import time
from ctypes import c_int32, c_size_t, c_uint8, c_uint16, c_uint32, c_void_p
from typing import Any

from engine.actions.keys import MODIFIERS
from engine.errors import DemivoxError

EXTENDED, KEY_UP, UNICODE, SCAN_CODE = 0x1, 0x2, 0x4, 0x8
IS_DOWN = 0x8000  # in a key's state
VIRTUAL_KEYS = {
    **{"ctrl": 0xA2, "alt": 0xA4, "shift": 0xA0, "super": 0x5B, "altgr": 0xA5, "menu": 0x5D},
    **{"enter": 0x0D, "tab": 0x09, "space": 0x20, "backspace": 0x08, "delete": 0x2E, "insert": 0x2D, "escape": 0x1B},
    **{"pageup": 0x21, "pagedown": 0x22, "end": 0x23, "home": 0x24},
    **{"left": 0x25, "up": 0x26, "right": 0x27, "down": 0x28},
    **{"capslock": 0x14, "numlock": 0x90, "scrolllock": 0x91, "printscreen": 0x2C, "pause": 0x13},
    **{f"f{number}": 0x6F + number for number in range(1, 25)},
    **{f"num{digit}": 0x60 + digit for digit in range(10)},
    **{"nummultiply": 0x6A, "numplus": 0x6B, "numminus": 0x6D, "numdecimal": 0x6E, "numdivide": 0x6F, "numenter": 0x0D},
    **{"mute": 0xAD, "volumedown": 0xAE, "volumeup": 0xAF, "nexttrack": 0xB0, "previoustrack": 0xB1, "playpause": 0xB3},
}
_MEDIA_KEYS = {"mute", "volumedown", "volumeup", "nexttrack", "previoustrack", "playpause"}
_EXTENDED_KEYS = {
    *("super", "altgr", "menu", "delete", "insert", "pageup", "pagedown", "end", "home", "left", "up", "right", "down"),
    *("numlock", "printscreen", "numdivide", "numenter", *_MEDIA_KEYS),
}
# Their scan codes are ambiguous, or mean something else while Num Lock is off.
_BY_VIRTUAL_KEY = {"pause", "numlock", "printscreen", "numdecimal", *(f"num{n}" for n in range(10)), *_MEDIA_KEYS}
_US_PUNCTUATION = dict(zip(";=,-./`[\\]'", (*range(0xBA, 0xC1), *range(0xDB, 0xDF)), strict=True))
_SHIFT_STATES = {1: "shift", 2: "ctrl", 4: "alt"}
_KEYBOARD_INPUT = 1
_EITHER_SHIFT, _ONLY_ASKING = 0x10, 0x4
_WITH_INPUT_METHODS = 0x04, 0x11, 0x12  # Chinese, Japanese and Korean
_PACKET_SECONDS = 0.04
_LOCKS, _REPEAT_AFTER_SECONDS = ("capslock", "numlock", "scrolllock"), 0.5

Stroke = tuple[int, int, int]  # virtual key, scan code, flags


class _KeyInput(ctypes.Structure):
    _fields_ = [("key", c_uint16), ("scan", c_uint16), ("flags", c_uint32), ("time", c_uint32), ("extra", c_size_t)]


class Input(ctypes.Structure):
    """INPUT, padded to the size of its largest member, the mouse's."""

    _fields_ = [("type", c_uint32), ("keyboard", _KeyInput), ("padding", c_int32 * 2)]


class _ThreadInfo(ctypes.Structure):
    """GUITHREADINFO."""

    _fields_ = [
        ("size", c_uint32),
        ("flags", c_uint32),
        ("active", c_void_p),
        ("focus", c_void_p),
        ("other_windows", c_void_p * 4),
        ("caret", c_int32 * 4),
    ]


class Keyboard:
    def __init__(self, user32: Any) -> None:
        self._user32 = user32
        self._down: dict[str, Stroke] = {}
        self._pressed_at = 0.0

    def type_text(self, text: str) -> None:
        """Real keys for what the layout has. Windows 11's Notepad garbles any that come close together."""
        layout, needs_pauses = self._layout(), self._is_in_new_notepad()
        for character in text:
            if needs_pauses:
                time.sleep(_PACKET_SECONDS)
            if "shift" in self._down:  # only real keys feel it
                self.set_key(character.lower(), True)
                self.set_key(character.lower(), False)
            elif strokes := self._strokes_for(character, layout):
                self._send([*strokes, *map(_lifted, reversed(strokes))])
            else:
                time.sleep(_PACKET_SECONDS)  # in Qt, an emoji overtakes a key that came just before it
                self._type_as_it_is(character)

    def lift_all(self) -> None:
        """A killed demivox may have left keys down."""
        names = {virtual: name for name, virtual in VIRTUAL_KEYS.items() if name != "numenter"}
        keys = [*names, *range(ord("0"), ord("9") + 1), *range(ord("A"), ord("Z") + 1), *_US_PUNCTUATION.values()]
        down = [virtual for virtual in keys if self._user32.GetAsyncKeyState(virtual) & IS_DOWN]
        if down:
            self._send([_lifted(self._stroke(names.get(virtual, ""), virtual, self._layout())) for virtual in down])

    def repeat_held(self) -> None:
        """A keyboard repeats a key itself, so Windows does not repeat one that a program holds."""
        held = [stroke for key, stroke in self._down.items() if key not in (*MODIFIERS, *_LOCKS)]
        if held and time.monotonic() - self._pressed_at > _REPEAT_AFTER_SECONDS:
            self._send(held[-1:])

    def _strokes_for(self, character: str, layout: c_void_p) -> list[Stroke]:
        """Those that give just that character now, with Caps Lock as it is. None for a dead key or an input method."""
        virtual, needs = self.virtual_key(character, layout)
        if not virtual or set(needs) - {"shift"} or (layout.value or 0) & 0xFF in _WITH_INPUT_METHODS:
            return []
        stroke, state, given = self._stroke(character, virtual, layout), (c_uint8 * 256)(), (c_uint16 * 4)()
        state[VIRTUAL_KEYS["capslock"]] = self._user32.GetKeyState(VIRTUAL_KEYS["capslock"]) & 1
        for shift in ([], [self._stroke("shift", VIRTUAL_KEYS["shift"], layout)]):
            state[_EITHER_SHIFT] = 0x80 if shift else 0
            count = self._user32.ToUnicodeEx(virtual, stroke[1], state, given, len(given), _ONLY_ASKING, layout)
            if count == 1 and chr(given[0]) == character:
                return [*shift, stroke]
        return []

    def _type_as_it_is(self, text: str) -> None:
        """As Unicode packets, which no layout or Caps Lock alters."""
        encoded = text.encode("utf-16-le")
        units = struct.unpack(f"<{len(encoded) // 2}H", encoded)
        self._send([(0, unit, UNICODE | up) for unit in units for up in (0, KEY_UP)])

    def set_key(self, key: str, down: bool) -> None:
        if not down:
            if key in self._down:
                self._send([_lifted(self._down.pop(key))])
            return
        layout = self._layout()
        virtual, needs = self.virtual_key(key, layout)
        if not virtual:
            if self._down.keys() - {"shift"}:
                raise DemivoxError("A key of this shortcut is not in the keyboard layout.")
            self._type_as_it_is(key.upper() if self._down else key)
            return
        helpers = [self._stroke(name, VIRTUAL_KEYS[name], layout) for name in needs if name not in self._down]
        self._down[key], self._pressed_at = self._stroke(key, virtual, layout), time.monotonic()
        self._send([*helpers, self._down[key], *map(_lifted, reversed(helpers))])

    def virtual_key(self, key: str, layout: c_void_p) -> tuple[int, list[str]]:
        """The key's number (0 if the layout lacks it), and the modifiers that it needs."""
        if key in VIRTUAL_KEYS:
            return VIRTUAL_KEYS[key], []
        found = self._user32.VkKeyScanExW(ord(key), layout) & 0xFFFF if ord(key) <= 0xFFFF else 0xFFFF
        if found != 0xFFFF:
            return found & 0xFF, [name for bit, name in _SHIFT_STATES.items() if found >> 8 & bit]
        # Under Russian, shortcuts and games use the keys that have the Latin letters on them.
        return ord(key.upper()) if key.isascii() and key.isalnum() else _US_PUNCTUATION.get(key, 0), []

    def _layout(self) -> c_void_p:
        """Each thread has its own, and the focused control's counts: in a Store app, that is not its frame's."""
        return c_void_p(self._user32.GetKeyboardLayout(self._user32.GetWindowThreadProcessId(self._focus(), None)))

    def _focus(self) -> c_void_p:
        info = _ThreadInfo(ctypes.sizeof(_ThreadInfo))
        self._user32.GetGUIThreadInfo(0, ctypes.pointer(info))  # 0 is the foreground thread
        return c_void_p(info.focus or self._user32.GetForegroundWindow())

    def _is_in_new_notepad(self) -> bool:
        name = ctypes.create_unicode_buffer(32)
        self._user32.GetClassNameW(self._focus(), name, len(name))
        return name.value == "RichEditD2DPT"

    def _stroke(self, key: str, virtual: int, layout: c_void_p) -> Stroke:
        scan = self._user32.MapVirtualKeyExW(virtual, 0, layout)
        flags = EXTENDED if key in _EXTENDED_KEYS else 0
        return virtual, scan, flags | (SCAN_CODE if scan and key not in _BY_VIRTUAL_KEY else 0)

    def _send(self, strokes: list[Stroke]) -> None:
        inputs = (Input * len(strokes))(*(Input(_KEYBOARD_INPUT, _KeyInput(*stroke)) for stroke in strokes))
        if self._user32.SendInput(len(inputs), inputs, ctypes.sizeof(Input)) != len(inputs):
            raise DemivoxError("Windows blocked the keys. The screen may be locked, or be showing a security prompt.")


def _lifted(stroke: Stroke) -> Stroke:
    return stroke[0], stroke[1], stroke[2] | KEY_UP
