"""Whether Caps Lock is on, on GNOME and KDE. Wayland tells that only to the program that has the focus."""

from contextlib import suppress
from pathlib import Path

from app.desktop.wayland.shell import Shell

_LIGHTS = Path("/sys/class/leds")


def caps_lock_is_on(shell: Shell | None) -> bool | None:
    """GNOME tells demivox's extension. Else the keyboards' lights tell, and None stands for no such light."""
    told = shell.caps_lock() if shell else None
    if told is not None:
        return told
    lit = []
    for light in _LIGHTS.glob("*::capslock/brightness"):
        with suppress(OSError):  # the keyboard has just been unplugged
            lit.append(light.read_text().strip() != "0")
    return any(lit) if lit else None
