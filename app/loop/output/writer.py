"""Changes the focused field with keys, and reads the result back. Each method returns the field as it then is."""

import re
from contextlib import suppress
from dataclasses import replace

from app.desktop.controls import ProgramIsSlow
from app.loop.events import Hint, Tell
from app.loop.outcomes import Result
from app.loop.output.focused_field import FocusedField
from app.loop.output.keyboard import Keyboard
from app.loop.output.plan import Declined, HeldBack
from app.loop.output.text_memory import letters_in
from engine.actions.keys import SHORTCUT_KEY
from engine.editing.admission import why_not, with_spaces_instead
from engine.editing.change import Change
from engine.editing.difference import difference, has_same_text, is_restyled
from engine.editing.field import FieldKind, FieldText, Span

_FIRST_KEY_SECONDS = 2.0  # after which keys that have changed nothing count as lost
_MOST_ERASED = 40  # characters, by Backspace in place of a selection
_LONGEST_QUOTE = 60  # characters


class NotAsMeant(Declined):
    """The keys have arrived, and the field holds something else than was planned."""


class Writer:
    def __init__(self, field: FocusedField, keyboard: Keyboard, tell: Tell) -> None:
        self.result = Result()  # of the utterance that is under way
        self.insists = False  # the user has seen the text held back, and has said "type it here"
        self.changes_seen = 0
        self._field = field
        self._keyboard = keyboard
        self._tell = tell

    def admitted(self, text: str, field: FieldText) -> str:
        """The text as it may be typed there. Raises HeldBack."""
        text = text.replace("\n", field.line_break or "\n")
        if self.insists and text.strip() and (flat := with_spaces_instead(text, field)) != text:
            self._tell(Hint("This field takes no new line or tab, so the text has spaces in their place."))
            text = flat
        if reason := why_not(text, field):
            raise HeldBack(self._field.slowness or reason)
        return text

    def write(self, field: FieldText, text: str, *, keeps_indentation: bool = True) -> FieldText:
        """In place of the selection. Enter and Tab wait until all before them has been seen to arrive."""
        was_read = field.is_read
        for piece in filter(None, re.split("(\n)|(?=\t)", self.admitted(text, field))):
            if was_read and not field.is_read:
                raise Declined("the field could no longer be read, so the rest of the text was not typed")
            if piece == "\n":
                self._keyboard.break_line(keeps_indentation=keeps_indentation or was_read)
            else:
                self._keyboard.type(piece)
            self.result.typed += piece
            field = self.checked(field, field.typing(piece))
            if piece == "\n" and was_read and not keeps_indentation and (indent := _indentation_at_caret(field)).length:
                field = self._apply_one(field, Change(indent, ""))
        return field

    def erase(self, field: FieldText, count: int) -> FieldText:
        """So many characters before the caret."""
        if not count:
            return field
        span = Span(field.selection.end - count, field.selection.end)
        self._keyboard.erase(letters_in(field.text_of(span)))
        return self.checked(field, field.selecting(span).typing(""))

    def apply(self, field: FieldText, change: Change) -> FieldText:
        self.admitted("".join(each.text or "" for each in (change, *change.later)), field)
        now, shift = field, 0  # each reading may begin at another place
        for step in (*reversed(change.later), change):
            if field.is_read and not now.is_read:
                raise Declined("the field could no longer be read, so look at the text")
            span = Span(step.span.start + shift, step.span.end + shift)
            earlier, now = now, self._apply_one(now, replace(step, span=span))
            if change.later and (found := difference(earlier, now)):
                shift += found.shift_before
        return now

    def _apply_one(self, field: FieldText, change: Change) -> FieldText:
        span = change.span
        is_before_caret = span.end == field.selection.end and not field.selected and span.length <= _MOST_ERASED
        if change.text is not None and (field.kind is FieldKind.TERMINAL or (is_before_caret and not field.is_read)):
            return self.retype(field, span, change.text)
        field = self._field.select(field, span)
        if change.text:
            return self.write(field, change.text, keeps_indentation=not (field.is_read and field.is_plain))
        if change.shortcut:
            self._keyboard.press([(SHORTCUT_KEY, change.shortcut)])
        elif change.text is not None and span.length:
            self._keyboard.press([("backspace",)])
        else:
            return field
        if change.new_text is None:
            self.result.is_unseen |= change.alters  # no reading shows bold
            return self._field.note(field)
        return self.checked(field, field.typing(""))

    def retype(self, field: FieldText, span: Span, text: str) -> FieldText:
        """With Backspace and no selection, which any program takes."""
        field = self._field.select(field, Span(span.end, span.end))
        return self.write(self.erase(field, span.length), text)

    def go_back(self, before: FieldText, now: FieldText, changed: Span, home: int) -> FieldText:
        """Puts the caret where it was before that span was changed, unless it was inside it."""
        found = difference(before, now)
        if not found or changed.start < home < changed.end:
            return now
        caret = home + (found.shift_after if home >= changed.end else found.shift_before)
        return self.try_to_select(now, Span(caret, caret))

    def try_to_select(self, field: FieldText, span: Span) -> FieldText:
        """After a change that has been made, so failing here is no failure."""
        is_possible = field.kind is not FieldKind.TERMINAL or not span.length
        if is_possible and span.start >= 0 and span.end <= len(field.text):
            with suppress(Declined, ProgramIsSlow):
                return self._field.select(field, span)
            self.result.is_unseen = True
            self._tell(Hint("The cursor could not be put back, so look where it is."))
        return field

    def checked(self, before: FieldText, meant: FieldText) -> FieldText:
        """Raises NotAsMeant. Where the result cannot be seen, the field that comes back is one that is not read."""
        if not before.is_read:
            self.result.is_unseen = True
            self._keyboard.typed.field = meant
            return self._field.note(meant)
        try:
            now = self._arrived(before, meant)
        except (Declined, ProgramIsSlow):  # all the keys are sent, so it is too late to refuse
            now = FieldText.unread(FieldKind.UNKNOWN)
        if not now.is_read or now.identity != before.identity:
            self.result.is_unseen = True
            self._field.note(meant)  # for the journal
            self._field.expire()
            return replace(self._keyboard.typed.field, kind=FieldKind.UNKNOWN)
        self._field.note(now)
        self.changes_seen += 1
        if not _is_as_meant(before, meant, now):
            self._judge(before, meant, now)
        return now

    def _arrived(self, before: FieldText, meant: FieldText) -> FieldText:
        def has_changed(now: FieldText) -> bool:
            return _is_as_meant(before, meant, now) or not has_same_text(before, now) or now.selected != before.selected

        now = self._field.awaited(has_changed, _FIRST_KEY_SECONDS)
        if _is_as_meant(before, meant, now) or not has_changed(now):
            return now
        return self._field.awaited(lambda now: _is_as_meant(before, meant, now))

    def _judge(self, before: FieldText, meant: FieldText, now: FieldText) -> None:
        found = difference(before, now)
        written = now.text_of(found.new).strip()[:_LONGEST_QUOTE] if found else ""
        if found and not found.size:
            raise NotAsMeant("the program did not take that")
        if not is_restyled(meant, now) and not self.insists:
            raise NotAsMeant(f"the program made “{written}” of that" if written else "the program did something else")
        slip = difference(meant, now)
        if not slip or (meant.text_of(slip.old) + now.text_of(slip.new)).strip():  # more than indentation
            self._tell(Hint(f"The program has put that its own way: “{written}”."))


def _indentation_at_caret(field: FieldText) -> Span:
    """That which an editor has made after Enter. Empty if the line has more before the caret."""
    line, caret = field.before.rpartition("\n")[2], field.selection.start
    return Span(caret - len(line) if line.isspace() else caret, caret)


def _is_as_meant(before: FieldText, meant: FieldText, now: FieldText) -> bool:
    """An address bar adds a suggestion, selected. A word processor curls quotes, and starts sentences with capitals."""
    if now.kind is not FieldKind.PROSE and now.selection != before.selection:
        now = now.typing("")
    if meant.before.endswith("\n") and not now.selected:
        now = now.selecting(_indentation_at_caret(now)).typing("")
    changes_only_capitals = before.plain().text == meant.plain().text
    found = difference(meant, now) if changes_only_capitals else difference(meant.plain(), now.plain())
    return found is not None and not found.size and found.moved_span(meant.selection) == now.selection
