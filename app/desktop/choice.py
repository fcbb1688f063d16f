"""Picks the back end for this desktop."""

import os
import sys
from collections.abc import Callable

from app.desktop.controls import Controls
from app.desktop.interface import Desktop


def on_wayland() -> bool:
    """XTest there would reach only the XWayland programs, and fail silently in the rest."""
    return bool(os.environ.get("WAYLAND_DISPLAY")) or os.environ.get("XDG_SESSION_TYPE") == "wayland"


def desktop_opener(tell: Callable[[str], None] = lambda _: None) -> Callable[[], Desktop]:
    """Call this on the main thread, and its result on the thread that will type. `tell` gets advice for the user."""
    if sys.platform == "darwin":
        from pynput.keyboard import Controller

        from app.desktop.macos.desktop import MacDesktop
        from app.desktop.macos.layout import Layout

        keyboard, layout = Controller(), Layout()  # macOS lets only the main thread read the layout
        return lambda: MacDesktop(keyboard, layout)
    return lambda: _open(tell)


def open_controls() -> Controls:
    if sys.platform == "linux":
        from app.desktop.linux.controls import AtspiControls

        return AtspiControls(knows_places=not on_wayland())
    if sys.platform == "win32":
        from app.desktop.windows.controls import AutomationControls

        return AutomationControls()
    from app.desktop.macos.controls import MacControls

    return MacControls()


def _open(tell: Callable[[str], None]) -> Desktop:
    if sys.platform == "win32":
        from app.desktop.windows.desktop import WindowsDesktop

        return WindowsDesktop()
    if not on_wayland():
        from app.desktop.x11.desktop import X11Desktop

        return X11Desktop()
    from app.desktop.wayland import wlroots
    from app.desktop.wayland.wire import Compositor

    compositor = Compositor()
    if compositor.offers(wlroots.KEYBOARD_MANAGER):
        return wlroots.WlrootsDesktop(compositor)
    compositor.close()
    from app.desktop.wayland.portal_desktop import PortalDesktop

    return PortalDesktop(tell)
