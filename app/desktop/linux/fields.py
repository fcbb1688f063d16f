"""The focused field of another program, through AT-SPI."""

from dataclasses import replace
from itertools import takewhile

from app.desktop.fields import REACH, Around, Fields
from app.desktop.interface import FocusedWindow
from app.desktop.linux.accessibility_bus import Node
from app.desktop.linux.accessible_text import BREAK, PLACEHOLDER, Piece, Stretch, TextReader
from app.desktop.linux.accessible_tree import AccessibleTree, Seen
from app.desktop.linux.atspi import LINE, WINDOW_COORDINATES, Role, State
from engine.editing.field import FieldKind, FieldText, Span

_UNREAD = {Role.PASSWORD_TEXT: FieldKind.PASSWORD, Role.TERMINAL: FieldKind.TERMINAL}
_PARAGRAPHS = {Role.PARAGRAPH, Role.HEADING}
_NO_TEXT = {Role.TABLE_CELL, Role.TABLE, Role.DOCUMENT_SPREADSHEET}  # keys there move among cells
_CHARACTERS_A_PARAGRAPH = 100
_DEEPEST = 5


class AtspiFields(Fields):
    def __init__(self, tree: AccessibleTree) -> None:
        self._tree = tree
        self._reader = TextReader(tree)
        self._last: tuple[int, Node] | None = None  # a window, and what had the focus in it

    def read(self, window: FocusedWindow, around: Around = Around.CARET, reach: int = REACH) -> FieldText | None:
        focused = self._focused(window)
        if focused and focused.role in _UNREAD:
            return FieldText("", Span(0, 0), _UNREAD[Role(focused.role)])
        if not focused or not focused.states & State.EDITABLE or focused.role in _NO_TEXT:
            return None
        if focused.role in _PARAGRAPHS and (siblings := self._siblings(focused.node)):
            return self._in_paragraphs(focused.node, siblings, reach)
        field = self._in_one_node(focused.node, around, reach)
        is_prose = focused.states & State.MULTI_LINE or focused.role in _PARAGRAPHS
        return field and replace(field, kind=FieldKind.PROSE if is_prose else FieldKind.LINE)

    def select(self, field: FieldText, span: Span) -> None:
        """Across two nodes it only puts the caret at the end: programs agree on no way to select so."""
        stretch: Stretch = field.handle
        node, end = stretch.place_of(span.end, is_start=False)
        first, start = stretch.place_of(span.start, is_start=span.start < span.end)
        self._tree.ask([node.call("Text.SetCaretOffset", "i", end)])
        if first == node and start < end:
            (selections,) = self._tree.ask([node.call("Text.GetNSelections")])
            change = node.call("Text.SetSelection", "iii", 0, start, end)
            self._tree.ask([change if selections else node.call("Text.AddSelection", "ii", start, end)])

    def with_wraps(self, field: FieldText, lines: int) -> FieldText:
        stretch: Stretch = field.handle
        wraps = set()
        for step in (-1, 1):
            index = field.selection.start
            for _ in range(lines + 1):
                node, offset = stretch.place_of(min(max(index, 0), len(field.text)), is_start=True)
                (line,) = self._tree.ask([node.call("Text.GetStringAtOffset", "iu", offset, LINE)])
                start, end = (stretch.index_of(node, each) for each in line[1:]) if line else (None, None)
                if start is None or end is None:
                    break
                wraps.add(start)
                index = start - 1 if step < 0 else max(end, index + 1)
        return replace(field, wraps=tuple(sorted(wraps)))

    def _focused(self, window: FocusedWindow) -> Seen | None:
        last, self._last = self._last, None
        found = self._tree.seen([last[1]]) if last and last[0] == window.id else []
        focused = next((each for each in found if each.states & State.FOCUSED), None) or self._search(window)
        if focused and focused.states & State.EDITABLE:
            self._last = window.id, focused.node
        return focused

    def _search(self, window: FocusedWindow) -> Seen | None:
        """A container may say that it has the focus too, so the innermost counts."""
        focused = None
        for top in self._tree.windows(window)[:1]:
            for seen in self._tree.walk(top, passing_over=(Role.MENU_BAR,)):
                inside = self._tree.search(seen.node, State.FOCUSED, (), 1) if seen.role == Role.DOCUMENT_WEB else []
                for each in (seen, *self._tree.seen(inside)):
                    if each.states & State.FOCUSED:
                        focused = each
                        if each.role in _UNREAD or (each.states & State.EDITABLE and each.role != Role.DOCUMENT_TEXT):
                            return each
        return focused

    def _in_one_node(self, node: Node, around: Around, reach: int) -> FieldText | None:
        (caret,) = self._tree.properties([node], "Text.CaretOffset")
        start, end = self._selections([node]).get(node, (caret, caret))
        if start is None or start < 0:
            return None
        stretch = self._reader.around(node, start, end, reach)
        if around is Around.WHAT_SHOWS and (stretch.is_cut_before or stretch.is_cut_after):
            middle = self._middle_of_what_shows(node)
            if middle is not None and not stretch.holds_well(middle):
                shown = self._reader.around(node, middle, middle, reach)
                return replace(_field(shown, Span(*[len(shown.text) // 2] * 2)), has_caret=False)
        selection = self._selection(stretch) or self._caret(stretch, node, caret)
        return _field(stretch, selection) if selection else None

    def _in_paragraphs(self, node: Node, siblings: tuple[Node, int, int], reach: int) -> FieldText | None:
        """Writer has nodes only for the paragraphs that show."""
        parent, place, count = siblings
        most = max(reach // _CHARACTERS_A_PARAGRAPH // 2, 2)
        earlier = self._paragraphs(parent, range(place - 1, max(place - 1 - most, -1), -1), reach)
        later = self._paragraphs(parent, range(place + 1, min(place + 1 + most, count)), reach)
        (caret,) = self._tree.properties([node], "Text.CaretOffset")
        start, end = self._selections([node]).get(node, (max(caret or 0, 0),) * 2)
        own = self._reader.around(node, start, end, max(reach, REACH))
        pieces = list(own.pieces)
        for piece in () if own.is_cut_before else earlier:
            pieces[:0] = piece, BREAK
        for piece in () if own.is_cut_after else later:
            pieces += BREAK, piece
        stretch = Stretch(tuple(pieces), own.is_cut_before, own.is_cut_after)
        selection = self._selection(stretch) or self._caret(stretch, node, caret)
        return _field(stretch, selection) if selection else None

    def _siblings(self, node: Node) -> tuple[Node, int, int] | None:
        """Its parent, its place there, and how many children that has."""
        (parent,) = self._tree.properties([node], "Accessible.Parent")
        (place,) = self._tree.ask([node.call("Accessible.GetIndexInParent")])
        if not parent or place is None or place < 0:
            return None
        return Node(*parent), place, self._tree.properties([Node(*parent)], "Accessible.ChildCount")[0] or 0

    def _paragraphs(self, parent: Node, places: range, reach: int) -> list[Piece]:
        """Up to the first thing that is no paragraph, such as a table or a page's footer."""
        children = self._tree.ask([parent.call("Accessible.GetChildAtIndex", "i", place) for place in places])
        nodes = [Node(*child) for child in takewhile(lambda child: child and child[0], children)]
        roles = self._tree.ask([node.call("Accessible.GetRole") for node in nodes])
        return self._reader.paragraphs(nodes[: len([*takewhile(_PARAGRAPHS.__contains__, roles)])], max(reach, REACH))

    def _selections(self, nodes: list[Node]) -> dict[Node, tuple[int, int]]:
        counts = self._tree.ask([node.call("Text.GetNSelections") for node in nodes])
        selected = [node for node, count in zip(nodes, counts, strict=True) if count]
        ranges = self._tree.ask([node.call("Text.GetSelection", "i", 0) for node in selected])
        return {
            node: (min(own), max(own)) for node, own in zip(selected, ranges, strict=True) if own and own[0] != own[1]
        }

    def _selection(self, stretch: Stretch) -> Span | None:
        ranges, edges, done = self._selections(stretch.nodes), [], 0
        for piece in stretch.pieces:
            if piece.node in ranges and ranges[piece.node][0] < piece.end and ranges[piece.node][1] > piece.start:
                edges += [done + piece.index_of(offset) for offset in ranges[piece.node]]
            done += len(piece.text)
        return Span(edges[0], edges[-1]) if edges else None

    def _caret(self, stretch: Stretch, node: Node, offset: int | None) -> Span | None:
        """At a placeholder, it may lie anywhere in the embedded node."""
        for _ in range(_DEEPEST):
            if offset is None:
                return None
            (character,) = self._tree.ask([node.call("Text.GetText", "ii", offset, offset + 1)])
            (inner,) = self._reader.embedded([(node, offset)]) if character == PLACEHOLDER else [None]
            (inner_offset,) = self._tree.properties([inner], "Text.CaretOffset") if inner else [None]
            if not inner or inner_offset is None:
                break
            node, offset = inner, max(inner_offset, 0)
        index = None if offset is None else stretch.index_of(node, offset)
        return None if index is None else Span(index, index)

    def _middle_of_what_shows(self, node: Node) -> int | None:
        (area,) = self._tree.areas([node], WINDOW_COORDINATES)
        if not area:
            return None
        (offset,) = self._tree.ask([node.call("Text.GetOffsetAtPoint", "iiu", *area.centre, WINDOW_COORDINATES)])
        return offset if offset and offset > 0 else None


def _field(stretch: Stretch, selection: Span) -> FieldText:
    text = stretch.text.replace("\u2029", "\n").replace("\xa0", " ")  # Qt's paragraph end; a web editor's last space
    return FieldText(text, selection, FieldKind.PROSE, stretch.is_cut_before, stretch.is_cut_after, handle=stretch)
