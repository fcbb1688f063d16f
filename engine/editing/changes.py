"""What each verb does to the place that it is aimed at."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from os.path import commonprefix
from typing import assert_never

from engine.actions.kinds import Edit
from engine.dictation.forms import FORMS, in_form
from engine.dictation.prose import as_prose
from engine.editing.field import OBJECT, FieldKind, FieldText, Span
from engine.errors import DemivoxError

_LETTERS = re.compile(r"(?:[^\W\d_][\u0300-\u036f]*)+")
SHORTCUTS = {"copy": "c", "cut": "x", "bold": "b", "italic": "i", "underline": "u"}
CASES: dict[str, Callable[[str], str]] = {
    "capitalize": lambda text: re.sub(r"(?<![\w'’])\w", lambda first: first[0].upper(), text),
    "upper case": str.upper,
    "lower case": str.lower,
}


@dataclass(frozen=True)
class Change:
    """Select the span, and then type the text or press the shortcut, if there is one."""

    span: Span
    text: str | None = None  # empty deletes
    shortcut: str = ""  # a letter, to press with Ctrl or Command

    @property
    def alters(self) -> bool:
        return self.text is not None or self.shortcut not in ("", SHORTCUTS["copy"])

    @property
    def new_text(self) -> str | None:
        """What stands in the span's place afterwards, if that is something else."""
        return "" if self.shortcut == SHORTCUTS["cut"] else self.text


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
        case "copy" | "cut" | "bold" | "italic" | "underline":
            return Change(span, shortcut=SHORTCUTS[edit.verb])
        case "delete":
            return Change(_with_its_space(span, field), "")
        case "capitalize" | "upper case" | "lower case":
            return _differing(span, CASES[edit.verb](old), field)
        case "format":
            return _retyped(span, in_form(old, edit.text) if edit.text in FORMS else old, field)
        case "spell":
            return _retyped(span, edit.text.capitalize() if old[:1].isupper() else edit.text, field)
        case "replace":
            return Change(span, _on_one_line(as_prose(edit.text, field.selecting(span), edit.names)))
        case "insert before":
            return _inserted(edit, field, span.start)
        case "insert after":
            return _inserted(edit, field, span.end)
        case _:
            assert_never(edit.verb)


def _with_its_space(span: Span, field: FieldText) -> Span:
    """So that no two spaces are left, no space before a comma, and no empty line."""
    before, after = field.text[: span.start], field.text[span.end :]
    if not field.holds_all_of(span):
        return span
    if span.end - span.start == 1 and not (before[-1:] in " \n" and after[:1] in " \n"):
        return span  # a character
    if before[-1:] in ("", "\n") and after[:1] in ("", "\n"):
        breaks_before, breaks_after = len(before) - len(before.rstrip("\n")), len(after) - len(after.lstrip("\n"))
        if after:
            return Span(span.start, span.end + (min(breaks_before, breaks_after) if before else breaks_after))
        return Span(span.start - breaks_before, span.end)
    if after.startswith(" ") and re.search(r"(^|[\s(“\[])\Z", before):
        return Span(span.start, span.end + 1)
    if re.search(r"\S \Z", before) and re.match(r"[,.;:!?)”\]\n]|\Z", after):
        return Span(span.start - 1, span.end)
    return span


def word_by_word(change: Change, field: FieldText) -> list[Change]:
    """A change of case as changes of letters alone, the last first.

    All between the words stays as it is, each word keeps its formatting, and no key sets off a program's autocorrect.
    """
    changes = []
    old_words = _LETTERS.finditer(field.text, *change.span)
    for old, new in zip(old_words, _LETTERS.findall(change.text or ""), strict=False):
        head = len(commonprefix([old[0], new]))
        tail = len(commonprefix([old[0][head:][::-1], new[head:][::-1]]))
        start, end, letters = old.start() + head, old.end() - tail, new[head : len(new) - tail]
        if letters and any(link.start == start for link in field.links):  # what is typed at its edge is no part of it
            changes += [Change(Span(start, start + 1), ""), Change(Span(start + 1, end), letters)]
        elif letters:
            changes.append(Change(Span(start, end), letters))
    return changes[::-1]


def _retyped(span: Span, new: str, field: FieldText) -> Change:
    if OBJECT in field.text_of(span):
        raise DemivoxError("that would destroy a table, a picture or a note")
    return _differing(span, _on_one_line(new), field)


def _differing(span: Span, new: str, field: FieldText) -> Change:
    if not field.holds_all_of(span):
        raise DemivoxError("that reaches further than can be read at once")
    if new == field.text[span.start : span.end]:
        raise DemivoxError("it is written that way already")
    return Change(span, new)


def _inserted(edit: Edit, field: FieldText, place: int) -> Change:
    caret = Span(place, place)
    # The engine ends whatever it hears as a sentence.
    is_inside = field.kind in (FieldKind.PROSE, FieldKind.UNKNOWN) and not re.search(
        r"(^|[.!?]\s*|\n)\Z", field.text[:place]
    )
    text = edit.text.removesuffix(".") if is_inside else edit.text
    return Change(caret, _on_one_line(as_prose(text, field.selecting(caret), edit.names)))


def _on_one_line(text: str) -> str:
    if "\n" in text or "\t" in text:
        raise DemivoxError("that can be done to only one line at a time")
    return text
