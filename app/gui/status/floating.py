"""Windows that are drawn over everything, and where the desktop's pixels lie in them."""

from collections.abc import Iterable, Sequence
from contextlib import closing, suppress

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QGuiApplication, QRegion, QScreen
from PySide6.QtWidgets import QWidget

from app.desktop.choice import on_wayland
from app.desktop.interface import Area, bounds
from app.desktop.macos import own_windows
from engine.errors import DemivoxError


class FloatingWindow(QWidget):
    """Always on top, and invisible to the keyboard, the mouse and the window manager."""

    def __init__(self, name: str) -> None:
        kind = Qt.WindowType
        on_top = kind.Tool | kind.FramelessWindowHint | kind.WindowStaysOnTopHint | kind.X11BypassWindowManagerHint
        super().__init__(None, on_top | kind.WindowDoesNotAcceptFocus | kind.WindowTransparentForInput)
        self.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
        self.setAttribute(Qt.WidgetAttribute.WA_MacAlwaysShowToolWindow)
        self.setWindowTitle(name)
        self.setAccessibleName(name)

    def show_on_top(self) -> None:
        self.show()
        if QGuiApplication.platformName() == "cocoa":
            own_windows.put_above_menus(int(self.winId()))
        else:
            self.raise_()

    def show_only(self, rectangles: Iterable[QRect]) -> None:
        """The window is cut to them, so it needs no compositor."""
        shape = QRegion()
        for rectangle in rectangles:
            shape += rectangle
        self.setMask(shape)
        self.show_on_top()
        self.update()


def in_own_pixels(areas: Sequence[Area]) -> Sequence[Area]:
    scale = xwayland_scale() if areas else 1
    return [area.scaled(scale) for area in areas]


def xwayland_scale() -> float:
    """On a scaled desktop, XWayland may have more pixels than the pointer moves in."""
    if not on_wayland() or QGuiApplication.platformName() != "xcb":
        return 1
    from app.desktop.wayland.outputs import Outputs
    from app.desktop.wayland.wire import Compositor

    with suppress(DemivoxError, ValueError), closing(Compositor()) as compositor:
        logical = bounds([output.area for output in Outputs(compositor).read()]).width
        right = max(
            each.geometry().x() + each.size().width() * each.devicePixelRatio() for each in QGuiApplication.screens()
        )
        return right / logical
    return 1


def as_area(box: QRect) -> Area:
    return Area(box.x(), box.y(), box.width(), box.height())


def on_screen(area: Area, screen: QScreen) -> QRect:
    """Qt keeps a screen's corner in the desktop's pixels, and scales all that lies within it."""
    pointer_is_scaled = QGuiApplication.platformName() in ("cocoa", "wayland")
    corner, scale = screen.geometry().topLeft(), 1 if pointer_is_scaled else screen.devicePixelRatio()
    left, right = (int((x - corner.x()) // scale) for x in (area.x, area.x + area.width))
    top, bottom = (int((y - corner.y()) // scale) for y in (area.y, area.y + area.height))
    return QRect(left, top, max(right - left, 1), max(bottom - top, 1))


def screen_holding(area: Area) -> QScreen | None:
    return next((screen for screen in QGuiApplication.screens() if _holds(screen, area)), None)


def _holds(screen: QScreen, area: Area) -> bool:
    place = on_screen(area, screen)
    return 0 <= place.x() < screen.size().width() and 0 <= place.y() < screen.size().height()
