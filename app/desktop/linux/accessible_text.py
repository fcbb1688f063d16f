"""Reads a stretch of text through AT-SPI, however the program has it divided.

A plain field has it all in one node. A web page's editor has a placeholder character for each paragraph or link, whose
own node holds the text. Writer has a node for each paragraph that shows, side by side.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from app.desktop.linux.accessibility_bus import Node
from app.desktop.linux.accessible_tree import AccessibleTree
from app.desktop.linux.atspi import Role

PLACEHOLDER = "\ufffc"
_PLACEHOLDER_WEIGHT = 130  # the characters that one is taken to stand for
_DEEPEST = 5
_INLINE = {Role.LINK, Role.IMAGE}


@dataclass(frozen=True)
class Piece:
    """A run of one node's text. With no node, it is the line break between two paragraphs."""

    text: str
    node: Node | None = None
    start: int = 0  # in the node's own units
    counts_utf16: bool = False  # Qt and Writer do; the others count characters

    @property
    def end(self) -> int:
        return self.offset_of(len(self.text))

    def offset_of(self, index: int) -> int:
        return self.start + (_utf16_length(self.text[:index]) if self.counts_utf16 else index)

    def index_of(self, offset: int) -> int:
        units = min(max(offset - self.start, 0), self.end - self.start)
        if not self.counts_utf16:
            return units
        return len(self.text.encode("utf-16-le")[: 2 * units].decode("utf-16-le", "ignore"))

    def emoji_before(self, offset: int) -> int:
        """And other characters that take two UTF-16 units."""
        return sum(character > "\uffff" for character in self.text[: self.index_of(offset)])

    def part(self, start: int, end: int) -> "Piece":
        return replace(self, text=self.text[start:end], start=self.offset_of(start))


BREAK = Piece("\n")


@dataclass(frozen=True)
class Stretch:
    pieces: tuple[Piece, ...]
    is_cut_before: bool = False
    is_cut_after: bool = False
    outer: Piece = BREAK  # all of it as the outermost node has it, with placeholders

    def holds_well(self, offset: int) -> bool:
        """Whether a screenful around that offset of the outermost node is in it, roughly."""
        margin = (self.outer.end - self.outer.start) // 5
        first, last = self.outer.start + margin * self.is_cut_before, self.outer.end - margin * self.is_cut_after
        return first <= offset <= last

    @property
    def text(self) -> str:
        return "".join(piece.text for piece in self.pieces)

    @property
    def nodes(self) -> list[Node]:
        return list(dict.fromkeys(piece.node for piece in self.pieces if piece.node))

    def pieces_of(self, node: Node) -> list[Piece]:
        return [piece for piece in self.pieces if piece.node == node]

    def index_of(self, node: Node, offset: int) -> int | None:
        done = 0
        for piece in self.pieces:
            if piece.node == node and piece.start <= offset <= piece.end:
                return done + piece.index_of(offset)
            done += len(piece.text)
        return None

    def place_of(self, index: int, *, is_start: bool) -> tuple[Node, int]:
        """Between two pieces, the start of a selection lies in the later one."""
        places, done = [], 0
        for piece in self.pieces:
            if piece.node and done <= index <= done + len(piece.text):
                places.append((piece.node, piece.offset_of(index - done)))
            done += len(piece.text)
        return places[-1 if is_start else 0]


class TextReader:
    def __init__(self, tree: AccessibleTree) -> None:
        self._tree = tree

    def around(self, node: Node, start: int, end: int, reach: int) -> Stretch:
        """What lies between those offsets, and about `reach` characters more. Of a vast range, only its beginning."""
        (length,) = self._tree.properties([node], "Text.CharacterCount")
        end = min(end, start + reach) if end - start > reach else end + reach
        (piece,) = self._texts([(node, max(start - reach, 0), min(end, length or 0))])
        piece = _trimmed(piece, piece.index_of(start), piece.index_of(max(end - reach, start)), reach)
        return Stretch(self._expanded([piece], reach), piece.start > 0, piece.end < (length or 0), piece)

    def paragraphs(self, nodes: Sequence[Node], longest: int) -> Stretch:
        lengths = self._tree.properties(nodes, "Text.CharacterCount")
        texts = self._texts([(node, 0, min(size or 0, longest)) for node, size in zip(nodes, lengths, strict=True)])
        return Stretch(tuple(piece for text in texts for piece in (BREAK, text))[1:])

    def embedded(self, places: Sequence[tuple[Node, int]]) -> list[Node | None]:
        """What the placeholders at those offsets stand for."""
        ask = self._tree.ask
        numbers = ask([node.call("Hypertext.GetLinkIndex", "i", offset) for node, offset in places])
        known = {place: number for place, number in zip(places, numbers, strict=True) if (number or 0) >= 0}
        links = ask([node.call("Hypertext.GetLink", "i", number or 0) for (node, _), number in known.items()])
        linked = {place: Node(*link) for place, link in zip(known, links, strict=True) if link and link[0]}
        objects = ask([link.call("Hyperlink.GetObject", "i", 0) for link in linked.values()])
        found = {place: Node(*each) for place, each in zip(linked, objects, strict=True) if each and each[0]}
        return [found.get(place) for place in places]

    def _texts(self, ranges: Sequence[tuple[Node, int, int]]) -> list[Piece]:
        texts = self._tree.ask([node.call("Text.GetText", "ii", start, end) for node, start, end in ranges])
        return [
            Piece(text or "", node, start, len(text or "") != end - start == _utf16_length(text or ""))
            for (node, start, end), text in zip(ranges, texts, strict=True)
        ]

    def _expanded(self, pieces: list[Piece], reach: int) -> tuple[Piece, ...]:
        """With the text of each embedded node in place of its placeholder."""
        for _ in range(_DEEPEST):
            pieces = [part for piece in pieces for part in _split(piece)]
            holders = [(piece.node, piece.start) for piece in pieces if piece.node and piece.text == PLACEHOLDER]
            inner = self._inner(holders, reach) if holders else {}
            if not inner:
                break
            pieces = [new for piece in pieces for new in inner.get((piece.node, piece.start), [piece])]
        return _with_single_breaks(pieces)

    def _inner(self, holders: Sequence[tuple[Node, int]], reach: int) -> dict[tuple[Node | None, int], list[Piece]]:
        """An image has no text, and stays one character."""
        nodes = {place: node for place, node in zip(holders, self.embedded(holders), strict=True) if node}
        lengths = self._tree.properties(list(nodes.values()), "Text.CharacterCount")
        roles = self._tree.ask([node.call("Accessible.GetRole") for node in nodes.values()])
        ranges = [
            (node, 0, min(length or 0, 2 * reach + 1000)) for node, length in zip(nodes.values(), lengths, strict=True)
        ]
        return {
            place: [piece] if role in _INLINE else [BREAK, piece, BREAK]
            for place, piece, role in zip(nodes, self._texts(ranges), roles, strict=True)
            if piece.text or role not in _INLINE
        }


def _trimmed(piece: Piece, start: int, end: int, reach: int) -> Piece:
    """Half of the reach on each side. What one side does not need, the other gets."""

    def weight(text: str) -> int:
        return len(text) + (_PLACEHOLDER_WEIGHT - 1) * text.count(PLACEHOLDER)

    def fitting(text: str, room: int) -> int:
        if PLACEHOLDER not in text:
            return min(len(text), room)
        return next((count for count in range(len(text)) if (room := room - weight(text[count])) < 0), len(text))

    before, after = piece.text[:start], piece.text[end:]
    first = start - fitting(before[::-1], max(reach // 2, reach - weight(after)))
    if weight(piece.text[start:end]) > reach:
        return piece.part(first, start + fitting(piece.text[start:], reach))
    return piece.part(first, end + fitting(after, max(reach // 2, reach - weight(before))))


def _split(piece: Piece) -> list[Piece]:
    """Each placeholder becomes a piece of its own."""
    places = [at for at, character in enumerate(piece.text) if character == PLACEHOLDER]
    cuts = sorted({0, len(piece.text), *places, *(at + 1 for at in places)})
    return [piece.part(start, end) for start, end in zip(cuts, cuts[1:], strict=False)] or [piece]


def _with_single_breaks(pieces: Sequence[Piece]) -> tuple[Piece, ...]:
    """One between two paragraphs, and none at the ends. That which an empty paragraph holds is not counted."""
    kept: list[Piece] = []
    for piece, following in zip(pieces, [*pieces[1:], None], strict=True):
        if piece == BREAK and (not kept or kept[-1] == BREAK):
            continue
        is_last_of_paragraph = piece != BREAK and following == BREAK
        kept.append(replace(piece, text=piece.text.removesuffix("\n")) if is_last_of_paragraph else piece)
    return tuple(kept[:-1] if kept[-1] == BREAK else kept)


def _utf16_length(text: str) -> int:
    return len(text.encode("utf-16-le")) // 2
