"""What a phrase can do. Each family has its actions, which are plain data, and a row for each."""

from engine.actions.kinds.code import *
from engine.actions.kinds.controls import *
from engine.actions.kinds.course import *
from engine.actions.kinds.editing import *
from engine.actions.kinds.key import *
from engine.actions.kinds.making import *
from engine.actions.kinds.own import *
from engine.actions.kinds.pointer import *
from engine.actions.kinds.text import *
from engine.actions.kinds.undo import *
from engine.actions.kinds.windows import *

_FieldAction = TextAction | UndoAction | EditAction | CodeAction | MakingAction
DesktopAction = KeyAction | _FieldAction | PointerAction | ControlAction | WindowAction
Action = DesktopAction | AppAction | CourseAction

# The first form that fits a command counts. Keys come last, since any command could be the name of one.
ROWS = (
    *OWN_ROWS,
    *COURSE_ROWS,
    *TEXT_ROWS,
    *UNDO_ROWS,
    *CODE_ROWS,
    *MAKING_ROWS,
    *EDITING_ROWS,
    *CONTROLS_ROWS,
    *WINDOWS_ROWS,
    *POINTER_ROWS,
    *KEY_ROWS,
)
_ROW_OF = {row.kind: row for row in ROWS}


def traits(action: Action) -> Traits:
    found = _ROW_OF[type(action)].traits
    return found if isinstance(found, Traits) else found(action)


def wording(action: Action) -> str:
    found = _ROW_OF[type(action)].wording
    return found if isinstance(found, str) else found(action)
