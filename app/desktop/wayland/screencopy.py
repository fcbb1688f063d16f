"""A monitor's picture, through wlroots' screencopy protocol."""

import os
from contextlib import ExitStack

import numpy as np

from app.desktop.picture.image import grey_of
from app.desktop.waiting import comes_true
from app.desktop.wayland.outputs import Output
from app.desktop.wayland.wire import Compositor, numbers
from engine.errors import DemivoxError

_MANAGER = "zwlr_screencopy_manager_v1"
_CAPTURE, _COPY, _DESTROY_FRAME = 0, 0, 1
_CREATE_POOL, _CREATE_BUFFER, _DESTROY_POOL, _DESTROY_BUFFER = 0, 0, 1, 0
_BUFFER, _FLAGS, _READY, _FAILED = range(4)  # a frame's events
_BYTE_FOR_EACH_COLOUR = {0, 1, *(int.from_bytes(name, "little") for name in (b"XB24", b"AB24"))}  # formats
_UPSIDE_DOWN, _FLIPPED = 1, 4
_SECONDS = 2.0
_REFUSED = "This compositor gives no picture of the screen that demivox can read."


class Screencopy:
    def __init__(self, compositor: Compositor) -> None:
        self._compositor = compositor
        self._manager, self._memory = map(compositor.bind_first, (_MANAGER, "wl_shm"))

    def picture_of(self, output: Output) -> np.ndarray:
        """Grey, and the way up that the user sees it."""
        if not self._manager:
            raise DemivoxError(_REFUSED)
        compositor, events = self._compositor, dict[int, bytes]()

        def has_ended() -> bool:
            compositor.round_trip()
            return _READY in events or _FAILED in events

        with ExitStack() as stack:
            compositor.send(self._manager, _CAPTURE, frame := compositor.new(events.__setitem__), 0, output.handle)
            stack.callback(compositor.send, frame, _DESTROY_FRAME)
            if has_ended() or _BUFFER not in events or numbers(events[_BUFFER])[0] not in _BYTE_FOR_EACH_COLOUR:
                raise DemivoxError(_REFUSED)
            kind, width, height, row_bytes = numbers(events[_BUFFER])
            stack.callback(os.close, file := os.memfd_create("picture"))
            os.ftruncate(file, size := height * row_bytes)
            compositor.send(self._memory, _CREATE_POOL, pool := compositor.new(), size, files=[file])
            stack.callback(compositor.send, pool, _DESTROY_POOL)
            compositor.send(pool, _CREATE_BUFFER, buffer := compositor.new(), 0, width, height, row_bytes, kind)
            stack.callback(compositor.send, buffer, _DESTROY_BUFFER)
            compositor.send(frame, _COPY, buffer)
            if not comes_true(has_ended, _SECONDS) or _FAILED in events:
                raise DemivoxError(_REFUSED)
            grey = grey_of(os.pread(file, size, 0), width, height)
        if numbers(events[_FLAGS])[0] & _UPSIDE_DOWN:
            grey = grey[::-1]
        grey = np.rot90(grey, -output.transform)
        return grey[:, ::-1] if output.transform & _FLIPPED else grey
