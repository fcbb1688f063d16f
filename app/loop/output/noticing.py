"""Keeps the workspace true when the focus moves, or the user types by hand."""

import re
from contextlib import suppress

from app.desktop.interface import FocusedWindow
from app.loop.output.workspace import Workspace
from engine.actions.keys import MODIFIERS
from engine.errors import DemivoxError

_UNSAVED_MARKS = re.compile(r"\W|\b(modified|edited|unsaved)\b", re.IGNORECASE)
_UNWATCHED_SECONDS = 3.0  # for which a reading is trusted, where the user's own keys cannot be seen


def notice_focus(window: FocusedWindow, workspace: Workspace) -> None:
    old, workspace.window = workspace.window, window
    if window != old:
        workspace.marks.hide_numbers()
    if window.locked != old.locked:
        release_everything(workspace)
    elif window.id != old.id:
        _forget_the_field(workspace)
        workspace.revision.places.clear()
        workspace.motion.end()
        workspace.pointed_in = 0
        # These would repeat into the new window. Modifiers and buttons are for switching and dragging between two.
        workspace.held.lift(keys=set(workspace.held.keys) - set(MODIFIERS))
    elif _UNSAVED_MARKS.sub("", window.title) != _UNSAVED_MARKS.sub("", old.title):
        workspace.keyboard.forget()  # another tab or document
    workspace.tell_changes()
    if not set(workspace.held.keys) <= set(MODIFIERS):
        workspace.desktop.repeat_held()


def notice_user_input(workspace: Workspace) -> None:
    """After a key or click of the user's own, what lies around the cursor is no longer known."""
    has_typed = workspace.desktop.user_typed(hotkey_presses=workspace.own_keys.take_hotkey_presses())
    if has_typed:
        _forget_the_field(workspace)
        workspace.revision.clipboard = None
        workspace.marks.hide_numbers()  # it may have scrolled
        workspace.tell_changes()
    elif has_typed is None:  # this desktop does not tell, so only a field that is read can be taken back
        if workspace.field.seconds_known > _UNWATCHED_SECONDS:
            workspace.field.last = None
        workspace.journal.drop_unread()
        workspace.keyboard.forget_if_old()


def notice_speech(workspace: Workspace) -> None:
    """A plain key is sent with no look, so a field that is being written in is read while the user still speaks."""
    notice_user_input(workspace)
    if not workspace.field.last and any(each.window == workspace.window.id for each in workspace.journal.done):
        workspace.field.look()


def release_everything(workspace: Workspace) -> None:
    """Lift every key and button, and take the marks away. Never raises: the desktop may be what failed."""
    with suppress(DemivoxError):
        workspace.held.lift(keys=workspace.held.keys, buttons=workspace.held.buttons)
    workspace.marks.close()
    workspace.motion.end()
    _forget_the_field(workspace)
    workspace.tell_changes()


def _forget_the_field(workspace: Workspace) -> None:
    workspace.keyboard.forget()
    workspace.field.last = None
