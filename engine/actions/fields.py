"""The typed fields of actions: how each is written, and what a slot may put into it."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, Literal, get_args

from engine.actions import kinds
from engine.actions.keys import find_key
from engine.dictation.forms import FORMS
from engine.dictionary.syntax import limits
from engine.errors import DemivoxError

SLOT_NAME = r"[^\W\d]\w*"
SLOT = re.compile(rf"\$({SLOT_NAME})")
DIRECTIONS = {"left": (-1, 0), "right": (1, 0), "up": (0, -1), "down": (0, 1)}
_BUTTONS = {"": "left", "left": "left", "middle": "middle", "right": "right"}
_CLICKS = {name: (button, 1) for name, button in _BUTTONS.items()} | {"double": ("left", 2), "triple": ("left", 3)}


class Role(Enum):
    """What a slot stands for. It decides which values fit, and what comes of a slot that was not said."""

    TEXT = auto()
    NAME = auto()  # any words
    LETTERS = auto()  # said several times, they make one word
    ARGUMENT = auto()  # of a script's function. Unsaid, it is empty; said several times, it has all with spaces.
    WORD = auto()
    NUMBER = auto()
    COUNT = auto()  # unsaid, it is 1
    KEY = auto()
    MODIFIER = auto()  # unsaid, it is left out; said several times, all are pressed together
    PART_OF_KEY = auto()  # as in {f$number}


class UnknownKeyError(DemivoxError):
    def __init__(self, name: str) -> None:
        super().__init__(f'unknown key "{name[:40]}"')
        self.name = name


@dataclass(frozen=True)
class Field:
    pattern: str  # what it takes up of a command, with any slots still in it
    role: Role
    read: Callable[[str], Any] = str  # raises DemivoxError. Keys are read by `read_keys`.


def key_names(chord: str) -> list[str]:
    return [name.strip() for name in re.sub(r"(^|\+) ?\+$", r"\1plus", chord.strip()).split("+")]


def read_keys(names: list[str], platform: str) -> tuple[str, ...]:
    keys = []
    for name in names:
        if not name:
            raise DemivoxError(f"a key is missing beside a + in {{{'+'.join(names)}}}")
        key = find_key(name, platform)
        if key is None:
            raise UnknownKeyError(name)
        keys.append(key)
    return tuple(dict.fromkeys(keys))


def typeable(text: str) -> str:
    for character in text:
        if unicodedata.category(character) in ("Cc", "Cs", "Zl", "Zp"):
            raise DemivoxError(
                f"the control character U+{ord(character):04X} cannot be typed; write keys as {{tab}} or {{enter}}"
            )
    return text


def _whole_number(digits: str, most: int, what: str) -> int:
    if not re.fullmatch("[0-9]{1,9}", digits) or not 1 <= int(digits) <= most:
        raise DemivoxError(f'{what} must be a whole number from 1 to {most:,}, not "{digits[:20]}"')
    return int(digits)


def _number(most: int, what: str, pattern: str = r"\S+", role: Role = Role.NUMBER) -> Field:
    return Field(pattern, role, lambda digits: _whole_number(digits, most, what))


def _one_of(meanings: Mapping[str, Any], with_slots: str = r"\w*\$[\w$]+") -> Field:
    def read(word: str) -> Any:
        if word.lower() not in meanings:
            raise DemivoxError(f'"{word[:40]}" is not understood here; write {", ".join(filter(None, meanings))}')
        return meanings[word.lower()]

    return Field("|".join([*meanings, with_slots]), Role.WORD, read)


def _words(literal: Any, with_slots: str = r"\w*\$[\w$]+") -> Field:
    return _one_of({word: word for word in get_args(literal)}, with_slots)


def _count(written: str) -> int:
    return _whole_number(written.strip(" *") or "1", limits.COUNT, "a count")


def _character(hexadecimal: str) -> str:
    return typeable(chr(_whole_number(str(int(hexadecimal, 16)), 0x10FFFF, "a character's number")))


def _movement(written: str) -> tuple[int, int]:
    direction, _, distance = written.partition(" ")
    pixels = _whole_number(distance, limits.MOVE_PIXELS, "a distance in pixels")
    right, down = FIELDS["direction"].read(direction)
    return right * pixels, down * pixels


FIELDS: Mapping[str, Field] = {
    "keys": Field(".+?", Role.KEY),
    "modifiers": Field(r".+?", Role.MODIFIER),
    "name": Field(".+", Role.NAME),
    "dictionary": Field(".+", Role.WORD),
    "count": Field(r"(?: ?\* ?(?:-?[0-9]+|\$\w+))?", Role.COUNT, _count),
    "times": _number(limits.COUNT, "a count", role=Role.COUNT),
    "milliseconds": _number(limits.WAIT_MILLISECONDS, "a wait in milliseconds"),
    "number": _number(limits.NUMBERS, "a control's number"),
    "screen": _number(limits.SCREENS, "a screen"),
    "year": _number(9999, "a year", r"[0-9]+|\$\w+"),
    "month": _number(12, "a month", r"[0-9]+|\$\w+"),
    "day": _number(31, "a day", r"[0-9]+|\$\w+"),
    "corner": _words(kinds.Corner),
    "place": _words(kinds.Place),
    "cell": _number(9, "a cell of the grid", r"[0-9]+|\$\w+"),
    "code": Field("[0-9a-f]{4,6}", Role.NUMBER, _character),
    "direction": _one_of(DIRECTIONS),
    "movement": Field(r"(?:left|right|up|down) \S+|\$\w+(?: \S+)?", Role.WORD, _movement),
    "button": _one_of(_BUTTONS, r"\$\w+(?= )"),
    "click": _one_of(_CLICKS, r"\$\w+(?= )"),
    "way": _words(kinds.Way, r"\$\w+ click"),
    "verb": _words(kinds.PlainVerb),
    "writing_verb": _words(kinds.WritingVerb),
    "side": _words(kinds.Side),
    "which": _words(kinds.Which),
    "unit": _words(kinds.Unit),
    "words": Field(".+?", Role.NAME),
    "form": _one_of({form: form for form in FORMS}, r"\$\w+"),
    "function": Field(SLOT_NAME, Role.WORD),
    "arguments": Field(".+", Role.ARGUMENT),
    "letters": Field(".+", Role.LETTERS),
    "window": _words(Literal[kinds.Window, "desktop"]),
}
