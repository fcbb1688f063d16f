"""The focused field of another program, through UI Automation's text pattern."""

import re
from dataclasses import replace
from typing import Any

from app.desktop.fields import REACH, UNKNOWN, Around, Fields
from app.desktop.interface import Area, FocusedWindow
from app.desktop.windows.automation import Automation, ControlType, Property, area_of, cached
from engine.editing.field import FieldKind, FieldText, Span

TEXT_PATTERN, IS_READ_ONLY = 10014, 40015
START, END = 0, 1  # of a range
CHARACTER, LINE = 0, 3  # units
_ALL = -1
_MOST_TRIES = 6
_ONE_LINE = 2.5  # heights of a line, under which a field has no room for a second


class AutomationFields(Fields):
    """A field's handle is the range that was read."""

    def __init__(self, automation: Automation) -> None:
        self._automation = automation
        self._pattern: Any = None

    def read(self, window: FocusedWindow, around: Around = Around.CARET, reach: int = REACH) -> FieldText:
        return self._field(window, around, reach) or UNKNOWN

    def _field(self, window: FocusedWindow, around: Around, reach: int) -> FieldText | None:
        self._pattern = None
        with self._automation.unless_refused():
            element = self._automation.client.GetFocusedElementBuildCache(self._automation.cache)
            if cached(element, Property.IsPassword) is True:
                return FieldText("", Span(0, 0), FieldKind.PASSWORD)
            if cached(element, Property.IsTextPatternAvailable) is True:
                pattern = element.GetCurrentPattern(TEXT_PATTERN)
                self._pattern = pattern.QueryInterface(self._automation.library.IUIAutomationTextPattern)
                return self._read(element, reach)
        return None

    def select(self, field: FieldText, span: Span) -> None:
        with self._automation.unless_refused():
            wanted = _up_to(field.handle, span.end)
            wanted.MoveEndpointByRange(START, _up_to(field.handle, span.start), END)
            wanted.Select()

    def caret_area(self) -> Area | None:
        with self._automation.unless_refused():
            if self._pattern:
                caret = self._pattern.GetSelection().GetElement(0)
                caret.ExpandToEnclosingUnit(CHARACTER)
                return area_of(caret.GetBoundingRectangles())
        return None

    def with_wraps(self, field: FieldText, lines: int) -> FieldText:
        wraps = set()
        with self._automation.unless_refused():
            for step in range(-lines, lines + 2):
                line, before = _up_to(field.handle, field.selection.start), field.handle.Clone()
                line.MoveEndpointByRange(START, line, END)
                line.ExpandToEnclosingUnit(LINE)
                line.Move(LINE, step)
                before.MoveEndpointByRange(END, line, START)
                wraps.add(len(_text(before)))
        return replace(field, wraps=tuple(sorted(wraps)))

    def _read(self, element: Any, reach: int) -> FieldText | None:
        selection = self._pattern.GetSelection().GetElement(0)
        has_value = cached(element, Property.IsValuePatternAvailable) is True
        is_locked = has_value and cached(element, Property.ValueIsReadOnly) is True
        if is_locked or selection.GetAttributeValue(IS_READ_ONLY) is True:
            return None
        before, after = selection.Clone(), selection.Clone()
        before.MoveEndpointByRange(END, selection, START)
        after.MoveEndpointByRange(START, selection, END)
        is_cut_before = before.MoveEndpointByUnit(START, CHARACTER, -reach) == -reach
        is_cut_after = after.MoveEndpointByUnit(END, CHARACTER, reach) == reach
        head, selected, tail = _text(before), _text(selection, 4 * REACH), _text(after)
        if len(selected) > 2 * REACH:
            return None
        before.MoveEndpointByRange(END, after, END)
        text = head + selected + tail
        kind = FieldKind.PROSE if "\n" in text or self._has_room(element) else FieldKind.LINE
        return FieldText(text, Span(len(head), len(head + selected)), kind, is_cut_before, is_cut_after, handle=before)

    def _has_room(self, element: Any) -> bool:
        """Nothing tells whether Enter makes a line, but its height does."""
        whole, caret = area_of(cached(element, Property.BoundingRectangle)), self.caret_area()
        is_tall = bool(whole and whole.height > _ONE_LINE * (caret.height if caret else 24))
        return is_tall or cached(element, Property.ControlType) == ControlType.Document


def _text(part: Any, most: int = _ALL) -> str:
    return re.sub("\r\n?|[\v\u2029]", "\n", part.GetText(most) or "").replace("\xa0", " ")


def _up_to(whole: Any, length: int) -> Any:
    """Its beginning. Programs count line breaks and emoji as one character or as two, so the text is the measure."""
    part = whole.Clone()
    part.MoveEndpointByRange(END, whole, START)
    for _ in range(_MOST_TRIES):
        lacking = length - len(_text(part))
        if not lacking or not part.MoveEndpointByUnit(END, CHARACTER, lacking):
            break
    return part
