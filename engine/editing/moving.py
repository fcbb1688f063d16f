"""Puts text that was cut, or is being moved, in another place: words among words, and whole lines between lines."""

import re
from typing import NamedTuple

from engine.dictation.capitals import keeps_its_capital, with_first_letter
from engine.editing.change import Change
from engine.editing.field import FieldText, Span
from engine.editing.seam import breaks_between, tidy
from engine.editing.sentences import begins_a_sentence, sentence_spans
from engine.errors import DemivoxError


class Piece(NamedTuple):
    text: str
    gap: str  # the line breaks that part it from its neighbours; empty unless it is whole lines
    has_capital_by_place: bool  # only because it began a sentence

    @classmethod
    def at(cls, span: Span, field: FieldText) -> "Piece":
        text, before, after = field.text_of(span), field.text[: span.start], field.text[span.end :]
        if before[-1:] in ("", "\n") and after[:1] in ("", "\n") and "\n" in field.text:
            gaps = ["\n" * count for count in breaks_between(before, after) if count]
            return cls(text, min(gaps, default="\n")[:2], False)
        return cls(text, "", begins_a_sentence(before) and not keeps_its_capital(text, field.text, ()))


def whole(span: Span, field: FieldText) -> Span:
    """With the stop of a sentence that it is all of, and the indentation of a line."""
    for sentence in sentence_spans(field.text):
        if sentence.start <= span.end <= sentence.end and not re.search(r"\w", field.text[span.end : sentence.end]):
            span = Span(span.start, sentence.end) if begins_a_sentence(field.text[: span.start]) else span
    indent = re.search(r"(?:\A|\n)([ \t]*)\Z", field.text[: span.start])
    return Span(indent.start(1), span.end) if indent and field.text[span.end : span.end + 1] in ("", "\n") else span


def placed(piece: Piece, field: FieldText, place: Span) -> Change:
    """Whole lines go in before the line if the place is at its start, and else after it."""
    if place.length and piece.gap:
        return Change(place, piece.text)
    if piece.gap:
        start = field.text.rfind("\n", 0, place.start) + 1
        end = place.start + len(field.text[place.start :].partition("\n")[0])
        if start == end:
            return Change(place, piece.text)
        if place.start == start:
            return Change(place, piece.text + piece.gap)
        return Change(Span(end, end), piece.gap + piece.text)
    text = piece.text
    if begins_a_sentence(field.text[: place.start]):
        text = with_first_letter(text, is_capital=True) if not field.is_code else text
    elif piece.has_capital_by_place:
        text = with_first_letter(text, is_capital=False)
    return tidy(field, place, text)


def beside(source: Span, other: Span, field: FieldText, *, is_after: bool) -> int:
    """Where a piece goes that is moved before or after other words. A sentence goes between sentences."""
    piece = Piece.at(source, field)
    place = other.end if is_after else other.start
    if piece.gap:
        line_start = field.text.rfind("\n", 0, place) + 1
        place = place + len(field.text[place:].partition("\n")[0]) if is_after else line_start
    elif begins_a_sentence(field.text[: source.start]) and re.search(r"[.!?][”\"')]*\Z", piece.text):
        holding = [each for each in sentence_spans(field.text) if each.start <= place <= each.end]
        place = (holding[0].end if is_after else holding[-1].start) if holding else place
    if source.start <= place <= source.end:
        raise DemivoxError("it is there already")
    return place


def neighbour(source: Span, field: FieldText, *, is_after: bool) -> Span:
    """The next or previous line, sentence or word, whichever the span itself is."""
    piece = Piece.at(source, field)
    if piece.gap:
        spans = [Span(*found.span()) for found in re.finditer(r"[^\n]+", field.text)]
    elif re.search(r"[.!?][”\"')]*\Z", piece.text):
        spans = sentence_spans(field.text)
    else:
        spans = [Span(*found.span()) for found in re.finditer(r"\w+(?:['’-]\w+)*", field.text)]
    others = (
        [each for each in spans if each.start >= source.end]
        if is_after
        else [each for each in spans if each.end <= source.start][::-1]
    )
    if not others or not field.holds_all_of(others[0]):
        raise DemivoxError(f"nothing that shows comes {'after' if is_after else 'before'} it")
    return others[0]
