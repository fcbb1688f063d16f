"""Finds what an edit is aimed at."""

import re
from typing import assert_never

from engine.actions.kinds import Target, That, Unit, Units, Words
from engine.editing.field import FieldText, Span, as_before_autocorrect
from engine.editing.sentences import sentence_spans
from engine.editing.words import places_of
from engine.errors import DemivoxError

_WORD = re.compile(r"\w+(?:['’.,@-]\w+)*")
_CHARACTER = re.compile(r"(?s).(?:[\u0300-\u036f\ufe0f\U0001f3fb-\U0001f3ff]|\u200d.)*")
_PARAGRAPH = re.compile(r"[^\n]*\S[^\n]*")


def find(target: Target, field: FieldText, latest: str = "") -> list[Span]:
    """Every place that it can mean, the nearest first. `latest` is the text that was typed last.

    Raises DemivoxError if there is none.
    """
    match target:
        case Words():
            spans = _between(target, field) if target.through else _places(target.first, field)
            return sorted(spans, key=lambda span: (span != field.selection, span.distance_to(field.selection)))
        case That():
            return [_that(field, latest)]
        case Units(which="start of" | "rest of"):
            return [_part_of_unit(target, field)]
        case Units():
            return [_units(target, field)]
        case _:
            assert_never(target)


def _places(words: str, field: FieldText) -> list[Span]:
    if spans := places_of(words, field.text):
        return spans
    raise DemivoxError(f"“{words}” is not in the text near the cursor")


def _between(target: Words, field: FieldText) -> list[Span]:
    """From each place of the first words to the next of the last, with no other place of the first between."""
    starts = _places(target.first, field)
    spans: dict[int, Span] = {}
    for last in _places(target.through, field):
        if earlier := [first for first in starts if first.end <= last.start]:
            spans.setdefault(earlier[-1].start, Span(earlier[-1].start, last.end))
    if not spans:
        raise DemivoxError(f"“{target.through}” does not come after “{target.first}”")
    return list(spans.values())


def _that(field: FieldText, latest: str) -> Span:
    if field.selected:
        return field.selection
    caret = field.selection.start
    if latest.strip() and was_typed_last(latest, field):
        return Span(caret - len(latest.lstrip(" ")), caret)
    return _units(Units("this", "word"), field)


def was_typed_last(text: str, field: FieldText) -> bool:
    return as_before_autocorrect(field.before[-len(text) :].lower()) == as_before_autocorrect(text.lower())


def _part_of_unit(target: Units, field: FieldText) -> Span:
    whole = _units(Units("this", target.unit), field)
    if target.which == "start of":
        part = Span(whole.start, field.selection.end)
    else:
        part = Span(field.selection.start, whole.end)
    if part.start >= part.end:
        raise DemivoxError(f"the cursor is already at that end of the {target.unit}")
    return part


def _units(target: Units, field: FieldText) -> Span:
    spans, (start, end) = _spans_of(target.unit, field), field.selection
    # Within a line or a sentence, the previous one is another. A word that the caret touches is itself the previous.
    is_small = target.unit in ("character", "word")
    here = next((span for span in spans if span.start <= start < span.end), None)
    here = here or next((span for span in reversed(spans) if span.end <= start), None)
    if not is_small and here and "\n" in field.text[here.end : start]:
        here = None
    if target.which == "this":
        chosen = [span for span in spans if here and span.start >= here.start][: target.count]
    elif target.which == "next":
        chosen = [span for span in spans if span.start >= end and (is_small or span != here)][: target.count]
    else:
        has_just_ended = target.unit == "sentence" and here is not None and here.end <= start
        earlier = [span for span in spans if span.end <= start and (is_small or has_just_ended or span != here)]
        chosen = earlier[-target.count :]
    if not chosen:
        raise DemivoxError(f"there is no {target.which} {target.unit} here".replace("no this", "no"))
    span = Span(chosen[0].start, chosen[-1].end)
    if not field.holds_all_of(span):
        raise DemivoxError("that reaches further than can be read at once")
    return span


def _spans_of(unit: Unit, field: FieldText) -> list[Span]:
    if unit == "line":
        starts = sorted({0, *field.wraps, *(found.end() for found in re.finditer("\n", field.text))})
        ends = [*starts[1:], len(field.text)]
        return [Span(a, a + len(field.text[a:b].removesuffix("\n"))) for a, b in zip(starts, ends, strict=True)]
    if unit == "document":
        return [Span(0, len(field.text))] if field.text else []
    if unit == "sentence":
        return sentence_spans(field.text)
    pattern = {"character": _CHARACTER, "word": _WORD, "paragraph": _PARAGRAPH}[unit]
    return [Span(*found.span()) for found in pattern.finditer(field.text) if found[0]]
