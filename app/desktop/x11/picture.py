"""Takes a window's picture on X11. What other windows cover of it is blanked out."""

import os
from collections.abc import Iterator
from contextlib import closing, suppress
from typing import Any

import numpy as np
from Xlib import X
from Xlib.error import XError
from Xlib.ext import shape

from app.desktop.interface import Area, FocusedWindow
from app.desktop.picture.image import Picture, pixels_of
from app.desktop.x11.display import connect, talking
from app.desktop.x11.geometry import WindowGeometry
from app.desktop.x11.window_manager import WindowManager

_ALL_PLANES = 0xFFFFFFFF


@talking()
def take_picture(window: FocusedWindow) -> Picture | None:
    """None if the window has gone, or the screen has no eight bits for each colour."""
    with closing(connect()) as display, suppress(XError):
        screen, manager = display.screen(), WindowManager(display)
        own = WindowGeometry(display, manager).own_area(window.id)
        area = own.within(Area(0, 0, screen.width_in_pixels, screen.height_in_pixels)) if own else None
        if not area or screen.root_depth not in (24, 32):
            return None
        image = screen.root.get_image(area.x, area.y, area.width, area.height, X.ZPixmap, _ALL_PLANES)
        blue, green, red, _ = np.frombuffer(image.data, np.uint8).reshape(area.height, area.width, 4).transpose(2, 0, 1)
        grey = ((3 * red.astype(np.uint16) + 6 * green.astype(np.uint16) + blue) // 10).astype(np.uint8)
        is_covered = np.zeros(grey.shape, bool)
        for cover in _covers(display.create_resource_object("window", window.id), screen.root, manager):
            is_covered[pixels_of(cover, area)] = True
        grey[is_covered] = np.median(grey[::8, ::8])
        return Picture(window.id, area, grey, is_covered)
    return None


def _covers(window: Any, root: Any, manager: WindowManager) -> Iterator[Area]:
    """What lies above it, but for other programs' menus, which no window manager manages."""
    frame = window
    while (parent := frame.query_tree().parent) != root:
        frame = parent
    stack = root.query_tree().children
    for other in stack[stack.index(frame) + 1 :]:
        with suppress(XError):  # it has just closed
            attributes = other.get_attributes()
            if attributes.map_state != X.IsViewable or attributes.win_class == X.InputOnly:
                continue
            if attributes.override_redirect and manager.numbers("_NET_WM_PID", other.id) != [os.getpid()]:
                continue
            place = other.get_geometry()
            for part in other.shape_get_rectangles(shape.SK.Bounding).rectangles:
                yield Area(place.x + part.x, place.y + part.y, part.width, part.height)
