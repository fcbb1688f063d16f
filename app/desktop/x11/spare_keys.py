"""Keycodes that the layout leaves empty, bound to the characters that it lacks.

A program looks a key up when it gets round to reading it, which may be seconds after the press. So a binding stays
until its keycode is needed for another character, and until the program has caught up.
"""

import time
from collections.abc import Callable, Collection, Sequence
from itertools import groupby

from Xlib import X, Xatom
from Xlib.display import Display

from app.desktop.x11.layout import Layout, Place
from engine.errors import DemivoxError

UNUSED_KEYCODE = 8
_SETTLE_SECONDS = 0.05  # for programs to learn of a new binding
_LINGER_SECONDS = 0.3  # for those that cannot be asked whether they have caught up, and for input methods
_PATIENCE_SECONDS = 10
_POLL_SECONDS = 0.02
_POLLS_AT_EXIT = 50


class SpareKeys:
    """`caught_up` tells, without waiting, whether the focused program has read the keys sent before a moment."""

    def __init__(self, display: Display, layout: Layout, caught_up: Callable[[float], bool]) -> None:
        self._display, self._layout, self._caught_up = display, layout, caught_up
        self._root, self._atom = display.screen().root, display.get_atom("_DEMIVOX_SPARE_KEYS")
        # The root window keeps the list, so that a demivox that was killed does not use the keycodes up.
        left = self._root.get_full_property(self._atom, Xatom.CARDINAL)
        pairs = list(left.value) if left else []
        self._bound = dict(zip(pairs[::2], pairs[1::2], strict=False))  # keysym to keycode, the longest unused first
        self._used_at: float | None = None
        self._asked_at = self._waiting_since = 0.0

    def holds(self, symbol: int) -> int | None:
        """The keycode that it is bound to."""
        return self._bound.get(symbol)

    def check_against_layout(self) -> None:
        """A new layout wipes the bindings."""
        places = self._layout.places
        self._bound = {symbol: code for symbol, code in self._bound.items() if places.get(symbol) == Place(code)}

    def note_used(self, symbol: int) -> None:
        if symbol in self._bound:
            self._bound[symbol], self._used_at = self._bound.pop(symbol), time.monotonic()

    def bind(self, symbols: Sequence[int], *, down: Collection[int]) -> bool:
        """Bind as many of the first as there is room for. While the program lags, wait a moment and return False."""
        codes = [code for code in self._layout.empty_codes if code != UNUSED_KEYCODE]
        if not codes:
            idle = {symbol: code for symbol, code in self._bound.items() if code not in down}
            if not idle:
                raise DemivoxError("A character is not in the keyboard layout, and X has no spare key to put it on.")
            if not self._may_rebind():
                self._wait_for_program()
                return False
            symbols = symbols[: len(idle)]
            codes = [code for symbol, code in idle.items() if symbol not in symbols]
        self._asked_at = 0.0
        self._map(dict(zip(codes, [symbol for symbol in symbols if symbol not in self._bound], strict=False)))
        time.sleep(_SETTLE_SECONDS)
        return True

    def give_back(self) -> None:
        """At exit. If the program still lags, the bindings are left for the next start to take over."""
        if not self._used_at:
            return
        for _ in range(_POLLS_AT_EXIT):
            if self._may_rebind():
                self._map(dict.fromkeys(self._bound.values(), X.NoSymbol))
                return
            time.sleep(_POLL_SECONDS)

    def _may_rebind(self) -> bool:
        used_at = self._used_at
        return used_at is None or (self._caught_up(used_at) and time.monotonic() - used_at > _LINGER_SECONDS)

    def _wait_for_program(self) -> None:
        now = time.monotonic()
        if now - self._asked_at > _PATIENCE_SECONDS / 2:  # this is a new wait
            self._waiting_since = now
        self._asked_at = now
        if now - self._waiting_since > _PATIENCE_SECONDS:
            self._asked_at = 0.0
            raise DemivoxError("The program is not reading its keys, so the rest of the text was not typed.")
        time.sleep(_POLL_SECONDS)

    def _map(self, symbols: dict[int, int]) -> None:
        self._bound = {symbol: code for symbol, code in self._bound.items() if code not in symbols}
        self._bound |= {symbol: code for code, symbol in symbols.items() if symbol}
        # Every program reads the keymap again after each request, so neighbours go in one.
        for _, run in groupby(enumerate(sorted(symbols)), lambda pair: pair[1] - pair[0]):
            codes = [code for _, code in run]
            rows = [(symbols[code], symbols[code]) for code in codes]  # both levels: Shift must not matter
            self._display.change_keyboard_mapping(codes[0], rows)
        self._root.change_property(self._atom, Xatom.CARDINAL, 32, [n for pair in self._bound.items() for n in pair])
        self._display.sync()
        self._layout.forget()
