"""A stretch of a field's text, with the node and the offset that each of its characters has in AT-SPI."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from app.desktop.linux.accessibility_bus import Node
from app.desktop.utf16 import index_at, units_in
from engine.editing.field import OBJECT, Span

_FIREFOX_PADDING = re.compile("(?<=[\U00010000-\U0010ffff])\ufeff")


@dataclass(frozen=True)
class Piece:
    """A run of one node's text. With no node, it is the line break between two paragraphs, or a table."""

    text: str
    node: Node | None = None
    start: int = 0  # in the node's own units
    counts_utf16: bool = False  # Qt, Writer and Firefox do; the others count characters
    link: Node | None = None  # that it is part of
    hidden_units: int = 0  # how much longer it is in the node: footnote 12 is one OBJECT

    @classmethod
    def as_told(cls, text: str, node: Node, start: int = 0, end: int | None = None) -> "Piece":
        """From the program's answer for that range. Firefox puts U+FEFF after each emoji, for its second unit."""
        unpadded = _FIREFOX_PADDING.sub("", text)
        counts_utf16 = unpadded != text or (end is not None and len(text) != end - start == units_in(text))
        return cls(unpadded, node, start, counts_utf16)

    @property
    def end(self) -> int:
        return self.offset_of(len(self.text))

    def offset_of(self, index: int) -> int:
        units = units_in(self.text[:index]) if self.counts_utf16 else index
        return self.start + units + (self.hidden_units if index else 0)

    def index_of(self, offset: int) -> int:
        units = max(offset - self.start, 0)
        return index_at(self.text, units) if self.counts_utf16 else min(units, len(self.text))

    def part(self, start: int, end: int) -> "Piece":
        return replace(self, text=self.text[start:end], start=self.offset_of(start))


BREAK, UNREADABLE = Piece("\n"), Piece(OBJECT)


@dataclass(frozen=True)
class Stretch:
    pieces: tuple[Piece, ...]
    selection: Span | None = None  # None where the caret is not in it
    is_cut_before: bool = False
    is_cut_after: bool = False
    is_selection_cut: bool = False
    start: int | None = None  # as in `FieldText`
    anchors: tuple[Span, ...] = ()

    @property
    def text(self) -> str:
        """Qt ends a paragraph with U+2029, and a web editor's last space is a no-break one."""
        return "".join(piece.text for piece in self.pieces).replace("\u2029", "\n").replace("\xa0", " ")

    @property
    def links(self) -> tuple[Span, ...]:
        spans: dict[Node, Span] = {}
        for index, piece in self.placed():
            if piece.link:
                first = spans[piece.link].start if piece.link in spans else index
                spans[piece.link] = Span(first, index + len(piece.text))
        return tuple(spans.values())

    def placed(self) -> Iterator[tuple[int, Piece]]:
        """Each piece, with its index in `text`."""
        index = 0
        for piece in self.pieces:
            yield index, piece
            index += len(piece.text)

    def index_of(self, node: Node, offset: int) -> int | None:
        for index, piece in self.placed():
            if piece.node == node and piece.start <= offset <= piece.end:
                return index + piece.index_of(offset)
        return None

    def span_of(self, node: Node) -> Span:
        """All that it holds of one of its nodes."""
        own = [Span(index, index + len(piece.text)) for index, piece in self.placed() if piece.node == node]
        return Span(own[0].start, own[-1].end)

    def place_of(self, index: int, *, is_start: bool) -> tuple[Node, int] | None:
        """Between two pieces, the start of a selection lies in the later one. None beside a table."""
        places = [
            (piece.node, piece.offset_of(index - first))
            for first, piece in self.placed()
            if piece.node and first <= index <= first + len(piece.text)
        ]
        if not places:
            return None
        return places[-1] if is_start else places[0]
