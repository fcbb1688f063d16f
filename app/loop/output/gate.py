"""The look before any text: what has the focus, and would typing there lose something?"""

from dataclasses import replace

from app.loop.output.plan import HeldBack
from app.loop.output.workspace import Workspace
from engine.actions import kinds as actions
from engine.editing.admission import loss_by_typing, unreadable_in, why_not
from engine.editing.field import FieldKind, FieldText


def field_for(action: actions.Action, workspace: Workspace) -> FieldText:
    """Raises HeldBack. Line breaks and tabs are judged later, when the text is known."""
    traits, field = actions.traits(action), workspace.field.look_patiently()
    if isinstance(action, actions.Date) and workspace.field.date_parts():  # it moves from part to part by itself
        field = replace(workspace.keyboard.typed.field, kind=FieldKind.LINE)
    if field.kind is FieldKind.UNKNOWN and not workspace.field.slowness:
        workspace.unreadable_program = workspace.window.program
    if reason := why_not("", field):
        raise HeldBack(reason)
    if workspace.writer.insists:
        return field
    if field.kind is FieldKind.TERMINAL and not traits.runs_in_terminal:
        raise HeldBack(why_not("\n", field))
    if workspace.field.slowness:  # its focus may have gone to a button
        raise HeldBack("this program does not answer, so it is not known where the text would go")
    if traits.is_text and (loss := _loss(field, workspace)):
        raise HeldBack(f"that would replace {loss}")
    return field


def _loss(field: FieldText, workspace: Workspace) -> str:
    """What was selected in the same breath, or read by a script, is meant to be replaced."""
    keyboard = workspace.keyboard
    if keyboard.strokes > keyboard.strokes_before_utterance:
        return ""
    if workspace.has_read_selection:
        return unreadable_in(field.selection, field)
    if not field.is_read and keyboard.has_selected_all and field.kind in (FieldKind.PROSE, FieldKind.UNKNOWN):
        return "all that is selected"
    return loss_by_typing(field)
