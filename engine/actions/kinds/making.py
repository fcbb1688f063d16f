"""Actions that make a new command."""

from dataclasses import dataclass, replace
from functools import partial

from engine.actions.row import Aim, FocusEffect, Harm, InMacro, Row, Rows, Traits


@dataclass(frozen=True)
class MakeCommand:
    """Make a command of the selected text."""


@dataclass(frozen=True)
class Record:
    """Begin a macro, or end it and make a command of it."""

    begins: bool


MakingAction = MakeCommand | Record

_MAKES = Traits(
    aim=Aim.FOCUS,
    focus=FocusEffect.KEEPS,
    is_text=False,
    runs_in_terminal=True,
    can_repeat=True,
    in_macro=InMacro.IGNORED,
    can_take_back=False,
    harm=Harm.UNDOABLE,
)
_RECORDS = replace(_MAKES, aim=Aim.DESKTOP)


MAKING_ROWS: Rows = (
    Row(MakeCommand, _MAKES, "Make a command of the selection", {"make command": MakeCommand}),
    Row(
        Record,
        _RECORDS,
        lambda record: "Record a macro" if record.begins else "Make a command of the macro",
        {"start recording": partial(Record, begins=True), "stop recording": partial(Record, begins=False)},
    ),
)
