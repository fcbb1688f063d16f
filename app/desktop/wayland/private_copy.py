"""Puts text on the clipboard, marked as a password manager marks it, so that no clipboard history keeps it.

wl-copy can do that only from version 2.3 on. KWin lets any program own the clipboard, so there demivox does it itself.
"""

import os
from contextlib import closing, suppress

from app.desktop.wayland.gsettings import gsettings
from app.desktop.wayland.wire import Compositor, text
from app.workers.processes import ChildFailed, run
from app.workers.threads import start_thread
from engine.errors import DemivoxError

SECRET = "x-kde-passwordManagerHint"
_KINDS = "text/plain;charset=utf-8", "text/plain", "UTF8_STRING", SECRET
_MANAGERS = "ext_data_control_manager_v1", "zwlr_data_control_manager_v1"  # two names of one protocol
_CREATE_SOURCE, _GET_DEVICE, _OFFER, _SET_SELECTION, _SEND = 0, 1, 0, 0, 0
_GNOME_HISTORIES = "clip", "gpaste", "pano", "copyous"  # in the names of its extensions
_SECONDS = 3.0


def copy_privately(content: bytes) -> None:
    compositor = Compositor()
    if managers := [name for interface in _MANAGERS for name in compositor.offers(interface)]:
        _Offer(compositor, managers[0], content)
        return
    compositor.close()
    can_mark = b"--sensitive" in run(["wl-copy", "--help"], seconds=_SECONDS)
    if not can_mark and _gnome_keeps_a_history():
        raise DemivoxError(
            "The text was not typed: your clipboard history would keep it. "
            "Install wl-clipboard 2.3 or later, or switch that extension off."
        )
    options = ["--sensitive"] if can_mark else []
    run(["wl-copy", *options, "--type", _KINDS[0]], seconds=_SECONDS, given=content)


class _Offer:
    """It answers on a thread of its own, until something else is copied."""

    def __init__(self, compositor: Compositor, manager_name: int, content: bytes) -> None:
        self._compositor, self._content = compositor, content
        self._is_replaced = False
        seat, manager = compositor.bind(compositor.offers("wl_seat")[0], 1), compositor.bind(manager_name, 1)
        source = compositor.new(self._on_source)
        compositor.send(manager, _CREATE_SOURCE, source)
        for kind in _KINDS:
            compositor.send(source, _OFFER, kind)
        device = compositor.new()
        compositor.send(manager, _GET_DEVICE, device, seat)
        compositor.send(device, _SET_SELECTION, source)
        compositor.round_trip()
        start_thread("clipboard", self._serve)

    def _serve(self) -> None:
        with suppress(DemivoxError), closing(self._compositor):
            while not self._is_replaced:
                self._compositor.await_events()

    def _on_source(self, opcode: int, body: bytes) -> None:
        if opcode != _SEND:
            self._is_replaced = True
            return
        with suppress(OSError), os.fdopen(self._compositor.files.popleft(), "wb") as pipe:  # its reader may have gone
            pipe.write(b"secret" if text(body) == SECRET else self._content)


def _gnome_keeps_a_history() -> bool:
    with suppress(ChildFailed):
        extensions = gsettings("get", "org.gnome.shell", "enabled-extensions").lower()
        return any(name in extensions for name in _GNOME_HISTORIES)
    return False
