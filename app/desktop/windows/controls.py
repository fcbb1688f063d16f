"""The controls of other programs, through UI Automation."""

import sys
from typing import Any

from app.desktop.controls import TOO_MANY, Control, Controls
from app.desktop.interface import FocusedWindow
from app.desktop.walk import Element, still_there, walk
from app.desktop.windows import system
from app.desktop.windows.automation import Automation, ControlType, Property, area_of, cached
from app.desktop.windows.fields import AutomationFields
from engine.errors import DemivoxError

assert sys.platform == "win32"

_Type = ControlType
_OPTIONS = {_Type.ListItem, _Type.MenuItem, _Type.TreeItem}
_LEAVES = {_Type.Button, _Type.CheckBox, _Type.RadioButton, _Type.Edit, _Type.Hyperlink, _Type.Slider, _Type.HeaderItem}
_CONTROLS = {*_OPTIONS, *_LEAVES, _Type.ComboBox, _Type.Spinner, _Type.TabItem, _Type.SplitButton}
_NOT_ENTERED = {*_LEAVES, _Type.Image, _Type.ScrollBar, _Type.ListItem}
_SCROLLING = {_Type.Document, _Type.List, _Type.Tree, _Type.Table, _Type.DataGrid}
_SPREADSHEET = "XLSpreadsheetGrid"
_CHILDREN = 2  # a TreeScope
_MOST_CHECKED = 12  # that are asked for again. More are about to get numbers, and were read a moment ago.
_NONE = "This program shows no controls. Say “mouse grid”."


class AutomationControls(Controls):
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
        found, was_cut_short = walk(tops, self._children)
        self.left_out = TOO_MANY if was_cut_short else ""
        if not found:
            raise DemivoxError(_NONE)
        return found

    def located(self, controls: list[Control]) -> list[Control]:
        read = self._as_it_is if len(controls) <= _MOST_CHECKED else lambda element: element
        return [found for control in controls for found in still_there(control, read(control.handle))]

    def press(self, control: Control) -> bool:
        """Invoke may not return until a dialog that it opens is closed, so it takes the pointer."""
        return False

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
