"""What each verb does to the place that it is aimed at."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import assert_never

from engine.actions.kinds import Edit
from engine.dictation.forms import FORMS, in_form
from engine.dictation.prose import as_prose
from engine.editing.field import FieldKind, FieldText, Span
from engine.errors import DemivoxError

SHORTCUTS = {"copy": "c", "cut": "x", "bold": "b", "italic": "i", "underline": "u"}
_CASES: dict[str, Callable[[str], str]] = {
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

    def caret_shift(self, old: Span) -> int:
        """From the end of the changed place back to where the caret was, so that writing can go on there."""
        if old.start >= self.span.end:
            return old.end - self.span.end
        length = self.span.end - self.span.start if self.new_text is None else len(self.new_text)
        return old.end - self.span.start - length if old.end <= self.span.start else 0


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
            return _retyped(span, _CASES[edit.verb](old), field)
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


def _retyped(span: Span, new: str, field: FieldText) -> Change:
    if not field.holds_all_of(span):
        raise DemivoxError("that reaches further than can be read at once")
    if new == field.text[span.start : span.end]:
        raise DemivoxError("it is written that way already")
    return Change(span, _on_one_line(new))


def _inserted(edit: Edit, field: FieldText, place: int) -> Change:
    caret = Span(place, place)
    # The engine ends whatever it hears as a sentence.
    is_inside = field.kind is FieldKind.PROSE and not re.search(r"(^|[.!?]\s*|\n)\Z", field.text[:place])
    text = edit.text.removesuffix(".") if is_inside else edit.text
    return Change(caret, _on_one_line(as_prose(text, field.selecting(caret), edit.names)))


def _on_one_line(text: str) -> str:
    if "\n" in text or "\t" in text:
        raise DemivoxError("that can be done to only one line at a time")
    return text
