"""What demivox has typed since the cursor last moved some other way. It stands in for a field that cannot be read."""

import unicodedata
from collections import deque
from dataclasses import replace

from engine.editing.field import FieldText, Span

_REMEMBERED_UTTERANCES, _REMEMBERED_CHARACTERS = 100, 4000
_JOINER = "\u200d"
_NOTHING = FieldText("", Span(0, 0))


class TextMemory:
    def __init__(self) -> None:
        self.field = _NOTHING
        self._utterances: deque[str] = deque(maxlen=_REMEMBERED_UTTERANCES)  # the texts just before the cursor
        self._growing = False

    @property
    def latest(self) -> str:
        return self._utterances[-1] if self._utterances else ""

    def begin_utterance(self) -> None:
        self._growing = False

    def add(self, text: str) -> None:
        if not self._growing:
            self._utterances.append("")
        self._growing = True
        self._utterances[-1] += text
        self.field = self.field.typing(text)
        if (excess := len(self.field.before) - _REMEMBERED_CHARACTERS) > 0:
            caret = self.field.selection.start - excess
            self.field = replace(self.field, text=self.field.text[excess:], selection=Span(caret, caret))

    def backspace(self) -> None:
        field = self.field
        if field.selected:
            self.field = field.typing("")
        elif field.before and letters_in(field.before[-2:]) == len(field.before[-2:]):
            self.field = field.selecting(Span(field.selection.start - 1, field.selection.end)).typing("")
            if self._utterances:
                self._utterances[-1] = self.latest[:-1]
                self._drop_latest_if_empty()
        else:
            self.forget()

    def take_latest(self) -> int:
        """As if it had been removed. Returns the backspaces that do so."""
        text, caret = self.latest, self.field.selection.start
        if text:
            self._utterances[-1] = ""
            self._drop_latest_if_empty()
            is_simple = letters_in(text) == len(text) <= caret
            self.field = self.field.selecting(Span(caret - len(text), caret)).typing("") if is_simple else _NOTHING
        return letters_in(text)

    def keep_only(self, field: FieldText) -> None:
        """That is still known, though none of it is to be scratched."""
        self._utterances.clear()
        self._growing = False
        self.field = field

    def forget(self) -> None:
        self.keep_only(_NOTHING)

    def _drop_latest_if_empty(self) -> None:
        if not self.latest:
            self._utterances.pop()
            self._growing = False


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
