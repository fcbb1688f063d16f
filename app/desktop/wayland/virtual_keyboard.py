"""A keyboard of our own, with a keymap of our own: the user's layout and Caps Lock cannot alter what it types."""

import os
import time

from app.desktop.linux.keys import NAMED, US_PLACES, X_KEYCODE_OFFSET, SameKeyGap, keysym
from app.desktop.wayland.wire import Compositor

_KEYMAP, _KEY, _MODIFIERS = 0, 1, 2
_MASKS = {"shift": 1, "ctrl": 4, "alt": 8, "super": 64, "altgr": 128}
_CAPS_LOCK = 2
_MODIFIER_MAP = {
    "shift": "Shift",
    "capslock": "Lock",
    "ctrl": "Control",
    "alt": "Mod1",
    "super": "Mod4",
    "altgr": "Mod5",
}
_SPARE_CODES = (85, 86, 89, 90, 91, 92, 93, 94, 95, 117, 121, 122, 123, 124, 179, 180)  # Chromium ignores unknown keys
_SETTLE_SECONDS = 0.05
_ARRIVAL_SECONDS = 0.2  # programs must first learn that the seat has a keyboard, or they miss the first key


class VirtualKeyboard:
    def __init__(self, compositor: Compositor, keyboard: int) -> None:
        self._compositor, self._keyboard = compositor, keyboard
        self._gap = SameKeyGap()
        self._extra: dict[str, int] = {}  # characters outside the US layout, and their codes
        self._down: dict[str, int] = {}
        self._locked = 0
        self._upload()
        time.sleep(_ARRIVAL_SECONDS)

    def type_text(self, text: str) -> None:
        for at, character in enumerate(text):
            code, shifted = self._place("space" if character == " " else character, text[at:])
            self._set_modifiers(shifted, locked=0)
            self._send(code, True)
            self._send(code, False)
        self._set_modifiers(False, self._locked)
        self._compositor.round_trip()

    def set_key(self, key: str, down: bool) -> None:
        if down:
            code, shifted = self._place(key, key)
            self._set_modifiers(shifted, self._locked)
            self._send(code, True)
            self._down[key] = code
            if key == "capslock":
                self._locked ^= _CAPS_LOCK
        elif key in self._down:
            self._send(self._down.pop(key), False)
        self._set_modifiers(False, self._locked)
        self._compositor.round_trip()

    def _place(self, key: str, coming: str) -> tuple[int, bool]:
        if key in NAMED:
            return NAMED[key][1], False
        if key in US_PLACES:
            return US_PLACES[key]
        if key not in self._extra:
            held = {each: code for each, code in self._down.items() if each in self._extra}
            free = [code for code in _SPARE_CODES if code not in held.values()]
            wanted = [each for each in dict.fromkeys(coming) if each not in US_PLACES and each not in (" ", *held)]
            self._extra = held | dict(zip(wanted, free, strict=False))
            time.sleep(_SETTLE_SECONDS)  # XWayland programs look keys up in the newest keymap, not the one of the time
            self._upload()
        return self._extra[key], False

    def _upload(self) -> None:
        symbols = {code: [symbol] for symbol, code in NAMED.values()}
        for character, (code, _) in US_PLACES.items():
            symbols.setdefault(code, []).append(keysym(character))
        symbols |= {code: [keysym(character)] * 2 for character, code in self._extra.items()}
        codes = "".join(f"<K{code}> = {code + X_KEYCODE_OFFSET};" for code in symbols)
        keys = "".join(f"key <K{code}> {{[{', '.join(map(hex, row))}]}};\n" for code, row in symbols.items())
        keys += "".join(f"modifier_map {name} {{<K{NAMED[key][1]}>}};" for key, name in _MODIFIER_MAP.items())
        content = (
            f'xkb_keymap {{ xkb_keycodes "demivox" {{ minimum = 8; maximum = 255; {codes} }};\n'
            'xkb_types "demivox" { include "complete" }; xkb_compatibility "demivox" { include "complete" };\n'
            f'xkb_symbols "demivox" {{ {keys} }}; }};\n\0'
        ).encode()
        with os.fdopen(os.memfd_create("keymap"), "wb", buffering=0) as file:
            file.write(content)
            self._compositor.send(self._keyboard, _KEYMAP, 1, len(content), files=[file.fileno()])
            self._compositor.round_trip()

    def _set_modifiers(self, shifted: bool, locked: int) -> None:
        depressed = sum(_MASKS.get(key, 0) for key in self._down)
        if shifted:
            depressed |= _MASKS["shift"]
        self._compositor.send(self._keyboard, _MODIFIERS, depressed, 0, locked, 0)

    def _send(self, code: int, down: bool) -> None:
        self._gap.before(code, down)
        self._compositor.send(self._keyboard, _KEY, milliseconds(), code, down)


def milliseconds() -> int:
    return int(time.monotonic() * 1000)
