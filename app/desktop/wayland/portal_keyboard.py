"""Keys through the RemoteDesktop portal. The desktop finds the key for a keysym, where its layout has one."""

from collections.abc import Callable

from app.desktop.linux.keys import US_PLACES, SameKeyGap, keysym
from app.desktop.wayland.layout import Layout
from engine.errors import DemivoxError

# With Num Lock off, GNOME and KDE send these as Shift and a cursor key, so the main keys stand in for them.
_KEYPAD = {**{f"num{digit}": str(digit) for digit in range(10)}, "numdecimal": "."}
_PLAINER = dict(zip("’‘“”–—\xa0", "''\"\"-- ", strict=True))


class PortalKeyboard:
    """`layout` is given on GNOME and KDE."""

    def __init__(self, notify: Callable[..., None], layout: Layout | None) -> None:
        self._notify, self._layout = notify, layout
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
        for character in text:
            symbol = keysym(_PLAINER[character] if self._lacks(character) else character)
            try:
                self._send("KeyboardKeysym", symbol, True)
            finally:
                self._send("KeyboardKeysym", symbol, False)

    def set_key(self, key: str, down: bool) -> None:
        if down:
            self._down[key] = self._stroke(_KEYPAD.get(key, key) if self._layout else key)
        if stroke := self._down.get(key) if down else self._down.pop(key, None):
            self._send(*stroke, down)

    def _send(self, kind: str, key: int, down: bool) -> None:
        self._gap.before(key, down)
        self._notify(kind, "iu", key, int(down))

    def _stroke(self, key: str) -> tuple[str, int]:
        if len(key) > 1 or not self._lacks(key):
            return "KeyboardKeysym", keysym(key)
        code, needs_shift = US_PLACES.get(key, (0, True))  # under Russian, shortcuts go by the Latin letter's place
        if needs_shift:
            raise DemivoxError("A key of this shortcut is not in the keyboard layout.")
        return "KeyboardKeycode", code

    def _lacks(self, character: str) -> bool:
        return bool(self._layout and self._layout.lacks(character))
