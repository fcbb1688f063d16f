"""Keys through the RemoteDesktop portal. The desktop finds the key for a keysym, where its layout has one."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from app.desktop.linux.keys import US_PLACES, SameKeyGap, keysym
from app.desktop.waiting import comes_true
from app.desktop.wayland.layout import Layout
from engine.errors import DemivoxError

# With Num Lock off, GNOME and KDE send these as Shift and a cursor key, so the main keys stand in for them.
_KEYPAD = {**{f"num{digit}": str(digit) for digit in range(10)}, "numdecimal": "."}
_PLAINER = dict(zip("’‘“”–—\xa0", "''\"\"-- ", strict=True))
_CAPS_LOCK_SECONDS = 0.3


class PortalKeyboard:
    """`layout` is given on GNOME and KDE. `caps_lock` tells whether that is on, or None."""

    def __init__(
        self, notify: Callable[..., None], layout: Layout | None, caps_lock: Callable[[], bool | None]
    ) -> None:
        self._notify, self._layout, self._caps_lock = notify, layout, caps_lock
        self._has_set_caps_lock = False  # by its own presses, which is all that is known where nothing tells
        self._gap = SameKeyGap()
        self._down: dict[str, tuple[str, int]] = {}

    def lacking(self, text: str) -> list[str]:
        return [each for each in dict.fromkeys(text) if self._lacks(each) and self._lacks(_PLAINER.get(each, each))]

    def check_text(self, text: str) -> None:
        if lacking := self.lacking(text):
            raise DemivoxError(
                f"The text was not typed: the keyboard layout lacks {' '.join(lacking[:8])}. "
                "Install wl-clipboard, and demivox pastes such text."
            )

    def type_text(self, text: str) -> None:
        self.check_text(text)
        with self._caps_lock_lifted(text):
            for character in text:
                self._tap(_PLAINER[character] if self._lacks(character) else character)

    def set_key(self, key: str, down: bool) -> None:
        if down:
            self._down[key] = self._stroke(_KEYPAD.get(key, key) if self._layout else key)
        if stroke := self._down.get(key) if down else self._down.pop(key, None):
            self._send(*stroke, down)

    @contextmanager
    def _caps_lock_lifted(self, text: str) -> Iterator[None]:
        if text.lower() == text.upper() or not self._caps_lock_is_on():
            yield
            return
        self._tap("capslock")
        if not self._caps_lock_turns(on=False):  # the keyboard's light shows something else, such as the layout
            self._tap("capslock")
            yield
            return
        try:
            yield
        finally:
            self._tap("capslock")
            self._caps_lock_turns(on=True)  # or the next text would find it off

    def _caps_lock_is_on(self) -> bool:
        told = self._caps_lock()
        return self._has_set_caps_lock if told is None else told

    def _caps_lock_turns(self, *, on: bool) -> bool:
        return comes_true(lambda: self._caps_lock_is_on() == on, _CAPS_LOCK_SECONDS)

    def _tap(self, key: str) -> None:
        try:
            self._send("KeyboardKeysym", keysym(key), True)
        finally:
            self._send("KeyboardKeysym", keysym(key), False)

    def _send(self, kind: str, key: int, down: bool) -> None:
        self._gap.before(key, down)
        self._notify(kind, "iu", key, int(down))
        if down and key == keysym("capslock"):
            self._has_set_caps_lock = not self._has_set_caps_lock

    def _stroke(self, key: str) -> tuple[str, int]:
        if len(key) > 1 or not self._lacks(key):
            return "KeyboardKeysym", keysym(key)
        code, needs_shift = US_PLACES.get(key, (0, True))  # under Russian, shortcuts go by the Latin letter's place
        if needs_shift:
            raise DemivoxError("A key of this shortcut is not in the keyboard layout.")
        return "KeyboardKeycode", code

    def _lacks(self, character: str) -> bool:
        return bool(self._layout and self._layout.lacks(character))
