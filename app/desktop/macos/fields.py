"""The focused field of another program on macOS."""

from dataclasses import replace
from typing import Any

from app.desktop.fields import LONGEST_SELECTION, REACH, UNKNOWN, Around, Fields
from app.desktop.interface import Area, FocusedWindow
from app.desktop.macos.accessibility import Accessibility
from app.desktop.utf16 import comparable_start, index_at, units_in
from engine.editing.field import FieldKind, FieldText, Span

_KINDS = {"AXTextArea": FieldKind.PROSE, "AXTextField": FieldKind.LINE, "AXComboBox": FieldKind.LINE}
_TAKE_NO_TEXT = {"AXButton", "AXCheckBox", "AXRadioButton", "AXPopUpButton", "AXMenuButton", "AXLink", "AXSlider"}
_TAKE_NO_TEXT |= {"AXMenu", "AXMenuItem", "AXMenuBarItem", "AXList", "AXOutline", "AXDisclosureTriangle"}
_FACTS = "AXRole", "AXSubrole", "AXRoleDescription", "AXTitle", "AXDOMIdentifier"


class MacFields(Fields):
    """A field's handle is its element, and where its stretch begins in UTF-16 units."""

    def __init__(self, accessibility: Accessibility) -> None:
        self._ax = accessibility
        self._last: Any = None
        self._awake = 0  # the process that was last asked to show its controls

    def read(self, window: FocusedWindow, around: Around = Around.CARET, reach: int = REACH) -> FieldText:
        ax, self._last = self._ax, None
        program = ax.program(window.process)
        if window.process != self._awake:
            ax.set(program, "AXManualAccessibility", True)  # Electron shows nothing without it
            self._awake = window.process
        element = ax.get(program, "AXFocusedUIElement")
        if not element:
            return UNKNOWN
        facts = {name: str(value) for name, value in ax.get_all(element, _FACTS).items() if isinstance(value, str)}
        role = facts.get("AXRoleDescription", "")
        if facts.get("AXSubrole") == "AXSecureTextField":
            return FieldText.unread(FieldKind.PASSWORD, role, element)
        kind = self._kind(element, facts.get("AXRole", ""))
        field = FieldText.unread(kind, f"{role} {facts.get('AXTitle', '')}".strip()[:60], element)
        if kind not in (FieldKind.PROSE, FieldKind.LINE):
            return field
        is_in_page = "AXDOMIdentifier" in facts
        return self._with_text(replace(field, takes_tab=kind is FieldKind.PROSE and not is_in_page), element, reach)

    def select(self, field: FieldText, span: Span) -> None:
        element, first = field.handle
        start, end = (first + units_in(field.text[:index]) for index in span)
        self._ax.set(element, "AXSelectedTextRange", self._ax.as_range(start, end - start))

    def caret_area(self) -> Area | None:
        selection = self._ax.get(self._last, "AXSelectedTextRange")
        return self._ax.box(self._ax.ask(self._last, "AXBoundsForRange", selection)) if selection else None

    def with_wraps(self, field: FieldText, lines: int) -> FieldText:
        element, first = field.handle
        here = self._ax.ask(element, "AXLineForIndex", first + units_in(field.before))
        numbers = range(max(here - lines, 0), here + lines + 2) if here is not None else ()
        ranges = (self._ax.range_in(self._ax.ask(element, "AXRangeForLine", number)) for number in numbers)
        return replace(
            field, wraps=tuple(index_at(field.text, each[0] - first) for each in ranges if each and each[0] >= first)
        )

    def _kind(self, element: Any, role: str) -> FieldKind:
        """A text that cannot be set may still take keys, as a terminal's does."""
        if role in _TAKE_NO_TEXT:
            return FieldKind.NO_TEXT
        if role == "AXCell":
            return FieldKind.CELL
        is_editable = self._ax.can_set(element, "AXValue")
        if role == "AXWebArea":  # a page that is editable as a whole, as Mail's message, tells no plain text
            return FieldKind.UNKNOWN if is_editable else FieldKind.NO_TEXT
        return _KINDS.get(role, FieldKind.UNKNOWN) if is_editable else FieldKind.UNKNOWN

    def _with_text(self, field: FieldText, element: Any, reach: int) -> FieldText:
        """macOS itself writes a picture as OBJECT."""
        ax = self._ax
        selection = ax.range_in(ax.get(element, "AXSelectedTextRange"))
        if not selection:
            return field
        start, end = selection[0], sum(selection)
        length = ax.get(element, "AXNumberOfCharacters") or 0
        first, last = max(start - reach, 0), min(end + reach, start + LONGEST_SELECTION, length)
        found = ax.ask(element, "AXStringForRange", ax.as_range(first, last - first))
        if found is None and length > 4 * REACH:
            return field
        if found is None:
            found, first, last = ax.get(element, "AXValue") or "", 0, length
        text = str(found).replace("\r", "\n").replace("\u2029", "\n").replace("\xa0", " ")
        self._last = element
        return replace(
            field,
            text=text,
            selection=Span(index_at(text, start - first), index_at(text, end - first)),
            is_cut_before=first > 0,
            is_cut_after=last < length,
            is_selection_cut=last < min(end, length),
            links=self._links(element, first, text),
            start=comparable_start(first, text),
            handle=(element, first),
        )

    def _links(self, element: Any, first: int, text: str) -> tuple[Span, ...]:
        styled = self._ax.ask(element, "AXAttributedStringForRange", self._ax.as_range(first, units_in(text)))
        links, offset = [], 0
        while styled is not None and offset < styled.length():
            link, (start, length) = styled.attribute_atIndex_effectiveRange_("AXLink", offset, None)
            offset = start + length
            if link is not None:
                links.append(Span(index_at(text, start), index_at(text, offset)))
        return tuple(links)
