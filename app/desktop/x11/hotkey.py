"""The hotkey on X11: a grab of that one chord."""

import select
import time
from contextlib import suppress

from Xlib import X
from Xlib.error import CatchError

from app.desktop.linux.keys import US_PLACES, X_KEYCODE_OFFSET, keysym
from app.desktop.x11.display import connect, talking
from engine.errors import DemivoxError

_MASKS = {"shift": X.ShiftMask, "ctrl": X.ControlMask, "alt": X.Mod1Mask, "super": X.Mod4Mask}
_LOCKS = (0, X.LockMask, X.Mod2Mask, X.LockMask | X.Mod2Mask)


class X11Watcher:
    @talking()
    def __init__(self, modifiers: list[str], key: str) -> None:
        self._display = connect()
        self._root = self._display.screen().root
        self._mask = sum(_MASKS[name] for name in set(modifiers))
        self._code = self._display.keysym_to_keycode(keysym(key))
        if not self._code and key in US_PLACES:
            self._code = US_PLACES[key][0] + X_KEYCODE_OFFSET
        self._down = False
        self._held_mask = 0
        if not self._code or not self._grab(self._mask):
            self.close()
            raise DemivoxError("another program has taken it." if self._code else f"this keyboard has no {key}.")

    @talking()
    def is_down(self, held: frozenset[str]) -> bool:
        self._allow_for(sum(_MASKS.get(name, 0) for name in held))
        if self._down:
            time.sleep(0.02)
            key_down = self._display.query_keymap()[self._code // 8] >> self._code % 8 & 1
            self._down = bool(key_down or self._root.query_pointer().mask & self._mask & ~self._held_mask)
            self._was_pressed()  # those were auto-repeats
        else:
            self._down = self._was_pressed()
            if not self._down and select.select([self._display], [], [], 0.5)[0]:
                self._down = self._was_pressed()
        return self._down

    def close(self) -> None:
        with suppress(DemivoxError), talking():
            self._display.close()

    def _grab(self, mask: int) -> bool:
        refusal = CatchError()
        for locks in _LOCKS:
            self._root.grab_key(self._code, mask | locks, False, X.GrabModeAsync, X.GrabModeAsync, refusal)
        self._display.sync()
        return not refusal.get_error()

    def _allow_for(self, held_mask: int) -> None:
        """Also grabs the chord together with the modifiers that demivox holds."""
        old, new, self._held_mask = self._mask | self._held_mask, self._mask | held_mask, held_mask
        if new != old:
            if old != self._mask:
                for locks in _LOCKS:
                    self._root.ungrab_key(self._code, old | locks)
            self._grab(new)

    def _was_pressed(self) -> bool:
        events = [self._display.next_event() for _ in range(self._display.pending_events())]
        return any(event.type == X.KeyPress for event in events)
