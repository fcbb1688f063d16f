"""The controls of demivox's own windows, read from Qt itself, so that they answer with no accessibility service."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import shiboken6
from PySide6.QtCore import QObject, QPoint, QRect, Qt, QTimer
from PySide6.QtGui import QAction, QClipboard, QGuiApplication, QRegion
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QLineEdit,
    QListView,
    QMenu,
    QMenuBar,
    QPlainTextEdit,
    QSlider,
    QTabBar,
    QTableView,
    QWidget,
)

from app.desktop.controls import Control, Controls
from app.desktop.interface import Area, FocusedWindow
from app.gui.gui_thread import GuiThread
from app.gui.own_fields import OwnFields
from app.gui.status.floating import xwayland_scale
from engine.errors import DemivoxError

_MOST_ITEMS = 100
_FIELDS = QLineEdit, QPlainTextEdit, QSlider, QTableView


class _Found(NamedTuple):
    widget: QWidget
    name: str
    place: QRect  # in the widget
    press: Callable[[], Any]

    @property
    def handle(self) -> tuple[int, str, int, int]:
        return shiboken6.getCppPointer(self.widget)[0], self.name, self.place.x(), self.place.y()


class OwnControls(Controls):
    """Any thread may call it."""

    def __init__(self, parent: QObject) -> None:
        self._gui = GuiThread(parent)
        self.fields = OwnFields(self._gui)

    def has_focus(self) -> bool:
        return self._gui.ask(lambda: QApplication.activeWindow() is not None)

    def areas_on_top(self) -> list[Area]:
        return self._gui.ask(_areas_on_top)

    def copy_selection(self) -> bool:
        def copy() -> bool:
            clipboard = QGuiApplication.clipboard()
            if text := clipboard.text(QClipboard.Mode.Selection):
                clipboard.setText(text)
            return bool(text)

        return self._gui.ask(copy)

    def showing(self, window: FocusedWindow) -> list[Control]:
        return self._gui.ask(lambda: [Control(each.handle, each.name, is_own=True) for each in _showing()])

    def located(self, controls: list[Control]) -> list[Control]:
        areas = self._gui.ask(lambda: {each.handle: _area(each) for each in _showing()})
        return [replace(control, area=areas[control.handle]) for control in controls if control.handle in areas]

    def press(self, control: Control) -> bool:
        def press() -> bool:
            found = next((each for each in _showing() if each.handle == control.handle), None)
            if found:
                QTimer.singleShot(0, found.widget, found.press)  # later, since a press may take long
            return found is not None

        if not self._gui.ask(press):
            raise DemivoxError("that control has gone or changed")
        return True


def _showing() -> list[_Found]:
    top = QApplication.activePopupWidget() or QApplication.activeWindow()
    widgets = [top, *top.findChildren(QWidget)] if top else []
    usable = [each for each in widgets if each.window() is top and each.isVisible() and each.isEnabled()]
    return [found for widget in usable for found in _controls_of(widget)]


def _areas_on_top() -> list[Area]:
    windows = [each for each in QApplication.topLevelWidgets() if each.isVisible()]
    on_top = [each for each in windows if each.windowFlags() & Qt.WindowType.WindowStaysOnTopHint]
    if on_top and QGuiApplication.platformName() == "wayland":
        raise DemivoxError("To click any words that you see, switch on XWayland, where the overlay has a place.")
    shapes: list[tuple[QWidget, Any]] = [(each, each.mask() or QRegion(each.rect())) for each in on_top]
    parts = [_Found(window, "", part, list) for window, shape in shapes for part in shape]
    scale = xwayland_scale() if parts else 1
    return [_area(part).scaled(1 / scale) for part in parts]


def _controls_of(widget: QWidget) -> Iterator[_Found]:
    whole, own_name = widget.rect(), widget.accessibleName()
    if isinstance(widget, QAbstractButton):
        yield _Found(widget, _label(widget.text()) or own_name, whole, widget.click)
    elif isinstance(widget, QComboBox):
        yield _Found(widget, own_name, whole, widget.showPopup)
        for place in range(min(widget.count(), _MOST_ITEMS)):  # they can be said unseen, and get no number
            yield _Found(widget, widget.itemText(place), QRect(place, 0, 0, 0), partial(_choose, widget, place))
    elif isinstance(widget, QMenuBar | QMenu):
        for action in (each for each in widget.actions() if each.isEnabled() and each.isVisible() and each.text()):
            yield _Found(widget, _label(action.text()), widget.actionGeometry(action), partial(_pick, widget, action))
    elif isinstance(widget, QTabBar):
        for place in range(widget.count()):
            name = _label(widget.tabText(place))
            yield _Found(widget, name, widget.tabRect(place), partial(widget.setCurrentIndex, place))
    elif isinstance(widget, QListView):
        for row in range(min(widget.model().rowCount(), _MOST_ITEMS)):
            index = widget.model().index(row, 0)
            if not index.flags() & Qt.ItemFlag.ItemIsEnabled:
                continue
            box = widget.visualRect(index).intersected(whole)
            yield _Found(widget, str(index.data() or ""), box or QRect(row, 0, 0, 0), partial(_select, widget, row))
    elif isinstance(widget, _FIELDS) and widget.focusPolicy() != Qt.FocusPolicy.NoFocus:
        yield _Found(widget, own_name, whole, widget.setFocus)


def _label(text: str) -> str:
    return text.partition("\t")[0].replace("&&", "\0").replace("&", "").replace("\0", "&")


def _choose(box: QComboBox, place: int) -> None:
    box.hidePopup()
    box.setCurrentIndex(place)
    box.activated.emit(place)


def _select(view: QListView, row: int) -> None:
    popup = view.window().parentWidget()
    if isinstance(popup, QComboBox):
        _choose(popup, row)
    else:
        view.setFocus()
        view.setCurrentIndex(view.model().index(row, 0))


def _pick(menu: QMenuBar | QMenu, action: QAction) -> None:
    if action.menu():
        menu.setActiveAction(action)
    else:
        while popup := QApplication.activePopupWidget():
            popup.close()
        action.trigger()


def _area(found: _Found) -> Area:
    """In the pointer's pixels. Qt keeps a screen's corner in those, and scales all that lies within it."""
    screen = found.widget.screen()
    scale = 1 if QGuiApplication.platformName() in ("cocoa", "wayland") else screen.devicePixelRatio()
    corner = screen.geometry().topLeft()
    start = corner + (found.widget.mapToGlobal(QPoint(found.place.topLeft())) - corner) * scale
    if not found.widget.visibleRegion().intersects(found.place):
        return Area(start.x(), start.y(), 0, 0)  # what is scrolled away can be said, but gets no number
    return Area(start.x(), start.y(), round(found.place.width() * scale), round(found.place.height() * scale))
