"""Other programs' windows, through wlroots' foreign toplevel protocol: which has the focus, and requests to them."""

from dataclasses import replace
from functools import partial
from itertools import count

from app.desktop.interface import FocusedWindow, Unsupported
from app.desktop.waiting import comes_true
from app.desktop.wayland.wire import Compositor, numbers, text
from engine.actions.kinds import WindowRequest

_MANAGER = "zwlr_foreign_toplevel_manager_v1"
_TITLE, _APP_ID, _STATE, _CLOSED = 0, 1, 4, 6
_MAXIMIZE, _MINIMIZE, _ACTIVATE, _CLOSE, _DESTROY, _FULL_SCREEN, _LEAVE_FULL_SCREEN = 0, 2, 4, 5, 7, 8, 9
_PLAIN_REQUESTS = {"maximize window": _MAXIMIZE, "minimize window": _MINIMIZE, "close window": _CLOSE}
_IS_MAXIMIZED, _IS_ACTIVATED, _IS_FULL_SCREEN = 0, 2, 3
_OBEYING_SECONDS = 1.0
_FULL_SCREEN_VERSION = 2


class Toplevels:
    def __init__(self, compositor: Compositor, seat: int) -> None:
        self._compositor, self._seat = compositor, seat
        self._windows: dict[int, FocusedWindow] = {}  # the one that last had the focus is last
        self._serials = count(1)  # the protocol's own numbers are used again
        self._activated = self._version = 0
        self._states: tuple[int, ...] = ()  # of the window that has the focus
        for name in compositor.offers(_MANAGER)[:1]:
            self._version = compositor.version(name)
            compositor.bind(name, _FULL_SCREEN_VERSION, self._on_toplevel)

    @property
    def offered(self) -> bool:
        return bool(self._version)

    @property
    def focused(self) -> FocusedWindow:
        return self._windows.get(self._activated, FocusedWindow())

    @property
    def all(self) -> list[FocusedWindow]:
        return list(self._windows.values())

    def activate(self, window: FocusedWindow) -> None:
        for handle in [handle for handle, known in self._windows.items() if known.id == window.id]:
            self._compositor.send(handle, _ACTIVATE, self._seat)
        self._compositor.round_trip()

    def ask(self, request: WindowRequest) -> None:
        send, window = self._compositor.send, self._activated
        others = [handle for handle in self._windows if handle != window]
        if request == "switch window" and others:
            send(others[-1], _ACTIVATE, self._seat)
        elif request in _PLAIN_REQUESTS and window:
            send(window, _PLAIN_REQUESTS[request])
        elif request != "full screen" or not window or self._version < _FULL_SCREEN_VERSION:
            raise Unsupported(request)
        elif _IS_FULL_SCREEN in self._states:
            send(window, _LEAVE_FULL_SCREEN)
        else:
            send(window, _FULL_SCREEN, 0)  # on whichever monitor it is
        self._compositor.round_trip()
        if request in ("maximize window", "minimize window"):
            self._await_change(window, request)

    def _await_change(self, window: int, request: WindowRequest) -> None:
        """A compositor that has no such windows, as sway, ignores the request without a word."""

        def has_obeyed() -> bool:
            self._compositor.round_trip()
            return self._activated != window or (request == "maximize window" and _IS_MAXIMIZED in self._states)

        if not comes_true(has_obeyed, _OBEYING_SECONDS):
            raise Unsupported(request)

    def _on_toplevel(self, opcode: int, body: bytes) -> None:
        if opcode == 0:
            handle = numbers(body)[0]
            self._windows = {handle: FocusedWindow(next(self._serials)), **self._windows}
            self._compositor.handlers[handle] = partial(self._on_window, handle)

    def _on_window(self, handle: int, opcode: int, body: bytes) -> None:
        if opcode == _TITLE:
            self._windows[handle] = replace(self._windows[handle], title=text(body))
        elif opcode == _APP_ID:
            self._windows[handle] = replace(self._windows[handle], program=text(body))
        elif opcode == _STATE and _IS_ACTIVATED in (states := numbers(body)[1:]):
            self._activated, self._states = handle, states
            self._windows[handle] = self._windows.pop(handle)
        elif opcode in (_STATE, _CLOSED) and self._activated == handle:
            self._activated = 0
        if opcode == _CLOSED:
            del self._windows[handle], self._compositor.handlers[handle]
            self._compositor.send(handle, _DESTROY)
