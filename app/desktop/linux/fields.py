"""The focused field of another program, through AT-SPI."""

from bisect import bisect_left
from dataclasses import replace

from app.desktop.fields import REACH, UNKNOWN, Around, Fields
from app.desktop.interface import Area, FocusedWindow
from app.desktop.linux.accessibility_bus import ROOT, Node
from app.desktop.linux.accessible_text import PLACEHOLDER, Piece, Stretch, TextReader
from app.desktop.linux.accessible_tree import AccessibleTree, Seen
from app.desktop.linux.atspi import LINE, SCREEN_COORDINATES, WINDOW_COORDINATES, Role, State
from engine.editing.field import FieldKind, FieldText, Span

_UNREAD = {Role.PASSWORD_TEXT: FieldKind.PASSWORD, Role.TERMINAL: FieldKind.TERMINAL}
_PARAGRAPHS = {Role.PARAGRAPH, Role.HEADING}
_NO_TEXT = {Role.TABLE_CELL, Role.TABLE, Role.DOCUMENT_SPREADSHEET}  # keys there move among cells
_LONGEST_PARAGRAPH = 20_000  # characters; Writer gives each page's part a node of its own
_DEEPEST = 5


class AtspiFields(Fields):
    def __init__(self, tree: AccessibleTree) -> None:
        self._tree = tree
        self._reader = TextReader(tree)
        self._last: tuple[int, Node] | None = None  # a window, and what had the focus in it
        self._top = ROOT  # that window's node

    def read(self, window: FocusedWindow, around: Around = Around.CARET, reach: int = REACH) -> FieldText:
        return self._field(window, around, reach) or UNKNOWN

    def _field(self, window: FocusedWindow, around: Around, reach: int) -> FieldText | None:
        focused = self._focused(window)
        if focused and focused.role in _UNREAD:
            return FieldText("", Span(0, 0), _UNREAD[Role(focused.role)])
        if not focused or not focused.states & State.EDITABLE or focused.role in _NO_TEXT:
            return None
        if focused.role == Role.DOCUMENT_TEXT:
            return self._in_paragraphs(focused.node, around)
        if focused.role in _PARAGRAPHS and (parent := self._tree.properties([focused.node], "Accessible.Parent")[0]):
            return self._in_paragraphs(Node(*parent), around)
        field = self._in_one_node(focused.node, around, reach)
        kind = FieldKind.PROSE if focused.states & State.MULTI_LINE else FieldKind.LINE
        (attributes,) = self._tree.ask([focused.node.call("Accessible.GetAttributes")])
        is_rich = (attributes or {}).get("tag", "input") not in ("input", "textarea")  # only web pages have tags
        return field and replace(field, kind=kind, is_plain=not is_rich)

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

    def needs_deselecting(self, field: FieldText) -> bool:
        """Writer extends its selection to a new caret. Told to remove it, it then ignores Shift."""
        return bool(field.selected) and not field.handle.outer.node

    def date_parts(self, window: FocusedWindow) -> list[str]:
        focused = self._focused(window)
        if not focused or focused.role != Role.SPIN_BUTTON:
            return []
        (parent,) = self._tree.properties([focused.node], "Accessible.Parent")
        siblings = self._tree.seen(self._tree.few_children([Node(*parent)])[0]) if parent else []
        parts = [each.node for each in siblings if each.role == Role.SPIN_BUTTON]
        return [name or "" for name in self._tree.properties(parts, "Accessible.Name")]

    def caret_area(self) -> Area | None:
        if not self._last:
            return None
        node = self._last[1]
        (caret,) = self._tree.properties([node], "Text.CaretOffset")
        (box,) = self._tree.ask(
            [node.call("Text.GetCharacterExtents", "iu", max((caret or 0) - 1, 0), SCREEN_COORDINATES)]
        )
        return Area(box[0], box[1], max(box[2], 1), box[3]) if box and box[3] > 0 else None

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
        """A container may say that it has the focus too. In Writer nothing does while the caret is out of sight."""
        focused = document = None
        for top in self._tree.windows(window)[:1]:
            self._top = top
            for seen in self._tree.walk(top, passing_over=(Role.MENU_BAR,)):
                inside = self._tree.search(seen.node, State.FOCUSED, (), 1) if seen.role == Role.DOCUMENT_WEB else []
                document = seen if seen.role == Role.DOCUMENT_TEXT else document
                for each in (seen, *self._tree.seen(inside)):
                    if each.states & State.FOCUSED:
                        focused = each
                        if each.role in _UNREAD or (each.states & State.EDITABLE and each.role != Role.DOCUMENT_TEXT):
                            return each
        return focused or document

    def _in_one_node(self, node: Node, around: Around, reach: int) -> FieldText | None:
        (caret,) = self._tree.properties([node], "Text.CaretOffset")
        start, end = self._selections([node]).get(node, (caret, caret))
        if start is None or start < 0:
            return None
        stretch = self._reader.around(node, start, end, reach)
        if around is Around.WHAT_SHOWS and (stretch.is_cut_before or stretch.is_cut_after):
            middle = self._middle_of_what_shows(node, start)
            if middle is not None and not stretch.holds_well(middle):
                return _without_caret(self._reader.around(node, middle, middle, reach))
        selection = self._selection(stretch) or self._caret(stretch, node, caret)
        return _field(stretch, selection) if selection else None

    def _in_paragraphs(self, parent: Node, around: Around) -> FieldText | None:
        """Writer has nodes only for the paragraphs that show. Tables and the like between them are left out."""
        children = self._tree.seen(self._tree.few_children([parent])[0])
        nodes = [child.node for child in children if child.role in _PARAGRAPHS]
        stretch = self._reader.paragraphs(nodes, _LONGEST_PARAGRAPH)
        offsets = zip(nodes, self._tree.properties(nodes, "Text.CaretOffset"), strict=True)
        carets = [stretch.index_of(node, offset) for node, offset in offsets if offset is not None and offset >= 0]
        if selection := self._selection(stretch):
            return _field(stretch, selection)
        if carets and carets[0] is not None:
            return _field(stretch, Span(carets[0], carets[0]))
        return _without_caret(stretch) if nodes and around is Around.WHAT_SHOWS else None

    def _selections(self, nodes: list[Node]) -> dict[Node, tuple[int, int]]:
        counts = self._tree.ask([node.call("Text.GetNSelections") for node in nodes])
        selected = [node for node, count in zip(nodes, counts, strict=True) if count]
        ranges = self._tree.ask([node.call("Text.GetSelection", "i", 0) for node in selected])
        return {
            node: (min(own), max(own)) for node, own in zip(selected, ranges, strict=True) if own and own[0] != own[1]
        }

    def _selection(self, stretch: Stretch) -> Span | None:
        ranges, edges, done = self._selections(stretch.nodes), [], 0
        for node, caret in zip(ranges, self._tree.properties(list(ranges), "Text.CaretOffset"), strict=True):
            ranges[node] = _as_it_really_is(ranges[node], caret, stretch.pieces_of(node))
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

    def _middle_of_what_shows(self, node: Node, caret: int) -> int | None:
        """None if the caret shows. Asked for the offset at a point, Chromium tries every character, and freezes."""

        def height_of(offset: int) -> int:
            (box,) = self._tree.ask([node.call("Text.GetCharacterExtents", "iu", offset, WINDOW_COORDINATES)])
            return box[1] if box else 0

        own, window = self._tree.areas([node, self._top], WINDOW_COORDINATES)
        area = own and window and own.within(window)
        if not area or area.y <= height_of(max(caret - 1, 0)) <= area.y + area.height:
            return None
        (length,) = self._tree.properties([node], "Text.CharacterCount")
        return bisect_left(range(length or 0), area.centre[1], key=height_of)


def _as_it_really_is(selection: tuple[int, int], caret: int | None, pieces: list[Piece]) -> tuple[int, int]:
    """Chromium tells a selection one character too early for each emoji before it. Its caret, at one end, is right."""
    if caret is None or caret < 0 or caret in selection or pieces[0].counts_utf16:
        return selection
    start, end = (edge + sum(piece.emoji_before(edge) for piece in pieces) for edge in selection)
    unread = max(caret - end, 0) if pieces[0].start else 0
    return (start + unread, end + unread) if caret in (start, end + unread) else selection


def _without_caret(stretch: Stretch) -> FieldText:
    middle = len(stretch.text) // 2
    return replace(_field(stretch, Span(middle, middle)), has_caret=False)


def _field(stretch: Stretch, selection: Span) -> FieldText:
    text = stretch.text.replace("\u2029", "\n").replace("\xa0", " ")  # Qt's paragraph end; a web editor's last space
    return FieldText(text, selection, FieldKind.PROSE, stretch.is_cut_before, stretch.is_cut_after, handle=stretch)
