"""The hotkey on Wayland: the GlobalShortcuts portal. The desktop has the last word on which keys it is."""

import ctypes
import os
import time

from app.desktop.linux.keys import keysym
from app.desktop.wayland.identity import APPLICATION_ID, write_menu_file
from app.desktop.wayland.portal import PortalSession
from engine.errors import DemivoxError

_MODIFIERS = {"ctrl": "CTRL", "alt": "ALT", "shift": "SHIFT", "super": "LOGO"}
_LONGEST_REPEAT_SECONDS = 1.0


class PortalWatcher:
    def __init__(self, modifiers: list[str], key: str) -> None:
        trigger = "+".join([*(_MODIFIERS[name] for name in modifiers), _keysym_name(key)])
        details = {"description": ("s", "Listen to voice commands"), "preferred_trigger": ("s", trigger)}
        shortcuts = [(trigger, details)]  # named by its keys, since the desktop keeps an old name's old keys
        write_menu_file()
        self._session = PortalSession("GlobalShortcuts", APPLICATION_ID)
        self._down, self._told_at = False, 0.0
        self._repeats = "GNOME" in os.environ.get("XDG_CURRENT_DESKTOP", "").upper().split(":")
        try:
            bound = self._session.request("BindShortcuts", "oa(sa{sv})s", self._session.handle, shortcuts, "")
            if not bound.get("shortcuts"):
                raise DemivoxError("the desktop did not bind it.")
        except DemivoxError:
            self.close()
            raise

    def is_down(self, held: frozenset[str]) -> bool:
        signal = self._session.next_signal(0.5)
        if signal and signal.member in ("Activated", "Deactivated") and signal.body[0] == self._session.handle:
            self._down = signal.member == "Activated"
            self._told_at = time.monotonic()
        # GNOME tells of no release if the modifiers came up first. But it repeats the press for as long as it lasts.
        return self._down and not (self._repeats and time.monotonic() - self._told_at > _LONGEST_REPEAT_SECONDS)

    def close(self) -> None:
        self._session.close()


def _keysym_name(key: str) -> str:
    name = ctypes.create_string_buffer(64)
    try:
        ctypes.CDLL("libxkbcommon.so.0").xkb_keysym_get_name(keysym(key), name, ctypes.c_size_t(len(name)))
    except OSError:
        return key
    return name.value.decode()
