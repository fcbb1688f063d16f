"""Start at login. The system's own entry is the truth about it."""

import sys

from app.workers.own_command import own_command
from engine.errors import DemivoxError

if sys.platform == "win32":
    from app.desktop.windows import autostart as _entry
elif sys.platform == "darwin":
    from app.desktop.macos import autostart as _entry
else:
    from app.desktop.linux import autostart as _entry


def is_enabled() -> bool:
    try:
        return _entry.is_enabled()
    except OSError:
        return False


def set_enabled(enabled: bool) -> None:
    try:
        if enabled:
            _entry.enable(own_command())
        else:
            _entry.disable()
    except OSError as error:
        raise DemivoxError(f"Start at login cannot be changed: {error.strerror or error}") from error
