"""Whether the desktop has a tray."""

from contextlib import closing, suppress

from app.desktop.choice import on_wayland
from app.desktop.linux.dbus import DAEMON, BusError, ask_session
from app.desktop.x11.display import connect


def has_tray() -> bool:
    with suppress(BusError):
        if ask_session(DAEMON.call("NameHasOwner", "s", "org.kde.StatusNotifierWatcher"), seconds=2):
            return True
    if on_wayland():
        return False
    with closing(connect()) as display:
        return bool(display.get_selection_owner(display.get_atom(f"_NET_SYSTEM_TRAY_S{display.get_default_screen()}")))
