"""The focused field of another program, through AT-SPI."""

from dataclasses import replace

from app.desktop.fields import REACH, UNKNOWN, Around, Fields, RefusesSelections
from app.desktop.interface import Area, FocusedWindow
from app.desktop.linux.accessible_tree import AccessibleTree
from app.desktop.linux.atspi import LINE, SCREEN_COORDINATES, Role, State
from app.desktop.linux.field_kinds import is_in_paragraphs, is_plain, kind_of, lacks_format_keys, takes_tab
from app.desktop.linux.focused_control import FocusedControl, FocusFinder
from app.desktop.linux.nested_text import NestedText
from app.desktop.linux.paragraph_text import ParagraphText
from app.desktop.linux.stretch import Stretch
from engine.editing.field import FieldKind, FieldText, Span

_READ_KINDS = FieldKind.PROSE, FieldKind.LINE, FieldKind.CELL


class AtspiFields(Fields):
    """A field's handle is its `Stretch`."""

    def __init__(self, tree: AccessibleTree) -> None:
        self._tree = tree
        self._finder = FocusFinder(tree)
        self._nested, self._paragraphs = NestedText(tree), ParagraphText(tree)
        self._last: FocusedControl | None = None  # whose text was read
        self._focused: FocusedControl | None = None
        self._last_stretch: Stretch | None = None

    def read(self, window: FocusedWindow, around: Around = Around.CARET, reach: int = REACH) -> FieldText:
        self._last = None
        control = self._focused = self._finder.find(window)
        if not control:
            return UNKNOWN
        kind = kind_of(control)
        identity = control.parent if is_in_paragraphs(control) and control.role != Role.DOCUMENT_TEXT else control.node
        field = replace(
            FieldText.unread(kind, control.description, identity),
            is_plain=kind in _READ_KINDS and kind is not FieldKind.CELL and is_plain(control),
            lacks_format_keys=lacks_format_keys(control),
            takes_tab=kind is FieldKind.PROSE and takes_tab(control),
        )
        stretch = self._stretch(control, around, reach) if kind in _READ_KINDS else None
        if not stretch or (not stretch.selection and around is Around.CARET):
            return field
        self._last, self._last_stretch = control, stretch
        text = stretch.text
        return replace(
            field,
            text=text,
            selection=stretch.selection or Span(len(text) // 2, len(text) // 2),
            has_caret=stretch.selection is not None,
            is_cut_before=stretch.is_cut_before,
            is_cut_after=stretch.is_cut_after,
            is_selection_cut=stretch.is_selection_cut,
            links=stretch.links,
            anchors=stretch.anchors,
            start=stretch.start,
            handle=stretch,
        )

    def select(self, field: FieldText, span: Span) -> None:
        """Across two nodes it only puts the caret at the end: programs agree on no way to select so."""
        stretch: Stretch = field.handle
        first = stretch.place_of(span.start, is_start=span.start < span.end)
        last = stretch.place_of(span.end, is_start=False)
        if not last or field.text != stretch.text:  # a text that was changed since it was read has other offsets
            return
        node, end = last
        (is_taken,) = self._tree.ask([node.call("Text.SetCaretOffset", "i", end)])
        if not is_taken and self._last and self._last.toolkit == "gtk" and not is_in_paragraphs(self._last):
            raise RefusesSelections
        if first and first[0] == node and first[1] < end:
            (selections,) = self._tree.ask([node.call("Text.GetNSelections")])
            change = node.call("Text.SetSelection", "iii", 0, first[1], end)
            self._tree.ask([change if selections else node.call("Text.AddSelection", "ii", first[1], end)])

    def needs_deselecting(self, field: FieldText) -> bool:
        """Writer extends its selection to a new caret. Told to remove it, it then ignores Shift."""
        return bool(field.selected and self._last and is_in_paragraphs(self._last))

    def date_parts(self, window: FocusedWindow) -> list[str]:
        control = self._finder.find(window)
        if not control or control.role != Role.SPIN_BUTTON or not control.parent:
            return []
        siblings = self._tree.seen(self._tree.few_children([control.parent])[0])
        parts = [each.node for each in siblings if each.role == Role.SPIN_BUTTON]
        return [name or "" for name in self._tree.properties(parts, "Accessible.Name")]

    def caret_area(self) -> Area | None:
        stretch = self._last_stretch
        if not self._last or not stretch or not stretch.selection:
            return self._tree.areas([self._focused.node], SCREEN_COORDINATES)[0] if self._focused else None
        place = stretch.place_of(stretch.selection.end, is_start=False)
        if not place:
            return None
        node, caret = place
        (box,) = self._tree.ask([node.call("Text.GetCharacterExtents", "iu", max(caret - 1, 0), SCREEN_COORDINATES)])
        return Area(box[0], box[1], max(box[2], 1), box[3]) if box and box[3] > 0 else None

    def with_wraps(self, field: FieldText, lines: int) -> FieldText:
        wraps = set()
        for step in (-1, 1):
            index = field.selection.start
            for _ in range(lines + 1):
                line = self._line_at(field.handle, min(max(index, 0), len(field.text)))
                if not line:
                    break
                wraps.add(line.start)
                index = line.start - 1 if step < 0 else max(line.end, index + 1)
        return replace(field, wraps=tuple(sorted(wraps)))

    def _stretch(self, control: FocusedControl, around: Around, reach: int) -> Stretch | None:
        if is_in_paragraphs(control):
            return self._paragraphs.read(control)
        if control.states & State.EDITABLE and control.role not in (Role.TABLE, Role.TABLE_CELL):
            return self._nested.read(control, around, reach)
        return None

    def _line_at(self, stretch: Stretch, index: int) -> Span | None:
        place = stretch.place_of(index, is_start=True)
        if not place:
            return None
        node, offset = place
        (line,) = self._tree.ask([node.call("Text.GetStringAtOffset", "iu", offset, LINE)])
        start, end = (stretch.index_of(node, each) for each in line[1:]) if line else (None, None)
        return None if start is None or end is None else Span(start, end)
