"""Compares two readings of one field. Each may be only a stretch of it, and the two need not begin at one place."""

import re
import unicodedata
from collections.abc import Iterator
from os.path import commonprefix
from typing import NamedTuple

from engine.editing.field import FieldText, Span

_ANCHOR_CHARACTERS = 40  # that must be the same in both readings, to line them up
_LIST_MARK = re.compile(r"(?<=\n)[ \t]*(?:\d+|[a-z]|[ivx]+)[.)](?= |\t|\Z)", re.IGNORECASE)


class Difference(NamedTuple):
    """The one stretch outside which the two are the same."""

    old: Span  # in the earlier reading
    new: Span  # in the later one

    @property
    def size(self) -> int:
        return self.old.length + self.new.length

    @property
    def shift_before(self) -> int:
        """From an index of the earlier reading to that of the later one, for the text before the stretch."""
        return self.new.start - self.old.start

    @property
    def shift_after(self) -> int:
        return self.new.end - self.old.end

    def moved(self, index: int) -> int:
        """Where a place of the earlier reading is in the later one."""
        if index < self.old.end and index <= self.old.start:
            return index + self.shift_before
        return self.new.end + max(index - self.old.end, 0)

    def moved_span(self, span: Span) -> Span:
        return Span(self.moved(span.start), self.moved(span.end))


def difference(earlier: FieldText, later: FieldText) -> Difference | None:
    """None if they are of different fields, or cannot be lined up."""
    if earlier.identity != later.identity:
        return None
    shift = _shift_at_start(earlier, later)
    old_start, new_start = max(-shift, 0), max(shift, 0)
    found = []
    for old_end, new_end in _common_ends(earlier, later):
        if old_end >= old_start and new_end >= new_start:
            head, tail = same_head_and_tail(earlier.text[old_start:old_end], later.text[new_start:new_end])
            found.append(Difference(Span(old_start + head, old_end - tail), Span(new_start + head, new_end - tail)))
    return min(found, key=lambda each: each.size, default=None)


def same_head_and_tail(old: str, new: str) -> tuple[int, int]:
    """How many characters the two share at their start, and how many of the rest at their end."""
    head = len(commonprefix([old, new]))
    return head, len(commonprefix([old[head:][::-1], new[head:][::-1]]))


def has_same_text(earlier: FieldText, later: FieldText) -> bool:
    found = difference(earlier, later)
    return found is not None and not found.size


def is_restyled(meant: FieldText, now: FieldText) -> bool:
    """Whether the program has only put the text its own way: capitals, quotes, dashes, indentation or list numbers."""
    found = difference(meant, now)
    if found is None:
        return False
    old, new = meant.text_of(found.old), now.text_of(found.new)
    if old.count("\n") > new.count("\n") or (old.strip() and not new):
        return False
    return _letters_and_digits(_with_margin(meant, found.old)) == _letters_and_digits(_with_margin(now, found.new))


def _with_margin(field: FieldText, span: Span) -> str:
    """With a little of the text on each side, so that a list's number is seen whole, after its line break."""
    return field.text[max(span.start - 6, 0) : span.end + 6]


def _letters_and_digits(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", _LIST_MARK.sub("", text)).casefold()))


def _shift_at_start(earlier: FieldText, later: FieldText) -> int:
    """From an index in the earlier reading to that in the later one, before the first change."""
    if earlier.start is not None and later.start is not None:
        return earlier.start - later.start
    if later.is_cut_before and (index := earlier.text.find(later.text[:_ANCHOR_CHARACTERS])) >= 0:
        return -index
    if earlier.is_cut_before and (index := later.text.find(earlier.text[:_ANCHOR_CHARACTERS])) >= 0:
        return index
    return 0


def _common_ends(earlier: FieldText, later: FieldText) -> Iterator[tuple[int, int]]:
    """Pairs of indexes, one in each, that may be the last place which both readings hold."""
    old_length, new_length = len(earlier.text), len(later.text)
    if not earlier.is_cut_after and not later.is_cut_after:
        yield old_length, new_length
        return
    shifts = {later.selection.end - earlier.selection.end}
    shifts |= {end - old_length for end in _ends_of(earlier.text[-_ANCHOR_CHARACTERS:], later.text)}
    shifts |= {new_length - end for end in _ends_of(later.text[-_ANCHOR_CHARACTERS:], earlier.text)}
    for shift in sorted(shifts, key=abs)[:20]:
        old_end = min(old_length, new_length - shift)
        if _may_end_at(earlier, old_end, later) and _may_end_at(later, old_end + shift, earlier):
            yield old_end, old_end + shift


def _may_end_at(field: FieldText, index: int, other: FieldText) -> bool:
    """A reading is cut at the end of a paragraph, or far beyond the caret."""
    if index == len(field.text):
        return True
    beyond_caret = index - field.selection.end
    return other.is_cut_after and beyond_caret >= 0 and (beyond_caret > _ANCHOR_CHARACTERS or field.text[index] == "\n")


def _ends_of(anchor: str, text: str) -> list[int]:
    return [found.end() for found in re.finditer(re.escape(anchor), text)] if anchor else []
