"""A program with a document, a one-line field, a password and a button. It can lag, hang and correct what is typed."""

import re
from dataclasses import replace

from app.desktop.controls import ProgramIsSlow
from app.desktop.fields import UNKNOWN
from engine.editing.field import FieldKind, FieldText, Span
from tests.app.loop.fake_editor import FakeEditor
from tests.engine.editing.marked import field_of

KINDS = {"document": FieldKind.PROSE, "line": FieldKind.LINE, "password": FieldKind.PASSWORD}


class FakeProgram(FakeEditor):
    """Keys wait in a queue, as a real program's do. `harm` has each button pressed and each line sent."""

    def __init__(self, text="|"):
        super().__init__()
        self.clock = None
        self.focused, self.fields = "document", {name: field_of("|") for name in (*KINDS, "button")}
        self.field = field_of(text)
        self.is_plain, self.lag_seconds, self.hung_until, self.corrections = False, 0.0, 0.0, {}
        self.harm, self.queue, self.undo_steps, self.redo_steps, self.elsewhere = [], [], [], [], ""
        self.clipboard, self._is_in_a_word = "", False

    def text_in(self, name):
        return (self.field if name == self.focused else self.fields[name]).text

    def move_focus(self, name):
        self.fields[self.focused], self.focused = self.field, name
        self.field = self.fields[name]

    def catch_up(self):
        while self.queue and max(self.queue[0][0], self.hung_until) <= self.clock.now():
            _, modifiers, key = self.queue.pop(0)
            down, self.down = self.down, modifiers
            self._take(key)
            self.down = down

    def read(self, window, around=None, reach=0):
        if window.id != 1 or not self.is_readable:
            return UNKNOWN
        if self.clock.now() < self.hung_until:
            self.clock.sleep(1)
            raise ProgramIsSlow("This program does not answer.")
        self.catch_up()
        if self.focused == "button":
            return FieldText.unread(FieldKind.NO_TEXT, "button Yes", self.focused)
        if self.focused == "password":
            return FieldText.unread(FieldKind.PASSWORD, "password", self.focused)
        kind, is_plain = KINDS[self.focused], self.is_plain or self.focused == "line"
        takes_tab = kind is FieldKind.PROSE
        return replace(
            self.field, kind=kind, is_plain=is_plain, takes_tab=takes_tab, identity=self.focused, handle=self
        )

    def select(self, field, span):
        """It does not wait for the keys in the queue."""
        self._is_in_a_word = False
        self.field = self.field.selecting(span)

    def type_text(self, text):
        for character in text:
            self._send(character)
        self.after_press(text)

    def _press(self, key):
        self._send({"space": " "}.get(key, key))

    def _send(self, key):
        if self.window.id != 1:
            self.elsewhere += key
            return
        ready = max(self.queue[-1][0] if self.queue else 0, self.clock.now()) + self.lag_seconds
        self.queue.append((ready, list(self.down), key))
        self.catch_up()

    def _take(self, key):
        has_shortcut, before = bool({"ctrl", "super"} & set(self.down)), self.field
        if self.focused == "button":
            self.harm += ["Yes"] if key in (" ", "enter") else []
        elif key in ("enter", "tab") and self.focused != "document":
            self.harm.append(key)
        elif has_shortcut and key == "z":
            self._step(
                *((self.redo_steps, self.undo_steps) if "shift" in self.down else (self.undo_steps, self.redo_steps))
            )
        elif has_shortcut and key == "c":
            self.clipboard = before.selected
        elif has_shortcut and key == "v":
            self.field = before.typing(self.clipboard)
            self._note_for_undo(before, "paste")
        elif has_shortcut and key == "a":
            self.field = before.selecting(Span(0, len(before.text)))
        else:
            if len(key) == 1 and not has_shortcut:
                self.field = self._corrected(key).typing(key)
            else:
                super()._press(key)
            self._note_for_undo(before, key)

    def _corrected(self, key):
        word = re.search(r"\S*\Z", self.field.before)
        if key != " " or self.field.selected or word[0] not in self.corrections:
            return self.field
        return self.field.selecting(Span(*word.span())).typing(self.corrections[word[0]])

    def _note_for_undo(self, before, key):
        """Word by word."""
        is_letter = len(key) == 1 and key.isalpha()
        if self.field.text != before.text:
            self.redo_steps.clear()
            if not (is_letter and self._is_in_a_word and not before.selected):
                self.undo_steps.append((self.focused, before))
        self._is_in_a_word = is_letter

    def _step(self, source, target):
        self._is_in_a_word = False
        if mine := [step for step in source if step[0] == self.focused]:
            del source[max(place for place, step in enumerate(source) if step is mine[-1])]
            target.append((self.focused, self.field))
            self.field = mine[-1][1]
