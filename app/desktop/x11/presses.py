"""Counts the keys and clicks that are not demivox's own, through XInput. Which keys they were is not kept."""

import struct
from typing import Any

from Xlib.display import Display
from Xlib.ext import ge, xinput

_WHEEL = range(4, 8)
_VERSION = (2, 2)  # before 2.1, a grab hides the presses


class Presses:
    def __init__(self, display: Display) -> None:
        self._display = display
        self._count = 0  # all that were seen, less our own
        self._modifiers: set[int] | None = None
        self.watched = False
        if display.has_extension(xinput.extname):
            opcode = display.display.get_extension_major(xinput.extname)
            version = xinput.XIQueryVersion(
                display=display.display, opcode=opcode, major_version=_VERSION[0], minor_version=_VERSION[1]
            )
            self.watched = (version.major_version, version.minor_version) >= _VERSION
        if self.watched:
            mask = xinput.RawKeyPressMask | xinput.RawButtonPressMask
            display.screen().root.xinput_select_events([(xinput.AllMasterDevices, mask)])

    def note_own_key(self, code: int) -> None:
        if not self._is_modifier(code):
            self._count -= 1

    def note_own_button(self, button: int) -> None:
        if button not in _WHEEL:
            self._count -= 1

    def on_event(self, event: Any) -> None:
        if event.type == ge.GenericEventCode and event.evtype in (xinput.RawKeyPress, xinput.RawButtonPress):
            (detail,) = struct.unpack_from("=6xI", event.data)
            is_ignored = self._is_modifier(detail) if event.evtype == xinput.RawKeyPress else detail in _WHEEL
            if not is_ignored:
                self._count += 1

    def layout_changed(self) -> None:
        self._modifiers = None

    def take_count(self) -> int:
        """Since the last call. Every event up to now must have been handed in."""
        count, self._count = self._count, 0
        return count

    def _is_modifier(self, code: int) -> bool:
        if self._modifiers is None:
            self._modifiers = {each for codes in self._display.get_modifier_mapping() for each in codes}
        return code in self._modifiers
