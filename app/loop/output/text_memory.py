"""What "scratch that" may remove: only text that is known to lie just before the cursor."""

import unicodedata
from collections import deque

_REMEMBERED, _TAIL = 100, 400
_JOINER = "\u200d"


class TextMemory:
    """The length, in backspaces, of each utterance's text since the cursor last moved some other way."""

    def __init__(self) -> None:
        self._lengths: deque[int] = deque(maxlen=_REMEMBERED)
        self._growing = False
        self.tail = ""  # the end of that text

    def begin_utterance(self) -> None:
        self._growing = False

    def add(self, text: str, after: str = "") -> None:
        """`after` is the character before it, where a text comes in pieces."""
        if not self._growing:
            self._lengths.append(0)
        self._growing = True
        self._lengths[-1] += sum(map(_starts_a_letter, text, (after or " ") + text))
        self.tail = (self.tail + text)[-_TAIL:]

    def backspace(self) -> None:
        self._shorten(1)
        if self._lengths:
            self._lengths[-1] -= 1
            if self._lengths[-1] <= 0:
                self.take_last()

    def take_last(self) -> int:
        self._growing = False
        length = self._lengths.pop() if self._lengths else 0
        self._shorten(length)
        return length

    def forget(self, tail: str = "") -> None:
        """`tail` is still known to lie before the cursor, though it is not to be removed."""
        self._lengths.clear()
        self._growing, self.tail = False, tail

    def _shorten(self, letters: int) -> None:
        is_simple = letters_in(self.tail) == len(self.tail)
        self.tail = self.tail[: max(len(self.tail) - letters, 0)] if is_simple else ""


def letters_in(text: str) -> int:
    return sum(map(_starts_a_letter, text, f" {text}"))


def _starts_a_letter(character: str, before: str) -> bool:
    """Programs differ on accents and joined emoji. Counting the fewest backspaces never eats the text before."""
    if _JOINER in (character, before) or unicodedata.category(character) in ("Mn", "Mc", "Me", "Cf"):
        return False
    skin_tone = "\U0001f3fb" <= character <= "\U0001f3ff"
    rest_of_flag = all("\U0001f1e6" <= each <= "\U0001f1ff" for each in (character, before))
    return not skin_tone and not rest_of_flag
