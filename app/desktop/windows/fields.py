"""The focused field of another program, through UI Automation's text pattern."""

import re
from dataclasses import replace
from typing import Any

from app.desktop.fields import LONGEST_SELECTION, REACH, UNKNOWN, Around, Fields
from app.desktop.interface import Area, FocusedWindow
from app.desktop.windows.automation import Automation, ControlType, Property, area_of, cached
from engine.editing.field import FieldKind, FieldText, Span

TEXT_PATTERN, IS_READ_ONLY = 10014, 40015
START, END = 0, 1  # of a range
CHARACTER, LINE = 0, 3  # units
_ALL = -1
_MOST_TRIES = 6
_ONE_LINE = 2.5  # heights of a line, under which a field has no room for a second
_MOST_EMBEDDED = 100
_Type = ControlType
_TAKE_NO_TEXT = {
    *(_Type.Button, _Type.SplitButton, _Type.CheckBox, _Type.RadioButton, _Type.Hyperlink, _Type.Slider, _Type.TabItem),
    *(_Type.List, _Type.ListItem, _Type.Tree, _Type.TreeItem, _Type.MenuItem, _Type.HeaderItem),
}
_KINDS_BY_CLASS = {
    "TermControl": FieldKind.TERMINAL,  # Windows Terminal
    "xterm-helper-textarea": FieldKind.TERMINAL,  # that of VS Code, and of web consoles
    "XLSpreadsheetCell": FieldKind.CELL,
}
_CLASSES_THAT_TAKE_TAB = {"RichEditD2DPT", "Scintilla"}  # Notepad's text, and that of Notepad++ and its kin


class AutomationFields(Fields):
    """A field's handle is the range that was read."""

    def __init__(self, automation: Automation) -> None:
        self._automation = automation
        self._pattern: Any = None

    def read(self, window: FocusedWindow, around: Around = Around.CARET, reach: int = REACH) -> FieldText:
        self._pattern = None
        field = UNKNOWN
        with self._automation.unless_refused():
            element = self._automation.client.GetFocusedElementBuildCache(self._automation.cache)
            field = _unread(element)
            has_text = cached(element, Property.IsTextPatternAvailable) is True
            if has_text and field.kind is FieldKind.UNKNOWN:
                pattern = element.GetCurrentPattern(TEXT_PATTERN)
                self._pattern = pattern.QueryInterface(self._automation.library.IUIAutomationTextPattern)
                field = self._read(element, field, reach)
                # Listing what is embedded is slow, so that is left to the readings that come before an edit.
                if field.is_read and (field.selected or around is Around.WHAT_SHOWS):
                    field = self._with_embedded(field)
        return field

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

    def _read(self, element: Any, unread: FieldText, reach: int) -> FieldText:
        selection, whole = self._pattern.GetSelection().GetElement(0), self._pattern.DocumentRange
        if selection.GetAttributeValue(IS_READ_ONLY) is True:
            return replace(unread, kind=FieldKind.NO_TEXT)
        before, is_cut_before = _beside(selection, START, -reach, whole)
        after, is_cut_after = _beside(selection, END, reach, whole)
        head, selected = _text(before), _text(selection, 2 * LONGEST_SELECTION + 1)  # a line break may count twice
        is_selection_cut = len(selected) > LONGEST_SELECTION
        selected = selected[:LONGEST_SELECTION]
        text = head + selected + ("" if is_selection_cut else _text(after))
        before.MoveEndpointByRange(END, after, END)
        return replace(
            unread,
            text=text,
            selection=Span(len(head), len(head + selected)),
            kind=FieldKind.PROSE if self._holds_lines(element, text) else FieldKind.LINE,
            is_cut_before=is_cut_before,
            is_cut_after=is_cut_after or is_selection_cut,
            is_selection_cut=is_selection_cut,
            takes_tab=_string(element, Property.ClassName) in _CLASSES_THAT_TAKE_TAB,
            start=None if is_cut_before else 0,
            handle=before,
        )

    def _holds_lines(self, element: Any, text: str) -> bool:
        """Only browsers tell whether Enter makes a line. Elsewhere the field's height does."""
        if told := re.search(r"\bmultiline=(\w+)", _string(element, Property.AriaProperties)):
            return told[1] == "true"
        if "\n" in text.rstrip("\n") or cached(element, Property.ControlType) == ControlType.Document:
            return True
        whole, caret = area_of(cached(element, Property.BoundingRectangle)), self.caret_area()
        return bool(whole and whole.height > _ONE_LINE * (caret.height if caret else 24))

    def _with_embedded(self, field: FieldText) -> FieldText:
        """A picture may have no character of its own, so it is tied to those on either side."""
        links, anchors = [], []
        children = field.handle.GetChildren()
        for child in map(children.GetElement, range(min(children.Length, _MOST_EMBEDDED))):
            kind = child.CurrentControlType
            if kind in (_Type.Hyperlink, _Type.Image, _Type.Table):
                own, before = self._pattern.RangeFromChild(child), field.handle.Clone()
                before.MoveEndpointByRange(END, own, START)
                start = len(_text(before))
                end = min(start + len(_text(own)), len(field.text))
                if kind == _Type.Hyperlink:
                    links.append(Span(start, end))
                else:
                    anchors.append(Span(start, end) if start < end else Span(max(start - 1, 0), end + 1))
        return replace(field, links=tuple(links), anchors=tuple(anchors))


def _unread(element: Any) -> FieldText:
    """UNKNOWN where only its text can tell."""
    number = cached(element, Property.RuntimeId)
    identity = tuple(number) if isinstance(number, tuple | list) else None
    role = _string(element, Property.LocalizedControlType)
    if cached(element, Property.IsPassword) is True:
        return FieldText.unread(FieldKind.PASSWORD, role, identity)
    has_value = cached(element, Property.IsValuePatternAvailable) is True
    is_read_only = has_value and cached(element, Property.ValueIsReadOnly) is True
    control_type = cached(element, Property.ControlType)
    takes_none = control_type in _TAKE_NO_TEXT or (is_read_only and control_type in (_Type.Edit, _Type.ComboBox))
    kind = FieldKind.NO_TEXT if takes_none else FieldKind.UNKNOWN
    kind = _KINDS_BY_CLASS.get(_string(element, Property.ClassName), kind)
    return FieldText.unread(kind, f"{role} {_string(element, Property.Name)}".strip()[:60], identity)


def _string(element: Any, number: Property) -> str:
    """A property that the element lacks may come as an object."""
    value = cached(element, number)
    return value if isinstance(value, str) else ""


def _beside(selection: Any, edge: int, characters: int, whole: Any) -> tuple[Any, bool]:
    """The range from that edge on, and whether the field has more. In a browser it would grow into the page."""
    part = selection.Clone()
    part.MoveEndpointByRange(END if edge == START else START, selection, edge)
    part.MoveEndpointByUnit(edge, CHARACTER, characters)
    order = part.CompareEndpoints(edge, whole, edge)
    is_inside = order > 0 if edge == START else order < 0
    if not is_inside:
        part.MoveEndpointByRange(edge, whole, edge)
    return part, is_inside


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
