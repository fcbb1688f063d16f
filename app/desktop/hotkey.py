"""The global hotkey: one watcher for each kind of desktop, on a thread of its own."""

import sys
import threading
from collections.abc import Callable, Iterable
from contextlib import closing
from typing import Protocol

from app.desktop.choice import on_wayland
from app.store.log import report_bug
from app.workers.threads import start_thread
from engine.actions.keys import MODIFIERS, find_key
from engine.errors import DemivoxError


class Watcher(Protocol):
    def is_down(self, held: frozenset[str]) -> bool:
        """Waits a little for a change. Once down, the hotkey stays so until its modifiers too are up.

        `held` is the modifiers that demivox holds. They must neither keep the hotkey from working, nor keep it down.
        """

    def close(self) -> None: ...


class Hotkey:
    """`changed` gets True and False in turn. A press is ignored if `is_ours` says that demivox has sent those keys."""

    def __init__(
        self,
        chord: str,
        *,
        changed: Callable[[bool], None],
        failed: Callable[[str], None],
        is_ours: Callable[[Iterable[str]], bool],
        held_modifiers: Callable[[], frozenset[str]],
    ) -> None:
        self._closing = threading.Event()
        self._changed, self._failed, self._is_ours, self._held_modifiers = changed, failed, is_ours, held_modifiers
        self._thread = start_thread("hotkey", self._run, chord)

    def close(self) -> None:
        self._closing.set()
        self._thread.join(1)

    def _run(self, chord: str) -> None:
        was_down = is_own_press = False
        try:
            modifiers, key = parse_hotkey(chord)
            with closing(open_watcher(chord)) as watcher:
                while not self._closing.is_set():
                    is_down = watcher.is_down(self._held_modifiers())
                    if is_down == was_down or self._closing.is_set():
                        continue
                    was_down = is_down
                    if is_down:
                        is_own_press = self._is_ours([*modifiers, key])
                    if not is_own_press:
                        self._changed(is_down)
        except Exception as error:
            if not self._closing.is_set():
                self._failed(str(error) if isinstance(error, DemivoxError) else report_bug(error))


def parse_hotkey(chord: str) -> tuple[list[str], str]:
    """The modifiers and the key of a chord such as "ctrl+alt+v"."""
    names = chord.strip().removeprefix("{").removesuffix("}").replace("++", "+plus").split("+")
    *modifiers, key = keys = [find_key(name) or "" for name in names]
    if not all(keys) or key in MODIFIERS or not set(modifiers) <= set(MODIFIERS) - {"altgr"}:
        raise DemivoxError(f'"{chord}" is not a hotkey. Write modifiers and one key, such as ctrl+alt+v or f9.')
    return modifiers, key


def open_watcher(chord: str) -> Watcher:
    modifiers, key = parse_hotkey(chord)
    if sys.platform == "win32":
        from app.desktop.windows.hotkey import WindowsWatcher

        return WindowsWatcher(modifiers, key)
    if sys.platform == "darwin":
        from app.desktop.macos.hotkey import MacWatcher

        return MacWatcher(modifiers, key)
    if on_wayland():
        from app.desktop.wayland.hotkey import PortalWatcher

        return PortalWatcher(modifiers, key)
    from app.desktop.x11.hotkey import X11Watcher

    return X11Watcher(modifiers, key)
