"""Makes the output of a new command, from the selection or from a macro. A window then asks for its phrase."""

import textwrap
from typing import assert_never

from app.loop.events import CommandMade
from app.loop.output.macro import Macro
from app.loop.output.plan import Declined, declining
from app.loop.output.workspace import Workspace
from engine.actions import kinds as actions
from engine.actions.snippets import as_output
from engine.editing.code import line_at_caret
from engine.editing.field import OBJECT, FieldKind


@declining()
def perform(action: actions.MakingAction, workspace: Workspace) -> None:
    match action:
        case actions.MakeCommand():
            workspace.tell(CommandMade(as_output(_selection(workspace))))
        case actions.Record(begins):
            macro, workspace.macro = workspace.macro, Macro(workspace.window) if begins else None
            if begins:
                return
            if not macro or not macro.output:
                raise Declined("nothing was recorded. Say “start recording”, and then your commands")
            workspace.tell(CommandMade(macro.output))
        case _:
            assert_never(action)


def _selection(workspace: Workspace) -> str:
    """Or else what was just typed. Its lines lose their common indentation, and get that of where it is used."""
    field = workspace.field.read()
    if field.kind is FieldKind.PASSWORD:
        raise Declined("a password is never made a command")
    if not field.selected and not workspace.keyboard.typed.latest:
        raise Declined("first select the text. If this program does not show its text, write it after “show draft”")
    if not field.selected:
        return workspace.keyboard.typed.latest.strip(" ")
    if OBJECT in field.selected:
        raise Declined("a table, a picture or a note cannot be part of a command")
    if field.is_selection_cut or not field.holds_all_of(field.selection):
        raise Declined("that is more than can be read at once")
    before = field.text[line_at_caret(field).start : field.selection.start]
    margin = before[: len(before) - len(before.lstrip())]
    return textwrap.dedent(margin + field.selected) if "\n" in field.selected else field.selected
