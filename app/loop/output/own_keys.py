"""Tells demivox's keys and the user's hotkey apart. The output thread and the hotkey's thread share it."""

import threading
from collections import deque
from collections.abc import Iterable

from app.loop.clock import Clock
from engine.actions.keys import MODIFIERS

_ECHO_SECONDS = 1.0  # by when the system has reported a key of ours to the hotkey's watcher


class OwnKeys:
    def __init__(self, clock: Clock) -> None:
        self.held: tuple[str, ...] = ()
        self._clock = clock
        self._lock = threading.Lock()
        self._pressed: deque[tuple[float, frozenset[str]]] = deque()
        self._hotkey_presses = 0

    def note_held(self, keys: Iterable[str]) -> None:
        self.held = tuple(keys)

    def held_modifiers(self) -> frozenset[str]:
        return frozenset(self.held).intersection(MODIFIERS)

    def note_pressed(self, keys: Iterable[str]) -> None:
        """Call it before they are sent."""
        now = self._clock.now()
        with self._lock:
            while self._pressed and now - self._pressed[0][0] > _ECHO_SECONDS:
                self._pressed.popleft()
            self._pressed.append((now, frozenset((*keys, *self.held))))

    def just_pressed(self, chord: Iterable[str]) -> bool:
        since, wanted = self._clock.now() - _ECHO_SECONDS, set(chord)
        with self._lock:
            return any(moment >= since and wanted <= keys for moment, keys in self._pressed)

    def note_hotkey(self) -> None:
        with self._lock:
            self._hotkey_presses += 1

    def take_hotkey_presses(self) -> int:
        """How often the user has pressed it since the last call."""
        with self._lock:
            presses, self._hotkey_presses = self._hotkey_presses, 0
        return presses
