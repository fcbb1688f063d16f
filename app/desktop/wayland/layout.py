"""Which characters the portal can type just now. GNOME and KDE drop all others without a word."""

import ctypes
import re
import time
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from itertools import product

from app.desktop.linux.keys import keysym
from app.desktop.wayland.gsettings import gsettings
from app.workers.processes import ChildFailed

_FRESH_SECONDS = 1.0
_LEVELS = 3  # plain, Shift and AltGr: Mutter reaches no others
_KEYCODES = range(8, 256)


class Layout:
    def __init__(self, current: Callable[[], str]) -> None:
        self._current = current
        self._read: tuple[float, frozenset[str] | None] | None = None

    def lacks(self, character: str) -> bool:
        """False where the layout is not known."""
        if not self._read or time.monotonic() - self._read[0] > _FRESH_SECONDS:
            self._read = time.monotonic(), _characters(self._current())
        return self._read[1] is not None and character not in self._read[1]


def gnome_layout() -> str:
    """Such as "de+nodeadkeys". Empty for an input method."""
    with suppress(ChildFailed):
        lines = gsettings("list-recursively", "org.gnome.desktop.input-sources").splitlines()
        lists = {line.split()[1]: re.findall(r"\('(\w+)', '([^']*)'\)", line) for line in lines}
        sources = lists.get("sources") or [("xkb", "us")]
        kind, name = next((each for each in lists.get("mru-sources", ()) if each in sources), sources[0])
        return name if kind == "xkb" else ""
    return ""


@cache
def _characters(layout: str) -> frozenset[str] | None:
    try:
        xkb = ctypes.CDLL("libxkbcommon.so.0")
    except OSError:
        return None
    xkb.xkb_context_new.restype = xkb.xkb_keymap_new_from_names.restype = ctypes.c_void_p
    name, _, variant = layout.encode().partition(b"+")
    context, names = (
        ctypes.c_void_p(xkb.xkb_context_new(0)),
        (ctypes.c_char_p * 5)(b"evdev", b"pc105", name, variant, b""),
    )
    keymap = ctypes.c_void_p(xkb.xkb_keymap_new_from_names(context, names, 0) if context and name else None)
    found, symbols = set(), ctypes.POINTER(ctypes.c_uint32)()
    for code, level in product(_KEYCODES, range(_LEVELS)):
        if keymap and xkb.xkb_keymap_key_get_syms_by_level(keymap, code, 0, level, ctypes.byref(symbols)) == 1:
            character = chr(xkb.xkb_keysym_to_utf32(symbols[0]))
            if keysym(character) == symbols[0]:  # the keypad's digits have keysyms of their own
                found.add(character)
    xkb.xkb_keymap_unref(keymap)
    xkb.xkb_context_unref(context)
    return frozenset(found) or None
