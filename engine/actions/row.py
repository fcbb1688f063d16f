"""An action's row: its traits, its wording, and how it is written between braces."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, IntEnum, auto
from typing import Any, Generic, TypeVar

Kind = TypeVar("Kind")


class Aim(Enum):
    """What an action works on, and so what must not have changed since it was said."""

    DEMIVOX = auto()  # it sends no keys, so it need not wait its turn
    DESKTOP = auto()  # no window in particular
    WINDOW = auto()  # the one that was spoken to
    FOCUS = auto()  # that window, through the keyboard


class FocusEffect(Enum):
    KEEPS = auto()
    MAY_OPEN_A_WINDOW = auto()
    SWITCHES = auto()


class InMacro(Enum):
    KEPT = auto()
    IGNORED = auto()  # it is no part of the work
    LEFT_OUT = auto()  # it would not do the same again, and the user is told so


class Harm(IntEnum):
    """What it costs if it was never meant."""

    NONE = auto()  # scrolling, moving, selecting
    UNDOABLE = auto()
    SERIOUS = auto()  # closing, sending, pasting, Enter


@dataclass(frozen=True, kw_only=True)
class Traits:
    """None has a default, so that no action is unsafe by omission."""

    aim: Aim
    focus: FocusEffect
    is_text: bool
    runs_in_terminal: bool
    can_repeat: bool  # by "repeat that"
    in_macro: InMacro
    can_take_back: bool  # by "scratch that"
    harm: Harm


@dataclass(frozen=True)
class Row(Generic[Kind]):
    """In a form, `<field>` names one of `FIELDS`. Their values go to the function beside the form, in order."""

    kind: type[Kind]
    traits: Traits | Callable[[Kind], Traits]
    wording: str | Callable[[Kind], str]
    forms: Mapping[str, Callable[..., Any]]
    examples: Mapping[str, str] = field(default_factory=dict)  # by first word, for a command that fits no form


Rows = tuple[Row[Any], ...]


def times_in_words(count: int) -> str:
    return f" × {count}" if count > 1 else ""
