"""A text field in memory. It takes keys as real ones do, and may or may not let itself be read."""

from dataclasses import replace

from app.desktop.fields import UNKNOWN, Fields
from engine.editing.code import line_at_caret, next_indentation
from engine.editing.field import Span
from tests.desktop.fake import FakeDesktop
from tests.engine.editing.marked import field_of, marked


class FakeEditor(FakeDesktop, Fields):
    def __init__(self, text=""):
        super().__init__()
        self.field, self.is_readable, self.shortcuts = field_of(text), True, []
        self.on_select = lambda span: span
        self.indents = False

    @property
    def marked(self):
        return marked(self.field)

    def read(self, window, around=None, reach=0):
        return replace(self.field, handle=self, takes_tab=True) if self.is_readable else UNKNOWN

    def select(self, field, span):
        span = self.on_select(span)
        self.field = self.field.selecting(span)

    def type_text(self, text):
        self.field = self.field.typing(text)
        super().type_text(text)

    def set_key(self, key, down):
        if down and key not in ("shift", "ctrl", "super"):
            self._press(key)
        super().set_key(key, down)

    def _press(self, key):
        field, (start, end) = self.field, self.field.selection
        if {"ctrl", "super"} & set(self.down):
            self.shortcuts.append((key, field.selected))
            self.field = field.typing("") if key == "x" else field  # it has no undo
        elif key == "left":
            moved = start if field.selected and "shift" not in self.down else max(start - 1, 0)
            self.field = field.selecting(Span(moved, end if "shift" in self.down else moved))
        elif key == "right":
            self.field = field.selecting(Span(*[end if field.selected else min(end + 1, len(field.text))] * 2))
        elif key == "backspace":
            self.field = (field if field.selected else field.selecting(Span(max(start - 1, 0), end))).typing("")
        elif key == "home":
            self.field = field.selecting(Span(line_at_caret(field).start, end))  # only ever with Shift
        elif key == "end":
            self.field = field.selecting(Span(*[line_at_caret(field).end] * 2))
        elif key == "enter" and self.indents:
            self.field = field.typing("\n" + next_indentation(field))
        elif key in ("enter", "space", "tab"):
            self.field = field.typing({"enter": "\n", "space": " ", "tab": "\t"}[key])
