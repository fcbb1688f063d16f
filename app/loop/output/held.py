"""Presses keys and buttons, and knows which are down."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import ExitStack, contextmanager

from app.desktop.interface import Desktop
from app.loop.output.own_keys import OwnKeys
from engine.actions.keys import MODIFIERS


class HeldKeys:
    def __init__(self, desktop: Desktop, own_keys: OwnKeys) -> None:
        self.keys: tuple[str, ...] = ()
        self.buttons: tuple[str, ...] = ()
        self._desktop, self._own_keys = desktop, own_keys

    @property
    def make_shortcuts(self) -> bool:
        return any(key in MODIFIERS and key != "shift" for key in self.keys)

    def hold_key(self, key: str) -> None:
        if key not in self.keys:
            self._set_keys((*self.keys, key))
            self._own_keys.note_pressed([key])
            self._desktop.set_key(key, True)

    def hold_button(self, button: str) -> None:
        if button not in self.buttons:
            self.buttons += (button,)
            self._desktop.set_button(button, True)

    @contextmanager
    def pressed(self, keys: Sequence[str]) -> Iterator[None]:
        self.lift(keys=[key for key in keys if key not in MODIFIERS])
        self._own_keys.note_pressed(keys)
        with ExitStack() as lifts:
            for key in keys:
                if key not in self.keys:
                    lifts.callback(self._desktop.set_key, key, False)
                    self._desktop.set_key(key, True)
            yield

    def lift(self, *, keys: Collection[str] = (), buttons: Collection[str] = ()) -> None:
        """Buttons come up before keys, so that a drop keeps its modifiers. One failure does not stop the rest."""
        with ExitStack() as lifts:
            for key in self.keys:
                if key in keys:
                    lifts.callback(self._desktop.set_key, key, False)
            for button in self.buttons:
                if button in buttons:
                    lifts.callback(self._desktop.set_button, button, False)
            self._set_keys(tuple(key for key in self.keys if key not in keys))
            self.buttons = tuple(button for button in self.buttons if button not in buttons)

    def _set_keys(self, keys: tuple[str, ...]) -> None:
        self.keys = keys
        self._own_keys.note_held(keys)
