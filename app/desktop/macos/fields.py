"""The focused field of another program on macOS."""

from dataclasses import replace
from typing import Any

from app.desktop.fields import REACH, UNKNOWN, Around, Fields
from app.desktop.interface import Area, FocusedWindow
from app.desktop.macos.accessibility import Accessibility
from app.desktop.utf16 import index_at, units_in
from engine.editing.field import FieldKind, FieldText, Span

_KINDS = {"AXTextArea": FieldKind.PROSE, "AXTextField": FieldKind.LINE, "AXComboBox": FieldKind.LINE}


class MacFields(Fields):
    """A field's handle is its element, and where its stretch begins in UTF-16 units."""

    def __init__(self, accessibility: Accessibility) -> None:
        self._ax = accessibility
        self._last: Any = None

    def read(self, window: FocusedWindow, around: Around = Around.CARET, reach: int = REACH) -> FieldText:
        return self._field(window, around, reach) or UNKNOWN

    def _field(self, window: FocusedWindow, around: Around, reach: int) -> FieldText | None:
        ax, self._last = self._ax, None
        element = ax.get(ax.program(window.process), "AXFocusedUIElement")
        if ax.get(element, "AXSubrole") == "AXSecureTextField":
            return FieldText("", Span(0, 0), FieldKind.PASSWORD)
        kind, selection = _KINDS.get(ax.get(element, "AXRole")), ax.range_in(ax.get(element, "AXSelectedTextRange"))
        if not kind or not selection or selection[1] > 2 * REACH or not ax.can_set(element, "AXValue"):
            return None
        start, end = selection[0], sum(selection)
        length = ax.get(element, "AXNumberOfCharacters") or 0
        first, last = max(start - reach, 0), min(end + reach, length)
        found = ax.ask(element, "AXStringForRange", ax.as_range(first, last - first))
        if found is None and length > 4 * REACH:
            return None
        if found is None:
            found, first, last = ax.get(element, "AXValue") or "", 0, length
        text = str(found).replace("\r", "\n").replace("\u2029", "\n").replace("\xa0", " ")
        self._last, span = element, Span(index_at(text, start - first), index_at(text, end - first))
        return FieldText(text, span, kind, first > 0, last < length, handle=(element, first))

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
