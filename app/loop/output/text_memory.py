"""What demivox has typed since the cursor last moved some other way. It stands in for a field that cannot be read."""

import unicodedata
from dataclasses import replace

from engine.editing.field import FieldKind, FieldText, Span

_REMEMBERED_CHARACTERS = 4000
_JOINER = "\u200d"


class TextMemory:
    def __init__(self) -> None:
        self.field = _nothing()
        self.latest = ""  # what the last utterance typed, if that stands just before the cursor
        self._growing = False

    def begin_utterance(self) -> None:
        self._growing = False

    def add(self, text: str) -> None:
        self.latest = self.latest + text if self._growing else text
        self._growing = True
        self.field = field = self.field.typing(text)
        if len(field.before) > 2 * _REMEMBERED_CHARACTERS:
            excess = len(field.before) - _REMEMBERED_CHARACTERS
            caret, start = Span(_REMEMBERED_CHARACTERS, _REMEMBERED_CHARACTERS), (field.start or 0) + excess
            self.field = replace(field, text=field.text[excess:], selection=caret, start=start)

    def backspace(self) -> None:
        field = self.field
        if field.selected:
            self.field = field.typing("")
        elif field.before and letters_in(field.before[-2:]) == len(field.before[-2:]):
            self.field = field.selecting(Span(field.selection.start - 1, field.selection.end)).typing("")
            self.latest = self.latest[:-1]
        else:
            self.forget()

    def keep_only(self, field: FieldText) -> None:
        """That is still known, though none of it counts as just typed."""
        self.field, self.latest, self._growing = field, "", False

    def mask(self) -> None:
        """Of a password, only the length is kept."""
        length = letters_in(self.field.before)
        self.keep_only(replace(self.field, text="•" * length, selection=Span(length, length)))

    def forget(self) -> None:
        self.keep_only(_nothing())


def _nothing() -> FieldText:
    """It has an identity of its own, since it may be anywhere in any field."""
    return FieldText("", Span(0, 0), FieldKind.UNKNOWN, start=0, identity=object())


def letters_in(text: str) -> int:
    """The presses of Backspace or of an arrow key that it takes to pass it."""
    return sum(map(_starts_a_letter, text, f" {text}"))


def _starts_a_letter(character: str, before: str) -> bool:
    """Programs differ on accents and joined emoji. Counting the fewest backspaces never eats the text before."""
    if _JOINER in (character, before) or unicodedata.category(character) in ("Mn", "Mc", "Me", "Cf"):
        return False
    skin_tone = "\U0001f3fb" <= character <= "\U0001f3ff"
    rest_of_flag = all("\U0001f1e6" <= each <= "\U0001f1ff" for each in (character, before))
    return not skin_tone and not rest_of_flag
