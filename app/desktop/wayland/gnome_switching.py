"""Switching windows on GNOME, which takes no such request: its own shortcut steps through them, up to the right one."""

from contextlib import suppress

from app.desktop.interface import Desktop, FocusedWindow, tap
from app.desktop.linux.accessible_focus import SHELL
from app.desktop.waiting import comes_true
from app.desktop.wayland.gsettings import gsettings
from app.workers.processes import ChildFailed
from engine.errors import DemivoxError

# Backwards, each step brings up the window that was used longest ago. Forwards, two would take turns.
_SETTING = ("org.gnome.desktop.wm.keybindings", "cycle-windows-backward")
_BINDING, _SHORTCUT = "'<Shift><Alt>Escape'", ("alt", "shift", "escape")
_MOST_STEPS, _STEP_SECONDS = 20, 0.6


def step_to(desktop: Desktop, window: FocusedWindow) -> None:
    if not _has_shortcut():  # the focused program would get the keys
        raise DemivoxError("For this, GNOME's shortcut “Switch windows directly” must be Alt+Escape.")
    now, passed = desktop.focus(), set[int]()
    for _ in range(_MOST_STEPS):
        if now.id == window.id or now.id in passed or now.locked:
            break
        if now.id:  # all windows that show no controls have the id 0
            passed.add(now.id)
        now = _step(desktop, now)
    if now.id != window.id:
        raise DemivoxError("That window is not on this workspace.")


def _step(desktop: Desktop, left: FocusedWindow) -> FocusedWindow:
    tap(desktop.set_key, _SHORTCUT)

    def has_arrived() -> bool:
        now = desktop.focus()
        return now.id not in (0, left.id) and now.program not in ("", SHELL)

    comes_true(has_arrived, _STEP_SECONDS)
    return desktop.focus()


def _has_shortcut() -> bool:
    with suppress(ChildFailed):
        return _BINDING in gsettings("get", *_SETTING)
    return False
