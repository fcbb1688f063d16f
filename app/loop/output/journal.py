"""What each utterance did to its field, so that it can be taken back. It is only ever in memory."""

from collections import deque
from dataclasses import dataclass, field

from engine.editing.difference import difference
from engine.editing.field import FieldText

_MOST_RECORDS = 50


@dataclass(eq=False)
class Record:
    """One utterance, as the field was before it and after it."""

    utterance: int
    window: int
    strokes_before: int  # the keyboard's count
    before: FieldText = field(repr=False)
    after: FieldText = field(repr=False)
    format_key: str = ""  # the letter of a shortcut such as bold's, whose effect no reading shows
    formatted: FieldText | None = field(default=None, repr=False)  # with what that was pressed on selected
    is_of_keys: bool = False  # so its effect was not planned
    may_have_sent: bool = False  # by a key such as Enter


class Journal:
    def __init__(self) -> None:
        self.done: deque[Record] = deque(maxlen=_MOST_RECORDS)
        self.undone: list[Record] = []
        self.open: Record | None = None  # of the utterance that is under way
        self.utterance = 0
        self.other_work = 0  # clicks and shortcuts since the last record: only the program can undo those
        self.program_undos = 0  # times that "undo that" was left to the program since the last record

    def end(self, after: FieldText) -> None:
        record, self.open = self.open, None
        if not record:
            return
        record.after = after
        if _is_worth_keeping(record):
            self.done.append(record)
            self.undone.clear()
            self.other_work = self.program_undos = 0
        elif record.may_have_sent:
            self.other_work += 1

    def drop_unread(self) -> None:
        self.done = deque((each for each in self.done if each.after.is_read), maxlen=_MOST_RECORDS)
        self.undone = [each for each in self.undone if each.after.is_read]


def _is_worth_keeping(record: Record) -> bool:
    before, after = record.before, record.after
    found = difference(before, after)
    if found is None:  # a text that was replaced whole cannot be lined up with what took its place
        return before.identity == after.identity and not record.is_of_keys
    if record.may_have_sent:  # a message that has gone from its field must not be typed there again
        return found.new.length > 0 and found.old.length <= before.selection.length
    has_moved = not record.is_of_keys and found.moved_span(before.selection) != after.selection
    return bool(found.size or record.format_key or has_moved)
