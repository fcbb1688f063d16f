"""Hands each action to its handler, and keeps the workspace true between them."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import assert_never

from app.desktop.interface import FocusedWindow
from app.loop.events import Hint
from app.loop.outcomes import UntypedText
from app.loop.output.handlers import code, controls, editing, keys, making, pointer, text, windows
from app.loop.output.own_keys import OwnKeys
from app.loop.output.workspace import Workspace
from engine.actions import kinds as actions
from engine.actions.keys import MODIFIERS
from engine.dictionary.entry import Entry
from engine.dictionary.program_kinds import ProgramKind
from engine.errors import DemivoxError

_UNSAVED_MARKS = re.compile(r"\W|\b(modified|edited|unsaved)\b", re.IGNORECASE)


class Performer:
    def __init__(self, workspace: Workspace, own_keys: OwnKeys, untyped: UntypedText) -> None:
        self.workspace = workspace
        self._own_keys = own_keys
        self._untyped = untyped
        self._keys_before: tuple[str, ...] = ()
        self._buttons_before: tuple[str, ...] = ()

    def begin_utterance(
        self, *, key_seconds: float, check: Callable[[], None], kind_of: Callable[[FocusedWindow], ProgramKind | None]
    ) -> None:
        """`check` is called between the presses of one action, and raises `Declined` to stop them."""
        self._keys_before = self.workspace.held.keys
        self._buttons_before = self.workspace.held.buttons
        self.workspace.field.kind_of = kind_of
        self.notice_user_input()
        self.workspace.keyboard.begin_utterance(key_seconds, check)

    def perform(self, action: actions.DesktopAction, following: actions.Action | None = None) -> None:
        try:
            if not self._closes_marks(action):
                self._dispatch(action, following)
        finally:
            self.workspace.tell_changes()

    def abandon_utterance(self, releases: Sequence[actions.DesktopAction]) -> None:
        """Lift what it has held, and what it was still to release."""
        try:
            self.undoing()()
            for release in releases:
                self.perform(release)
        finally:
            self.workspace.tell_changes()

    def note_done(self, entry: Entry, began_in: FocusedWindow) -> None:
        macro = self.workspace.macro
        if macro and not macro.add(entry, began_in):
            self.workspace.tell(Hint("That is left out of the macro, since it would not do the same again."))

    def undoing(self) -> Callable[[], None]:
        """What ends all that this utterance has begun."""
        workspace = self.workspace
        keys = {*workspace.held.keys} - {*self._keys_before}
        buttons = {*workspace.held.buttons} - {*self._buttons_before}

        def undo() -> None:
            workspace.motion.end()
            workspace.held.lift(keys=keys, buttons=buttons)

        return undo

    def notice_focus(self, window: FocusedWindow) -> None:
        workspace = self.workspace
        old, workspace.window = workspace.window, window
        if window != old:
            workspace.marks.hide_numbers()
        if window.locked != old.locked:
            self.release_everything()
        elif window.id != old.id:
            workspace.keyboard.forget()
            workspace.revision.places.clear()
            workspace.motion.end()
            workspace.pointer_at_switch = workspace.desktop.pointer()
            # These would repeat into the new window. Modifiers and buttons are for switching and dragging between two.
            workspace.held.lift(keys=set(workspace.held.keys) - set(MODIFIERS))
        elif _UNSAVED_MARKS.sub("", window.title) != _UNSAVED_MARKS.sub("", old.title):
            workspace.keyboard.forget()  # another tab or document
        workspace.tell_changes()
        if not set(workspace.held.keys) <= set(MODIFIERS):
            workspace.desktop.repeat_held()

    def notice_user_input(self) -> None:
        """After a key or click of the user's own, what lies before the cursor is no longer known."""
        workspace = self.workspace
        typed = workspace.desktop.user_typed(hotkey_presses=self._own_keys.take_hotkey_presses())
        if typed:
            workspace.keyboard.forget()
            workspace.marks.hide_numbers()  # it may have scrolled
            workspace.tell_changes()
        elif typed is None:
            workspace.keyboard.forget_if_old()

    def release_everything(self) -> None:
        """Lift every key and button, and take the marks away. Never raises: the desktop may be what failed."""
        workspace = self.workspace
        with suppress(DemivoxError):
            workspace.held.lift(keys=workspace.held.keys, buttons=workspace.held.buttons)
        workspace.marks.close()
        workspace.motion.end()
        workspace.keyboard.forget()
        workspace.tell_changes()

    def _closes_marks(self, action: actions.DesktopAction) -> bool:
        """Escape closes what the user sees on top, and must not close the window beneath as well."""
        marks = self.workspace.marks
        if not isinstance(action, actions.Chord) or action.keys != ("escape",):
            return False
        were_shown = bool(marks.numbered or marks.grid.cells)
        marks.close()
        return were_shown

    def _dispatch(self, action: actions.DesktopAction, following: actions.Action | None) -> None:
        workspace = self.workspace
        if not isinstance(action, actions.Remember):
            workspace.revision.new_word = ""
        if not isinstance(action, actions.Point | actions.DragTo | actions.Choose):
            workspace.marks.hide_numbers()
        if isinstance(action, actions.KeyAction):
            keys.perform(action, workspace, following)
        elif isinstance(action, actions.TextAction):
            text.perform(action, workspace, self._untyped)
        elif isinstance(action, actions.EditAction):
            editing.perform(action, workspace)
        elif isinstance(action, actions.CodeAction):
            code.perform(action, workspace)
        elif isinstance(action, actions.MakingAction):
            making.perform(action, workspace)
        elif isinstance(action, actions.PointerAction):
            pointer.perform(action, workspace)
        elif isinstance(action, actions.ControlAction):
            controls.perform(action, workspace)
        elif isinstance(action, actions.WindowAction):
            windows.perform(action, workspace)
        else:
            assert_never(action)
