"""Reads LibreOffice's text, which has a node for each paragraph and table that shows, side by side."""

import re
from collections.abc import Sequence
from dataclasses import replace

from app.desktop.linux.accessibility_bus import Node
from app.desktop.linux.accessible_tree import AccessibleTree, Memo
from app.desktop.linux.atspi import FLOWS_FROM, FLOWS_TO, PARAGRAPHS, WINDOW_COORDINATES, Role
from app.desktop.linux.focused_control import FocusedControl
from app.desktop.linux.stretch import BREAK, UNREADABLE, Piece, Stretch
from engine.editing.field import OBJECT, Span

_IN_THE_FLOW = {*PARAGRAPHS, Role.TABLE}
_AROUND_THE_FLOW = {Role.HEADER, Role.FOOTER, Role.FOOTNOTE, Role.PAGE, Role.SCROLL_BAR}
_MARK = re.compile(r"\d{1,3}|[ivx]{1,6}")  # of a footnote, or of an endnote
_END_OF_A_MARK = re.compile(r"(?<=\S)(\d|[ivx])(?!\w)")
# A mark follows a word or its punctuation. A line may wrap after other signs, and other scripts have runs of their own.
_BEFORE_A_MARK = re.compile(r"[0-9A-Za-z\u00c0-\u052f.,;:!?)\]\"'”’»]")


class ParagraphText:
    def __init__(self, tree: AccessibleTree) -> None:
        self._tree = tree
        self._roles: Memo[Node, int | None] = Memo(
            lambda nodes: tree.ask([node.call("Accessible.GetRole") for node in nodes])
        )
        self._marks: Memo[Piece, list[Span]] = Memo(lambda pieces: [self._ask_marks(piece) for piece in pieces])

    def read(self, control: FocusedControl) -> Stretch | None:
        """The paragraphs beside the focused one: those of the document, of a table's cell, or of a text box."""
        parent = control.parent if control.role in PARAGRAPHS else control.node
        if not parent:
            return None
        (children,) = self._tree.few_children([parent])
        roles = dict(zip(children, self._roles.get(children), strict=True))
        paragraphs = [node for node in children if roles[node] in PARAGRAPHS]
        if not paragraphs:
            return None
        pieces_by_node = self._pieces(paragraphs)
        flow = [node for node in children if roles[node] in _IN_THE_FLOW]
        pieces = [piece for node in flow for piece in (BREAK, *pieces_by_node.get(node, [UNREADABLE]))]
        stretch = Stretch(tuple(pieces[1:]))
        is_document = bool(control.document and control.document.node == parent)
        earlier, later = self._unseen_neighbours(flow) if is_document else (None, None)
        selected = self._selected(parent, children, paragraphs) if is_document else self._with_selection(paragraphs)
        floating = [node for node in children if roles[node] not in _IN_THE_FLOW | _AROUND_THE_FLOW]
        return replace(
            stretch,
            selection=self._selection(stretch, selected) or self._caret(stretch, control.node, paragraphs),
            is_cut_before=bool(earlier),
            is_cut_after=bool(later),
            is_selection_cut=self._goes_on(selected, flow[0], earlier) or self._goes_on(selected, flow[-1], later),
            start=None if earlier else 0,
            anchors=tuple(map(stretch.span_of, self._beside(floating, paragraphs))),
        )

    def _pieces(self, paragraphs: Sequence[Node]) -> dict[Node, list[Piece]]:
        calls = [
            call
            for node in paragraphs
            for call in (node.call("Text.GetText", "ii", 0, -1), node.call("Hypertext.GetNLinks"))
        ]
        answers = self._tree.ask(calls)
        wholes = [Piece(text or "", node, 0, True) for node, text in zip(paragraphs, answers[::2], strict=True)]
        return {
            node: _divided(whole, marks, self._links(whole, node, link_count or 0))
            for node, whole, marks, link_count in zip(
                paragraphs, wholes, self._marks.get(wholes), answers[1::2], strict=True
            )
        }

    def _links(self, whole: Piece, node: Node, count: int) -> dict[Span, Node]:
        answers = self._tree.ask([node.call("Hypertext.GetLink", "i", number) for number in range(count)])
        links = [Node(*answer) for answer in answers if answer and answer[0]]
        starts, ends = (self._tree.properties(links, f"Hyperlink.{edge}Index") for edge in ("Start", "End"))
        return {
            Span(whole.index_of(start), whole.index_of(end)): link
            for link, start, end in zip(links, starts, ends, strict=True)
            if start is not None and end is not None
        }

    def _ask_marks(self, whole: Piece) -> list[Span]:
        """A footnote's mark reads as plain digits. Only that it is a run of its own, formatted as the last, tells."""
        assert whole.node

        def runs_at(indexes: Sequence[int]) -> list[tuple[object, Span]]:
            offsets = map(whole.offset_of, indexes)
            answers = self._tree.ask([node.call("Text.GetAttributeRun", "ib", offset, False) for offset in offsets])
            runs = (answer or (None, 0, 0) for answer in answers)
            return [(style, Span(whole.index_of(start), whole.index_of(end))) for style, start, end in runs]

        node, text = whole.node, whole.text
        runs = [
            (style, span)
            for style, span in runs_at([found.start() for found in _END_OF_A_MARK.finditer(text)])
            if span.start > 0 and _MARK.fullmatch(text, *span) and _BEFORE_A_MARK.match(text, span.start - 1)
        ]
        earlier = runs_at([span.start - 1 for _, span in runs])
        return [span for (style, span), (last, _) in zip(runs, earlier, strict=True) if style == last]

    def _unseen_neighbours(self, flow: Sequence[Node]) -> tuple[Node | None, Node | None]:
        """The paragraphs before and after those that show. A table does not tell, and stands in for its neighbour."""
        neighbours = []
        edges = flow[0], flow[-1]
        relations = self._tree.ask([node.call("Accessible.GetRelationSet") for node in edges])
        for node, role, own, way in zip(edges, self._roles.get(edges), relations, (FLOWS_FROM, FLOWS_TO), strict=True):
            targets = [Node(*target) for kind, targets in own or () if kind == way for target in targets]
            neighbours.append(node if role == Role.TABLE else next(iter(targets), None))
        return neighbours[0], neighbours[1]

    def _selected(self, parent: Node, children: Sequence[Node], paragraphs: Sequence[Node]) -> list[Node]:
        """The paragraphs that the selection touches, if only with their line break. Only a document tells that."""
        if not self._tree.properties([parent], "Selection.NSelectedChildren")[0]:
            return []
        answers = self._tree.ask([parent.call("Selection.IsChildSelected", "i", at) for at in range(len(children))])
        return [node for node, answer in zip(children, answers, strict=True) if answer and node in paragraphs]

    def _with_selection(self, paragraphs: Sequence[Node]) -> list[Node]:
        counts = self._tree.ask([node.call("Text.GetNSelections") for node in paragraphs])
        return [node for node, count in zip(paragraphs, counts, strict=True) if count]

    def _selection(self, stretch: Stretch, selected: Sequence[Node]) -> Span | None:
        if not selected:
            return None
        first, last = selected[0], selected[-1]
        in_first, in_last = self._range(stretch, first), self._range(stretch, last)
        if first == last:
            return in_first
        start = in_first.start if in_first else stretch.span_of(first).end
        return Span(start, in_last.end if in_last else stretch.span_of(last).start)

    def _range(self, stretch: Stretch, node: Node) -> Span | None:
        if not self._tree.ask([node.call("Text.GetNSelections")])[0]:
            return None
        (offsets,) = self._tree.ask([node.call("Text.GetSelection", "i", 0)])
        start, end = (stretch.index_of(node, offset) for offset in sorted(offsets or (-1, -1)))
        return None if start is None or end is None or start == end else Span(start, end)

    def _caret(self, stretch: Stretch, focused: Node, paragraphs: Sequence[Node]) -> Span | None:
        """A caret that was set from outside leaves the focus behind in its old paragraph."""
        for nodes in ([focused], paragraphs):
            for node, offset in zip(nodes, self._tree.properties(nodes, "Text.CaretOffset"), strict=True):
                if offset is not None and (index := stretch.index_of(node, offset)) is not None:
                    return Span(index, index)
        return None

    def _goes_on(self, selected: Sequence[Node], edge: Node, neighbour: Node | None) -> bool:
        """Whether the selection may go on beyond that edge of what shows."""
        if not selected or not neighbour:
            return False
        if neighbour == edge:
            return True
        count, length = self._tree.ask([neighbour.call("Text.GetNSelections"), neighbour.get("Text.CharacterCount")])
        is_empty = not length or not length[1]  # then it cannot tell
        return edge in selected and bool(count or is_empty)

    def _beside(self, floating: Sequence[Node], paragraphs: Sequence[Node]) -> list[Node]:
        """Where a picture or a frame is anchored is not told. It is mostly in the paragraph nearest to its top."""
        if not floating:
            return []
        areas = dict(zip(paragraphs, self._tree.areas(paragraphs, WINDOW_COORDINATES), strict=True))
        tops = [area.y for area in self._tree.areas(floating, WINDOW_COORDINATES) if area]
        spans = {node: Span(area.y, area.y + area.height - 1) for node, area in areas.items() if area}
        nearest = [min(spans, key=lambda node: spans[node].distance_to(Span(top, top))) for top in tops if spans]
        return list(dict.fromkeys(nearest))


def _divided(whole: Piece, marks: Sequence[Span], links: dict[Span, Node]) -> list[Piece]:
    """A paragraph in pieces, with an OBJECT for each mark."""
    cuts = sorted({0, len(whole.text), *(edge for span in (*marks, *links) for edge in span)})
    pieces = []
    for start, end in zip(cuts, cuts[1:], strict=False):
        link = next((link for span, link in links.items() if span.start <= start and end <= span.end), None)
        piece = replace(whole.part(start, end), link=link)
        if Span(start, end) in marks:
            piece = replace(piece, text=OBJECT, hidden_units=end - start - 1)
        pieces.append(piece)
    return pieces or [whole]
