"""Where windows are on X11, and requests to put them elsewhere."""

import time

from Xlib.display import Display
from Xlib.error import XError

from app.desktop.interface import Area, Unsupported
from app.desktop.waiting import comes_true
from app.desktop.x11.window_manager import WindowManager

# North-west gravity, so that the position is the frame's; all four numbers are given; and a pager asks.
_WHOLE_FRAME = 1 | 0xF << 8 | 2 << 12
_SETTLE_SECONDS = 0.5


class WindowGeometry:
    def __init__(self, display: Display, manager: WindowManager) -> None:
        self._display = display
        self._manager = manager

    def work_areas(self, monitors: list[Area]) -> list[Area]:
        """EWMH knows one area for all monitors. Some window managers also tell that of each."""
        workspace = next(iter(self._manager.numbers("_NET_CURRENT_DESKTOP")), 0)
        numbers = self._manager.numbers(f"_GTK_WORKAREAS_D{workspace}")
        numbers = numbers or self._manager.numbers("_NET_WORKAREA")[4 * workspace :][:4]
        free = [Area(*numbers[at : at + 4]) for at in range(0, len(numbers) - 3, 4)]
        return [each.within(max(free, key=each.shared_with, default=each)) or each for each in monitors]

    def own_area(self, window: int) -> Area | None:
        """As its program has it: with its shadow, and without the window manager's frame."""
        if not self._manager.is_ordinary(window):
            return None
        own = self._display.create_resource_object("window", window)
        try:
            size, corner = own.get_geometry(), self._display.screen().root.translate_coords(own, 0, 0)
        except XError:
            return None
        return Area(corner.x, corner.y, size.width, size.height)

    def area(self, window: int) -> Area | None:
        if not (own := self.own_area(window)):
            return None
        frame, shadow = self._extents("_NET_FRAME_EXTENTS", window), self._extents("_GTK_FRAME_EXTENTS", window)
        left, right, top, bottom = (more - less for more, less in zip(frame, shadow, strict=True))
        return Area(own.x - left, own.y - top, own.width + left + right, own.height + top + bottom)

    def place(self, window: int, area: Area) -> None:
        if not self._manager.supports("_NET_MOVERESIZE_WINDOW"):
            raise Unsupported("snap window")
        if self._manager.is_enlarged(window):  # its frame and its shadow come back only afterwards
            self._manager.unmaximize(window)
            comes_true(lambda: not self._manager.is_enlarged(window), _SETTLE_SECONDS)
            time.sleep(_SETTLE_SECONDS / 3)
        frame, shadow = self._extents("_NET_FRAME_EXTENTS", window), self._extents("_GTK_FRAME_EXTENTS", window)
        width = area.width - sum(frame[:2]) + sum(shadow[:2])
        height = area.height - sum(frame[2:]) + sum(shadow[2:])
        numbers = area.x - shadow[0], area.y - shadow[2], width, height
        self._manager.send(window, "_NET_MOVERESIZE_WINDOW", _WHOLE_FRAME, *(each & 0xFFFFFFFF for each in numbers))

    def _extents(self, name: str, window: int) -> list[int]:
        """Left, right, top and bottom."""
        return [*self._manager.numbers(name, window), 0, 0, 0, 0][:4]
