"""Exact typing through XTest, under any layout. What the layout lacks is bound to a spare keycode."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager

from Xlib import X
from Xlib.display import Display

from app.desktop.linux.keys import NAMED, SAME_KEY_MILLISECONDS, US_PLACES, X_KEYCODE_OFFSET, keysym
from app.desktop.x11.layout import ALTGR_MASK, Layout, Place
from app.desktop.x11.presses import Presses
from app.desktop.x11.spare_keys import UNUSED_KEYCODE, SpareKeys
from engine.errors import DemivoxError

_SHORTCUT_MODIFIERS = X.ControlMask | X.Mod1Mask | X.Mod4Mask
_LOOK_AHEAD = 100  # characters


class Keyboard:
    """`read_events` must take in the server's events, and call `layout_changed` for a MappingNotify."""

    def __init__(
        self, display: Display, presses: Presses, *, read_events: Callable[[], None], caught_up: Callable[[float], bool]
    ) -> None:
        self._display, self._presses, self._read_events = display, presses, read_events
        self._layout = Layout()
        self._spare = SpareKeys(display, self._layout, caught_up)
        self._down: dict[str, int] = {}
        self._state = 0
        self._released: int | None = None  # the keycode, if the last event was a release
        # Keys that a killed demivox left down. This lifts only XTest's own, not those of a real keyboard.
        for at, bits in enumerate(display.query_keymap()):
            for bit in range(8):
                if bits >> bit & 1:
                    self._send(at * 8 + bit, False)

    def prepare_text(self, text: str) -> int:
        """How many of its first characters can be typed now."""
        self._read_layout()
        symbols = [keysym(character) for character in text[:_LOOK_AHEAD]]
        if symbols and not self._place(symbols[0]):
            self._bind(symbols)
        return next((at for at, symbol in enumerate(symbols) if not self._place(symbol)), len(symbols))

    def type_text(self, text: str) -> None:
        while text:
            count = self.prepare_text(text)
            if count:
                with self._caps_lock_lifted():
                    for symbol in map(keysym, text[:count]):
                        self._send(self._press(symbol), False)
                self._display.sync()
            text = text[count:]

    def set_key(self, key: str, down: bool) -> None:
        if down:
            self._read_layout()
            symbol, place = keysym(key), self._physical_place(key)
            while not place and not self._place(symbol):
                self._bind([symbol])
            self._down[key] = self._press(symbol, place)
        elif key in self._down:
            self._send(self._down.pop(key), False)
        self._display.sync()

    def layout_changed(self) -> None:
        self._layout.forget()

    def close(self) -> None:
        try:
            self._read_layout()
            self._spare.give_back()
        finally:
            self._layout.close()

    def _physical_place(self, key: str) -> Place | None:
        """For the keys that would not work on a spare keycode."""
        if self._in_layout(key):
            return None
        if key in US_PLACES and self._state & _SHORTCUT_MODIFIERS and not self._in_layout("a"):
            code, shifted = US_PLACES[key]  # under Russian, ctrl+c is the key that has C on it
            return Place(code + X_KEYCODE_OFFSET, X.ShiftMask if shifted else 0)
        return Place(NAMED[key][1] + X_KEYCODE_OFFSET) if key == "altgr" else None

    def _read_layout(self) -> None:
        # The server switches to XTest's own keymap at its first event, so one that does nothing goes first.
        self._send(UNUSED_KEYCODE, False)
        self._state = self._display.screen().root.query_pointer().mask
        self._read_events()
        self._layout.update(group=self._state >> 13 & 3)
        self._spare.check_against_layout()

    def _in_layout(self, key: str) -> bool:
        return keysym(key) in self._layout.places and not self._spare.holds(keysym(key))

    def _place(self, symbol: int) -> Place | None:
        return self._layout.places.get(symbol)

    def _bind(self, symbols: Sequence[int]) -> None:
        lacking = [symbol for symbol in dict.fromkeys(symbols) if self._spare.holds(symbol) or not self._place(symbol)]
        bound = self._spare.bind(lacking, down=self._down.values())
        self._read_layout()
        if bound and not self._place(lacking[0]):
            raise DemivoxError("A character is not in the keyboard layout, and X did not let it be added.")

    def _press(self, symbol: int, place: Place | None = None) -> int:
        """Returns the keycode, which is left down."""
        code, modifiers = place or self._layout.places[symbol]
        with ExitStack() as restore:
            # A held Shift makes capitals, but on an AltGr character it would make an unrelated one.
            if modifiers == ALTGR_MASK and "shift" in self._down and not self._state & _SHORTCUT_MODIFIERS:
                self._send(self._down["shift"], False)
                restore.callback(self._send, self._down["shift"], True)
            lacking = modifiers & ~self._state
            for mask, level_keys in self._layout.level_keys.items():
                if not lacking & mask:
                    continue
                for level_key in level_keys:
                    self._send(level_key, True)
                    restore.callback(self._send, level_key, False)
            self._send(code, True)
        self._spare.note_used(symbol)
        return code

    @contextmanager
    def _caps_lock_lifted(self) -> Iterator[None]:
        if not self._state & X.LockMask:
            yield
            return
        symbol = keysym("capslock")
        if not self._in_layout("capslock"):
            raise DemivoxError("Caps Lock is on, and this layout has no plain key to lift it with. Switch it off.")
        try:
            self._send(self._press(symbol), False)
            yield
        finally:
            self._send(self._press(symbol), False)

    def _send(self, code: int, down: bool) -> None:
        if down:
            self._presses.note_own_key(code)
        delay = SAME_KEY_MILLISECONDS if down and code == self._released else 0
        self._display.xtest_fake_input(X.KeyPress if down else X.KeyRelease, code, delay)
        if code != UNUSED_KEYCODE:
            self._released = None if down else code
