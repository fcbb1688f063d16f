"""Reads a field that is one node in AT-SPI.

A plain field has all its text there. A web page's editor has an OBJECT for each paragraph, link or picture, which
stands for a node of its own. The text may change between two questions, so no answer is trusted to fit another.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from app.desktop.fields import LONGEST_SELECTION, Around
from app.desktop.linux.accessibility_bus import Node
from app.desktop.linux.accessible_tree import AccessibleTree, Memo
from app.desktop.linux.atspi import WINDOW_COORDINATES, Role
from app.desktop.linux.focused_control import FocusedControl
from app.desktop.linux.stretch import BREAK, Piece, Stretch
from app.desktop.utf16 import comparable_start, units_in
from engine.editing.field import OBJECT, Span

_OBJECT_CHARACTERS = 130  # that an OBJECT is taken to stand for, before it is read
_MOST_OBJECTS = 2000  # that are read on one level
_DEEPEST = 8
_UNREAD = {Role.IMAGE, Role.SEPARATOR, Role.CANVAS, Role.EMBEDDED, Role.PUSH_BUTTON, Role.ENTRY, Role.PASSWORD_TEXT}


class _Embedded(NamedTuple):
    node: Node
    role: int
    is_inline: bool
    is_text: bool


_Place = tuple[Node | None, int]  # of an OBJECT: its node and its offset


class NestedText:
    def __init__(self, tree: AccessibleTree) -> None:
        self._tree = tree
        self._embedded_by_link: Memo[Node, _Embedded | None] = Memo(self._ask_embedded)

    def read(self, control: FocusedControl, around: Around, reach: int) -> Stretch | None:
        """None if it tells no text or no caret."""
        node = control.node
        length, caret, selections = self._tree.ask(
            [node.get("Text.CharacterCount"), node.get("Text.CaretOffset"), node.call("Text.GetNSelections")]
        )
        if not length or not caret:
            return None
        length, caret = length[1], caret[1]
        selected = self._ranges([node]).get(node) if selections else None
        start, end = selected or (caret, caret)
        if start < 0:
            return None
        outer = self._outer(node, length, start, end, reach)
        if control.is_in_page and control.toolkit != "gecko" and outer.end == length > end and outer.text[-1:] == "\n":
            # Chromium gives an empty last line a break of its own, which goes as soon as the line has text.
            outer, length = outer.part(0, len(outer.text) - 1), length - 1
        if around is Around.WHAT_SHOWS and (outer.start > 0 or outer.end < length):
            middle = self._middle_of_what_shows(control, length, start)
            if middle is not None and not _holds_a_screenful(outer, length, middle):
                return self._stretch(self._outer(node, length, middle, middle, reach), length, None)[0]
        stretch, carets = self._stretch(outer, length, caret)
        selection = self._selection(stretch, carets, selected) or _caret(stretch, carets)
        return replace(stretch, selection=selection, is_selection_cut=stretch.is_cut_after and end > outer.end)

    def _outer(self, node: Node, length: int, start: int, end: int, reach: int) -> Piece:
        """The node's own text between those offsets, and about `reach` characters more."""
        first, last = max(start - reach, 0), min(end + reach, start + LONGEST_SELECTION, length)
        (text,) = self._tree.ask([node.call("Text.GetText", "ii", first, last)])
        piece = Piece.as_told(text or "", node, first, last)
        return _trimmed(piece, piece.index_of(start), piece.index_of(end), reach)

    def _stretch(self, outer: Piece, length: int, caret: int | None) -> tuple[Stretch, dict[Node, int]]:
        """With the caret's offset in each node that it is in, the outermost first."""
        assert outer.node
        contents: dict[_Place, tuple[_Embedded, Piece]] = {}
        carets = {} if caret is None else {outer.node: caret}
        level = [outer]
        for _ in range(_DEEPEST):
            found = self._read_embedded([piece for piece in level if OBJECT in piece.text], carets)
            contents |= found
            level = [piece for _, piece in found.values()]
        is_flat = OBJECT not in outer.text
        start = comparable_start(outer.start, outer.text) if outer.counts_utf16 else outer.start
        stretch = Stretch(
            _with_single_breaks(list(_expanded(outer, contents))),
            is_cut_before=outer.start > 0,
            is_cut_after=outer.end < length,
            start=start if is_flat or start == 0 else None,
        )
        return stretch, carets

    def _read_embedded(self, pieces: list[Piece], carets: dict[Node, int]) -> dict[_Place, tuple[_Embedded, Piece]]:
        """The texts that their OBJECTs stand for, and a table's only if the caret is in it. Adds to `carets`."""
        readable = {
            place: each
            for place, each in self._embedded_in(pieces).items()
            if each.is_text and (each.role != Role.TABLE or place in carets.items())
        }
        with_caret = [each.node for place, each in readable.items() if place in carets.items()]
        calls = [each.node.call("Text.GetText", "ii", 0, -1) for each in readable.values()]
        answers = self._tree.ask(calls + [node.get("Text.CaretOffset") for node in with_caret])
        found = {
            place: (each, Piece.as_told(text, each.node))
            for (place, each), text in zip(readable.items(), answers, strict=False)
            if text or (text is not None and not each.is_inline)
        }
        was_read = {each.node for each, _ in found.values()}
        for node, answer in zip(with_caret, answers[len(calls) :], strict=True):
            if answer and node in was_read:
                carets[node] = max(answer[1], 0)
        return found

    def _embedded_in(self, pieces: Sequence[Piece]) -> dict[_Place, _Embedded]:
        """What each OBJECT stands for. A node numbers them in order, as its "links"."""
        numbered = []
        for piece in pieces:
            assert piece.node
            offsets = [piece.offset_of(at) for at, character in enumerate(piece.text) if character == OBJECT]
            # Chromium answers this wrongly after an emoji, so it is asked only where counting cannot tell.
            number_of_first = piece.node.call("Hypertext.GetLinkIndex", "i", offsets[0])
            (first,) = self._tree.ask([number_of_first]) if piece.start else [0]
            if first is not None and first >= 0:
                numbered += [(piece.node, offset, number) for number, offset in enumerate(offsets, first)]
        numbered = numbered[:_MOST_OBJECTS]
        links = self._tree.ask([node.call("Hypertext.GetLink", "i", number) for node, _, number in numbered])
        linked = {place[:2]: Node(*link) for place, link in zip(numbered, links, strict=True) if link and link[0]}
        embedded = self._embedded_by_link.get(list(linked.values()))
        return {place: each for place, each in zip(linked, embedded, strict=True) if each}

    def _ask_embedded(self, links: Sequence[Node]) -> list[_Embedded | None]:
        objects = self._tree.ask([link.call("Hyperlink.GetObject", "i", 0) for link in links])
        nodes = {link: Node(*each) for link, each in zip(links, objects, strict=True) if each and each[0]}
        roles = self._tree.ask([node.call("Accessible.GetRole") for node in nodes.values()])
        attributes = self._tree.ask([node.call("Accessible.GetAttributes") for node in nodes.values()])
        found = {}
        for (link, node), role, own in zip(nodes.items(), roles, attributes, strict=True):
            if role is not None and own is not None:
                is_inline = role == Role.LINK or own.get("display", "").startswith("inline")
                found[link] = _Embedded(node, role, is_inline, is_text=role not in _UNREAD and own.get("tag") != "img")
        return [found.get(link) for link in links]

    def _ranges(self, nodes: Sequence[Node]) -> dict[Node, tuple[int, int]]:
        """Of nodes that have a selection."""
        ranges = self._tree.ask([node.call("Text.GetSelection", "i", 0) for node in nodes])
        return {node: (min(own), max(own)) for node, own in zip(nodes, ranges, strict=True) if own and own[0] != own[1]}

    def _selected_among(self, nodes: Sequence[Node]) -> list[Node]:
        counts = self._tree.ask([node.call("Text.GetNSelections") for node in nodes])
        return [node for node, count in zip(nodes, counts, strict=True) if count]

    def _selection(self, stretch: Stretch, carets: dict[Node, int], outer: tuple[int, int] | None) -> Span | None:
        """A selection ends at the caret, so there is none unless a node with the caret has one."""
        root, *inner = carets
        if not outer and not self._selected_among(inner):
            return None
        nodes = list(dict.fromkeys(piece.node for piece in stretch.pieces if piece.node and piece.node != root))
        ranges = self._ranges(self._selected_among(nodes)) | ({root: outer} if outer else {})
        for node in ranges.keys() & carets.keys():
            own = [piece for piece in stretch.pieces if piece.node == node]
            ranges[node] = _as_it_really_is(ranges[node], carets[node], own)
        edges = []
        for index, piece in stretch.placed():
            if piece.node in ranges and ranges[piece.node][0] < piece.end and ranges[piece.node][1] > piece.start:
                edges += [index + piece.index_of(offset) for offset in ranges[piece.node]]
        return Span(edges[0], edges[-1]) if edges else None

    def _middle_of_what_shows(self, control: FocusedControl, length: int, caret: int) -> int | None:
        """None if the caret shows. Asked for the offset at a point, Chromium tries every character, and freezes."""

        def height_of(offset: int) -> int:
            (box,) = self._tree.ask([control.node.call("Text.GetCharacterExtents", "iu", offset, WINDOW_COORDINATES)])
            return box[1] if box else 0

        own, window = self._tree.areas([control.node, control.top], WINDOW_COORDINATES)
        area = own.within(window) if own and window else None
        if not area or area.y <= height_of(max(caret - 1, 0)) <= area.y + area.height:
            return None
        return bisect_left(range(length), area.centre[1], key=height_of)


def _expanded(piece: Piece, contents: dict[_Place, tuple[_Embedded, Piece]]) -> Iterator[Piece]:
    """With the text of each embedded node in place of its OBJECT."""
    for part in _split(piece):
        if part.text != OBJECT or (part.node, part.start) not in contents:
            yield part
            continue
        embedded, inner = contents[part.node, part.start]
        pieces = _expanded(replace(inner, link=inner.node if embedded.role == Role.LINK else part.link), contents)
        yield from pieces if embedded.is_inline else (BREAK, *pieces, BREAK)


def _caret(stretch: Stretch, carets: dict[Node, int]) -> Span | None:
    node, offset = list(carets.items())[-1]
    index = stretch.index_of(node, offset)
    return None if index is None else Span(index, index)


def _holds_a_screenful(outer: Piece, length: int, offset: int) -> bool:
    """Whether that offset lies well inside the piece."""
    margin = (outer.end - outer.start) // 5
    first = outer.start + margin if outer.start > 0 else 0
    last = outer.end - margin if outer.end < length else length
    return first <= offset <= last


def _as_it_really_is(selection: tuple[int, int], caret: int, pieces: list[Piece]) -> tuple[int, int]:
    """Chromium tells a selection one character too early for each emoji before it. Its caret, at one end, is right."""
    if caret < 0 or caret in selection or not pieces or pieces[0].counts_utf16:
        return selection

    def corrected(edge: int) -> int:
        before = "".join(piece.text[: piece.index_of(edge)] for piece in pieces)
        return edge + units_in(before) - len(before)

    start, end = map(corrected, selection)
    unread = max(caret - end, 0) if pieces[0].start else 0  # emoji before the text that was read
    return (start + unread, end + unread) if caret in (start, end + unread) else selection


def _trimmed(piece: Piece, start: int, end: int, reach: int) -> Piece:
    """The selection, and half of the reach on each side. What one side does not need, the other gets."""

    def size(text: str) -> int:
        return len(text) + (_OBJECT_CHARACTERS - 1) * text.count(OBJECT)

    def fitting(text: str, room: int) -> int:
        """How many of its first characters fit."""
        return bisect_left(range(1, len(text) + 1), room + 1, key=lambda count: size(text[:count]))

    before, selected, after = piece.text[:start], piece.text[start:end], piece.text[end:]
    first = start - fitting(before[::-1], max(reach // 2, reach - size(after)))
    if size(selected) > LONGEST_SELECTION:
        return piece.part(first, start + fitting(selected, LONGEST_SELECTION))
    # An OBJECT at the caret is always read, since the caret may be inside it.
    return piece.part(first, end + max(fitting(after, max(reach // 2, reach - size(before))), 1))


def _split(piece: Piece) -> list[Piece]:
    """Each OBJECT becomes a piece of its own."""
    if OBJECT not in piece.text:
        return [piece]
    places = [at for at, character in enumerate(piece.text) if character == OBJECT]
    cuts = sorted({0, len(piece.text), *places, *(at + 1 for at in places)})
    return [piece.part(start, end) for start, end in zip(cuts, cuts[1:], strict=False)]


def _with_single_breaks(pieces: Sequence[Piece]) -> tuple[Piece, ...]:
    """One between two paragraphs, and none at the ends. That which an empty paragraph holds is not counted."""
    kept: list[Piece] = []
    for piece, following in zip(pieces, [*pieces[1:], None], strict=True):
        if piece == BREAK and (not kept or kept[-1] == BREAK):
            continue
        is_last_of_paragraph = piece != BREAK and following == BREAK
        kept.append(replace(piece, text=piece.text.removesuffix("\n")) if is_last_of_paragraph else piece)
    return tuple(kept[:-1] if kept[-1:] == [BREAK] else kept)
