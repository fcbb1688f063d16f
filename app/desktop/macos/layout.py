"""Which key gives which character. Only a process's main thread may ask macOS that."""

import json
import time
from contextlib import suppress
from typing import Any

from app.workers.processes import Child, ChildFailed

COMMAND = "mac-layout"
_MAIN_KEYS = 51
_DOMAIN, _KEY = "com.apple.HIToolbox", "AppleCurrentKeyboardLayoutInputSourceID"
_FRESH_SECONDS, _SECONDS = 0.3, 5.0


class Layout:
    """Make it on the main thread. When the user changes the layout, a process of its own reads the new one."""

    def __init__(self) -> None:
        self._name, self._codes = _chosen(), read_codes()
        self._looked_at = time.monotonic()

    @property
    def codes(self) -> dict[str, int]:
        """Empty if the new one cannot be read, since the old one's keys would be wrong."""
        if time.monotonic() - self._looked_at > _FRESH_SECONDS:
            if (name := _chosen()) != self._name or not self._codes:
                self._name, self._codes = name, _read_elsewhere()
            self._looked_at = time.monotonic()
        return self._codes


def main(_arguments: list[str]) -> int:
    print(json.dumps(read_codes()))
    return 0


def read_codes() -> dict[str, int]:
    """Of the main keys alone. In pynput's own table, the keypad's - = / . take the place of these."""
    from pynput._util.darwin import keycode_context, keycode_to_string

    with keycode_context() as context:
        return {keycode_to_string(context, code): code for code in reversed(range(_MAIN_KEYS))}


def _read_elsewhere() -> dict[str, int]:
    with suppress(ChildFailed, ValueError):
        child = Child.of_demivox("The layout's reader", COMMAND)
        with child.time_limit(_SECONDS):
            return dict(json.loads(child.finish().output))
    return {}


def _chosen() -> Any:
    import CoreFoundation

    CoreFoundation.CFPreferencesAppSynchronize(_DOMAIN)
    return CoreFoundation.CFPreferencesCopyAppValue(_KEY, _DOMAIN)
