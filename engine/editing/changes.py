"""What each verb does to the place that it is aimed at."""

import re
from collections.abc import Callable, Collection
from typing import assert_never

from engine.actions.kinds import Edit, Units
from engine.dictation.forms import FORMS, identifiers_in, in_form
from engine.dictation.prose import as_prose
from engine.editing.change import SHORTCUTS, Change
from engine.editing.difference import difference, same_head_and_tail
from engine.editing.field import OBJECT, FieldText, Span
from engine.editing.seam import tidy
from engine.errors import DemivoxError

_LETTERS = re.compile(r"(?:[^\W\d_][\u0300-\u036f]*)+")
CASES: dict[str, Callable[[str], str]] = {
    "capitalize": lambda text: re.sub(r"(?<![\w'’])\w", lambda first: first[0].upper(), text),
    "upper case": str.upper,
    "lower case": str.lower,
}


def change_for(edit: Edit, field: FieldText, span: Span) -> Change:
    """Raises DemivoxError if it makes no sense there."""
    old = field.text[span.start : span.end]
    match edit.verb:
        case "select" | "correct":
            return Change(span)
        case "go before":
            return Change(Span(span.start, span.start))
        case "go after":
            return Change(Span(span.end, span.end))
        case "bold" | "italic" | "underline" if field.is_plain:
            raise DemivoxError(f"this field has only plain text, so there is no {edit.verb} here")
        case "bold" | "italic" | "underline" if field.lacks_format_keys:
            raise DemivoxError(f"Firefox may keep that key to itself. Select the words, and say “click {edit.verb}”")
        case "copy" | "cut" | "bold" | "italic" | "underline":
            return Change(span, shortcut=SHORTCUTS[edit.verb])
        case "delete":
            return _deleted(edit, field, span)
        case "capitalize" | "upper case" | "lower case":
            return _differing(span, CASES[edit.verb](old), field)
        case "format":
            return _formatted(span, edit.text, field)
        case "spell":
            return _retyped(span, edit.text.capitalize() if old[:1].isupper() else edit.text, field)
        case "replace":
            return dictated(edit.text, field.selecting(span), edit.names, is_english=edit.is_english)
        case "insert before" | "insert after":
            place = span.start if edit.verb == "insert before" else span.end
            return dictated(edit.text, field.selecting(Span(place, place)), edit.names, is_english=edit.is_english)
        case _:
            assert_never(edit.verb)


def dictated(text: str, field: FieldText, names: Collection[str], *, is_english: bool) -> Change:
    """In place of the selection."""
    return tidy(field, field.selection, as_prose(text, field, names, is_english=is_english), names)


def change_between(field: FieldText, wanted: FieldText) -> Change:
    """The least that gives the field the other's text and caret, where the two differ only around the caret."""
    found = difference(field, wanted)
    if not found:
        raise DemivoxError("the text has changed meanwhile, so nothing was done")
    caret, old_caret = wanted.selection.end, field.selection.end
    head = min(found.new.start, caret, old_caret + found.shift_before)
    start = head - found.shift_before
    end = max(caret - found.shift_after, old_caret)
    caret = end + found.shift_after
    later = (Change(Span(end, found.old.end), wanted.text[caret : found.new.end]),) if found.old.end > end else ()
    return Change(Span(start, end), wanted.text[head:caret], later=later)


def _deleted(edit: Edit, field: FieldText, span: Span) -> Change:
    """Characters go just as they are counted."""
    is_counted = isinstance(edit.target, Units) and edit.target.unit == "character"
    return Change(span, "") if is_counted or not field.text_of(span).strip(" ,.;:!?") else tidy(field, span, "")


def _formatted(span: Span, form: str, field: FieldText) -> Change:
    """Each identifier by itself, so that all between them stays."""
    if not field.holds_all_of(span):
        raise DemivoxError("that reaches further than can be read at once")
    changes = [
        Change(Span(span.start + found.start(), span.start + found.end()), in_form(found[0], form))
        for found in identifiers_in(field.text_of(span))
        if form in FORMS and in_form(found[0], form) != found[0]
    ]
    if not changes:
        raise DemivoxError("it is written that way already")
    return Change.of_all(changes)


def word_by_word(change: Change, field: FieldText) -> Change:
    """A change of case as changes of letters alone.

    All between the words stays as it is, each word keeps its formatting, and no key sets off a program's autocorrect.
    """
    changes = []
    old_words = _LETTERS.finditer(field.text, *change.span)
    for old, new in zip(old_words, _LETTERS.findall(change.text or ""), strict=False):
        head, tail = same_head_and_tail(old[0], new)
        start, end, letters = old.start() + head, old.end() - tail, new[head : len(new) - tail]
        if letters and any(start <= link.start < end or start < link.end <= end for link in field.links):
            # What is typed at a link's edge is no part of it. So the new letters go in among the old, which then go.
            inside, after = start + 1, end + len(letters)
            changes += [Change(Span(start, inside), ""), Change(Span(inside + len(letters), after), "")]
            changes.append(Change(Span(inside, inside), letters))
        elif letters:
            changes.append(Change(Span(start, end), letters))
    return Change.of_all(changes)


def _retyped(span: Span, new: str, field: FieldText) -> Change:
    if OBJECT in field.text_of(span):
        raise DemivoxError("that would destroy a table, a picture or a note")
    return _differing(span, new, field)


def _differing(span: Span, new: str, field: FieldText) -> Change:
    if not field.holds_all_of(span):
        raise DemivoxError("that reaches further than can be read at once")
    if new == field.text[span.start : span.end]:
        raise DemivoxError("it is written that way already")
    return Change(span, new)
