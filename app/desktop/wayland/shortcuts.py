"""The default keys with which GNOME and KDE work windows. Their portal takes no such requests."""

from collections.abc import Mapping

from engine.actions.kinds import WindowRequest

Shortcuts = Mapping[WindowRequest, tuple[str, ...]]

_COMMON: Shortcuts = {"close window": ("alt", "f4"), "switch window": ("alt", "tab"), "full screen": ("f11",)}
_BY_DESKTOP: Mapping[str, Shortcuts] = {
    "gnome": {
        "minimize window": ("super", "h"),
        "maximize window": ("super", "up"),
        "next workspace": ("ctrl", "alt", "right"),
        "previous workspace": ("ctrl", "alt", "left"),
    },
    "ubuntu": {"show desktop": ("super", "d")},  # in stock GNOME, that would type a "d"
    "kde": {
        "minimize window": ("super", "pagedown"),
        "maximize window": ("super", "pageup"),
        "show desktop": ("super", "d"),
        "next workspace": ("ctrl", "super", "right"),
        "previous workspace": ("ctrl", "super", "left"),
    },
}


def window_shortcuts(current_desktop: str) -> Shortcuts:
    """`current_desktop` is XDG_CURRENT_DESKTOP, such as "ubuntu:GNOME"."""
    found = dict(_COMMON)
    for name in current_desktop.lower().split(":"):
        found.update(_BY_DESKTOP.get(name, {}))
    return found
