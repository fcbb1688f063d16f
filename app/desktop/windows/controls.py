"""The controls of other programs, through UI Automation."""

import sys
from collections.abc import Iterator
from typing import Any

from app.desktop.controls import Control, MenuItem
from app.desktop.interface import FocusedWindow
from app.desktop.walk import Element, WalkedControls
from app.desktop.windows import menu_bar, system
from app.desktop.windows.automation import Automation, ControlType, Property, area_of, cached
from app.desktop.windows.fields import AutomationFields

assert sys.platform == "win32"

_Type = ControlType
_OPTIONS = {_Type.ListItem, _Type.MenuItem, _Type.TreeItem}
_LEAVES = {_Type.Button, _Type.CheckBox, _Type.RadioButton, _Type.Edit, _Type.Hyperlink, _Type.Slider, _Type.HeaderItem}
_CONTROLS = {*_OPTIONS, *_LEAVES, _Type.ComboBox, _Type.Spinner, _Type.TabItem, _Type.SplitButton}
_NOT_ENTERED = {*_LEAVES, _Type.Image, _Type.ScrollBar}
_SCROLLING = {_Type.Document, _Type.List, _Type.Tree, _Type.Table, _Type.DataGrid}
_SPREADSHEET = "XLSpreadsheetGrid"
_CHILDREN = 2  # a TreeScope


class AutomationControls(WalkedControls):
    def __init__(self) -> None:
        system.use_physical_pixels()
        self._automation = Automation()
        self._showing = self._automation.client.CreatePropertyCondition(Property.IsOffscreen, False)
        self.fields = AutomationFields(self._automation)

    def showing(self, window: FocusedWindow) -> list[Control]:
        tops = []
        for handle in (*system.popups_of(window.id), window.id):
            with self._automation.unless_refused():
                top = self._automation.client.ElementFromHandle(handle)
                tops.append(_described(top.BuildUpdatedCache(self._automation.cache)))
        return self._controls_under(tops)

    def press(self, control: Control) -> bool:
        """Invoke may not return until a dialog that it opens is closed, so it takes the pointer."""
        return False

    def menus(self, window: FocusedWindow) -> Iterator[list[MenuItem]]:
        return menu_bar.menus_of(system.library("user32"), window.id)

    def choose(self, item: MenuItem) -> None:
        menu_bar.choose(system.library("user32"), item)

    def _children(self, parent: Element) -> list[Element]:
        with self._automation.unless_refused():
            found = parent.native.FindAllBuildCache(_CHILDREN, self._showing, self._automation.cache)
            return [_described(found.GetElement(index)) for index in range(found.Length)]
        return []

    def _as_it_is(self, element: Element) -> Element | None:
        with self._automation.unless_refused():
            now = element.native.BuildUpdatedCache(self._automation.cache)
            return None if cached(now, Property.IsOffscreen) is True else _described(now)
        return None


def _described(native: Any) -> Element:
    kind, name = cached(native, Property.ControlType), cached(native, Property.Name)
    is_named = isinstance(name, str) and cached(native, Property.IsPassword) is not True
    return Element(
        native,
        name[:400] if is_named else "",
        area_of(cached(native, Property.BoundingRectangle)),
        is_control=kind in _CONTROLS and cached(native, Property.IsEnabled) is not False,
        holds_more=kind not in _NOT_ENTERED and cached(native, Property.ClassName) != _SPREADSHEET,
        is_option=kind in _OPTIONS,
        clips=kind in _SCROLLING,
    )
