"""Actions that take an utterance back, or do it again."""

from dataclasses import dataclass

from engine.actions.row import Aim, FocusEffect, Harm, InMacro, Row, Rows, Traits


@dataclass(frozen=True)
class Scratch:
    """Take the last utterance back."""


@dataclass(frozen=True)
class Undo:
    """As `Scratch`. Where that cannot be done, press these keys for the program's own undo."""

    keys: tuple[str, ...]


@dataclass(frozen=True)
class Redo:
    """Do again what was taken back, or else press these keys, if there are any."""

    keys: tuple[str, ...] = ()


UndoAction = Scratch | Undo | Redo

_TAKES_BACK = Traits(
    aim=Aim.FOCUS,
    focus=FocusEffect.KEEPS,
    is_text=False,
    runs_in_terminal=True,
    can_repeat=True,
    in_macro=InMacro.IGNORED,
    can_take_back=True,
    harm=Harm.UNDOABLE,
)

UNDO_ROWS: Rows = (
    Row(Scratch, _TAKES_BACK, "Take back what was just said", {"scratch": Scratch}),
    Row(Undo, _TAKES_BACK, "Undo", {"undo <keys>": Undo}, {"undo": "{undo mod+z}, with the program's own keys"}),
    Row(Redo, _TAKES_BACK, "Redo", {"redo": Redo, "redo <keys>": Redo}),
)
