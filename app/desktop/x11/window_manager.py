"""Requests to the window manager, as EWMH has them. Unlike its shortcuts, they cannot land in a program as keys."""

from Xlib import X, Xutil
from Xlib.display import Display
from Xlib.error import XError
from Xlib.protocol.event import ClientMessage

from app.desktop.interface import Unsupported
from engine.actions.kinds import WindowRequest

_FROM_A_PAGER = 2
_REMOVE, _ADD, _TOGGLE = 0, 1, 2
_MAXIMIZED = "_NET_WM_STATE_MAXIMIZED_VERT", "_NET_WM_STATE_MAXIMIZED_HORZ"
_FULL_SCREEN = "_NET_WM_STATE_FULLSCREEN"
_EVERY_WORKSPACE = 0xFFFFFFFF
_NEEDS: dict[WindowRequest, str] = {
    "minimize window": "_NET_WM_STATE_HIDDEN",
    "maximize window": "_NET_WM_STATE_MAXIMIZED_VERT",
    "unmaximize window": "_NET_WM_STATE_MAXIMIZED_VERT",
    "close window": "_NET_CLOSE_WINDOW",
    "full screen": "_NET_WM_STATE_FULLSCREEN",
    "switch window": "_NET_CLIENT_LIST_STACKING",
    "show desktop": "_NET_SHOWING_DESKTOP",
    "next workspace": "_NET_CURRENT_DESKTOP",
    "previous workspace": "_NET_CURRENT_DESKTOP",
}


class WindowManager:
    def __init__(self, display: Display) -> None:
        self._display, self._root, self._atom = display, display.screen().root, display.get_atom

    def active(self) -> int:
        return self._number("_NET_ACTIVE_WINDOW")

    def owns(self, window: int) -> bool:
        """Whether the window manager itself made that window."""
        own = self._number("_NET_SUPPORTING_WM_CHECK")
        return not (window ^ own) & ~self._display.display.info.resource_id_mask

    def numbers(self, name: str, window: int | None = None) -> list[int]:
        """A property of a window, or of the root. Empty if either is missing."""
        holder = self._root if window is None else self._display.create_resource_object("window", window)
        try:
            found = holder.get_full_property(self._atom(name), X.AnyPropertyType)
        except XError:
            return []
        return list(found.value) if found and found.format == 32 else []

    def activate(self, window: int) -> None:
        self.send(window, "_NET_ACTIVE_WINDOW", _FROM_A_PAGER, X.CurrentTime)

    def listed(self) -> list[int]:
        """The windows that a task bar shows, the topmost last."""
        skipped = self._atom("_NET_WM_STATE_SKIP_TASKBAR")
        windows = self.numbers("_NET_CLIENT_LIST_STACKING")
        return [
            each for each in windows if self.is_ordinary(each) and skipped not in self.numbers("_NET_WM_STATE", each)
        ]

    def go_to(self, window: int) -> None:
        """On whichever workspace it is."""
        for workspace in set(self.numbers("_NET_WM_DESKTOP", window)) - {_EVERY_WORKSPACE}:
            self.send(self._root.id, "_NET_CURRENT_DESKTOP", workspace, X.CurrentTime)
        self.activate(window)

    def supports(self, name: str) -> bool:
        return self._atom(name) in self.numbers("_NET_SUPPORTED")

    def is_enlarged(self, window: int) -> bool:
        return not set(self.numbers("_NET_WM_STATE", window)).isdisjoint(map(self._atom, (*_MAXIMIZED, _FULL_SCREEN)))

    def unmaximize(self, window: int) -> None:
        self.send(window, "_NET_WM_STATE", _REMOVE, self._atom(_FULL_SCREEN), 0, _FROM_A_PAGER)
        self.send(window, "_NET_WM_STATE", _REMOVE, *map(self._atom, _MAXIMIZED), _FROM_A_PAGER)

    def ask(self, request: WindowRequest) -> None:
        if not self.supports(_NEEDS[request]):
            raise Unsupported(request)
        window, workspace = self.active(), self._number("_NET_CURRENT_DESKTOP")
        match request:
            case "show desktop":
                self.send(self._root.id, "_NET_SHOWING_DESKTOP", 0 if self._number("_NET_SHOWING_DESKTOP") else 1)
            case "next workspace" | "previous workspace" if (count := self._number("_NET_NUMBER_OF_DESKTOPS")) > 1:
                step = 1 if request == "next workspace" else -1
                self.send(self._root.id, "_NET_CURRENT_DESKTOP", (workspace + step) % count, X.CurrentTime)
            case "switch window" if others := self._others(window, workspace):
                self.activate(others[-1])
            case "minimize window" if self.is_ordinary(window):
                self.send(window, "WM_CHANGE_STATE", Xutil.IconicState)
            case "maximize window" if self.is_ordinary(window):
                self.send(window, "_NET_WM_STATE", _ADD, *map(self._atom, _MAXIMIZED), _FROM_A_PAGER)
            case "unmaximize window" if self.is_ordinary(window):
                self.unmaximize(window)
            case "full screen" if self.is_ordinary(window):
                self.send(window, "_NET_WM_STATE", _TOGGLE, self._atom(_FULL_SCREEN), 0, _FROM_A_PAGER)
            case "close window" if self.is_ordinary(window):
                self.send(window, "_NET_CLOSE_WINDOW", X.CurrentTime, _FROM_A_PAGER)
            case _:
                raise Unsupported(request)

    def _others(self, active: int, workspace: int) -> list[int]:
        """The windows to switch to, the topmost last. A dialog's own window would only hand the focus back."""
        family = {active, *self.numbers("WM_TRANSIENT_FOR", active)}
        return [
            window
            for window in self.listed()
            if window not in family and set(self.numbers("_NET_WM_DESKTOP", window)) <= {workspace, _EVERY_WORKSPACE}
        ]

    def is_ordinary(self, window: int) -> bool:
        """Not a panel, nor the desktop's background."""
        special = {self._atom("_NET_WM_WINDOW_TYPE_DOCK"), self._atom("_NET_WM_WINDOW_TYPE_DESKTOP")}
        return bool(window) and special.isdisjoint(self.numbers("_NET_WM_WINDOW_TYPE", window))

    def _number(self, name: str) -> int:
        return next(iter(self.numbers(name)), 0)

    def send(self, window: int, name: str, *values: int) -> None:
        message = ClientMessage(window=window, client_type=self._atom(name), data=(32, [*values, 0, 0, 0, 0][:5]))
        self._root.send_event(message, X.SubstructureRedirectMask | X.SubstructureNotifyMask)
        self._display.sync()
