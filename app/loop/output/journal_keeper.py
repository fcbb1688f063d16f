"""Opens and ends the journal's records as the actions of an utterance go by."""

from dataclasses import replace

from app.loop.output.focused_field import FocusedField
from app.loop.output.journal import Journal, Record
from app.loop.output.keyboard import Keyboard
from engine.actions.row import FocusEffect, Harm, Traits
from engine.editing.field import FieldText


class JournalKeeper:
    def __init__(self, journal: Journal, field: FocusedField, keyboard: Keyboard) -> None:
        self.origin: FieldText | None = None  # the field before the action that is under way changed it
        self._journal = journal
        self._field = field
        self._keyboard = keyboard

    def before_change(self, field: FieldText) -> Record:
        """Of a field that has just been looked at. One record goes on while the utterance stays in one field."""
        journal, self.origin = self._journal, field
        if journal.open and journal.open.before.identity != field.identity:
            journal.end(journal.open.after if journal.open.before.is_read else self._keyboard.typed.field)
        journal.open = journal.open or Record(
            journal.utterance, self._field.window().id, self._keyboard.strokes, field, field
        )
        return journal.open

    def before_keys(self, traits: Traits) -> None:
        """Nothing is read before a plain key. The field is as it was last seen, or as demivox has typed it."""
        record, last = self._journal.open, self._field.last
        if not record:
            record = self.before_change(last if last and last.is_read else self._keyboard.typed.field)
            record.is_of_keys = True
        record.may_have_sent |= traits.harm is Harm.SERIOUS or traits.focus is not FocusEffect.KEEPS

    def before_other_work(self) -> None:
        """Such as a click on a toolbar, which only the program can undo."""
        self.end_record()
        self._journal.other_work += 1

    def after_action(self, traits: Traits) -> None:
        field, record = self._field, self._journal.open
        self.origin = None
        if record and field.last and field.last.identity == record.before.identity:
            record.after = field.last
        if traits.focus is not FocusEffect.KEEPS and traits.harm is not Harm.NONE:
            field.last = None
        elif field.last and not field.is_up_to_date and not traits.can_take_back:
            field.last = replace(field.last, has_caret=False)  # an arrow key has moved it

    def end_record(self) -> None:
        """Where plain keys came last, the field is read for what they did."""
        field, typed, record = self._field, self._keyboard.typed, self._journal.open
        if field.saw_a_password:
            typed.mask()
        if not record:
            return
        if not record.before.is_read:
            self._journal.end(typed.field)
            return
        now = field.last if field.last and field.is_up_to_date else field.look_after_keys(record.after)
        self._journal.end(now if now.identity == record.before.identity else record.after)
