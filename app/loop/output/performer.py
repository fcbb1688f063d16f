"""Hands each action to its handler. It looks before text, keeps the journal, and puts a wrong result back."""

from collections.abc import Callable, Sequence
from typing import assert_never

from app.desktop.interface import FocusedWindow
from app.loop.events import CommandMade, Hint
from app.loop.outcomes import Result
from app.loop.output import gate
from app.loop.output.handlers import code, controls, editing, keys, making, pointer, text, undo, windows
from app.loop.output.macro import MacroIsFull
from app.loop.output.noticing import notice_user_input
from app.loop.output.plan import Declined, HeldBack
from app.loop.output.workspace import Workspace
from app.loop.output.writer import NotAsMeant
from engine.actions import kinds as actions
from engine.actions.row import Harm
from engine.dictionary.entry import Entry
from engine.dictionary.program_kinds import ProgramKind


class Performer:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self._keys_before: tuple[str, ...] = ()
        self._buttons_before: tuple[str, ...] = ()

    def begin_utterance(
        self,
        result: Result,
        *,
        key_seconds: float,
        check: Callable[[], None],
        kind_of: Callable[[FocusedWindow], ProgramKind | None],
    ) -> None:
        """`check` is called between the presses of one action, and raises `Declined` to stop them."""
        workspace = self.workspace
        self._keys_before, self._buttons_before = workspace.held.keys, workspace.held.buttons
        workspace.field.kind_of, workspace.field.saw_a_password = kind_of, result.is_secret
        workspace.field.expire()
        workspace.writer.result, workspace.writer.insists, workspace.has_read_selection = result, False, False
        workspace.journal.utterance += 1
        notice_user_input(workspace)
        workspace.keyboard.begin_utterance(key_seconds, check)

    def end_utterance(self) -> None:
        workspace = self.workspace
        workspace.keeper.end_record()
        workspace.keyboard.check = lambda: None
        if workspace.field.saw_a_password:
            workspace.writer.result.is_secret = True
            workspace.field.last = workspace.revision.sentence = None

    def perform(self, action: actions.DesktopAction, following: actions.Action | None = None) -> None:
        try:
            if not self._closes_marks(action):
                self._perform(action, following)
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
        workspace, macro = self.workspace, self.workspace.macro
        if not macro:
            return
        try:
            if workspace.field.saw_a_password or began_in.locked:
                workspace.tell(Hint("What is said in a password field is left out of the macro."))
            elif not macro.add(entry, began_in, workspace.journal.utterance):
                workspace.tell(Hint("That is left out of the macro, since it would not do the same again."))
        except MacroIsFull as error:
            workspace.macro = None
            workspace.tell_changes()
            workspace.tell(Hint(f"The macro ends before that step, or {error}."))
            workspace.tell(CommandMade(macro.output))

    def undoing(self) -> Callable[[], None]:
        """What ends all that this utterance has begun."""
        workspace = self.workspace
        keys = {*workspace.held.keys} - {*self._keys_before}
        buttons = {*workspace.held.buttons} - {*self._buttons_before}

        def undo() -> None:
            workspace.motion.end()
            workspace.held.lift(keys=keys, buttons=buttons)

        return undo

    def _closes_marks(self, action: actions.DesktopAction) -> bool:
        """Escape closes what the user sees on top, and must not close the window beneath as well."""
        marks = self.workspace.marks
        if not isinstance(action, actions.Chord) or action.keys != ("escape",):
            return False
        were_shown = bool(marks.numbered or marks.grid.cells)
        marks.close()
        return were_shown

    def _perform(self, action: actions.DesktopAction, following: actions.Action | None) -> None:
        workspace, keeper, traits = self.workspace, self.workspace.keeper, actions.traits(action)
        if isinstance(action, actions.Text) and workspace.held.make_shortcuts:  # as in {hold ctrl}c{release}
            workspace.keyboard.type(action.text)
            return
        if isinstance(action, actions.UndoAction):
            keeper.end_record()
            workspace.journal.utterance += 1  # what follows in the same breath can be taken back by itself
        elif traits.is_text or not traits.runs_in_terminal:
            keeper.before_change(gate.field_for(action, workspace))
        elif isinstance(action, actions.Chord) and traits.can_take_back:
            keeper.before_keys(traits)
        elif traits.harm is Harm.SERIOUS or (isinstance(action, actions.Chord) and traits.harm is not Harm.NONE):
            keeper.before_other_work()
            workspace.revision.clipboard = None  # it may have copied something
        strokes, changes_seen = workspace.keyboard.strokes, workspace.writer.changes_seen
        try:
            self._dispatch(action, following)
        except Declined as error:
            origin, is_half_done = keeper.origin, workspace.writer.changes_seen > changes_seen
            if not isinstance(error, NotAsMeant) and not is_half_done:
                raise
            cause = str(error).removesuffix(", so nothing was done")
            if not origin or not undo.put_back(origin, strokes, workspace):
                raise Declined(f"{cause}, so look at the text") from error
            raise HeldBack(f"{cause}, so the text was left as it was") from error
        finally:
            keeper.after_action(traits)

    def _dispatch(self, action: actions.DesktopAction, following: actions.Action | None) -> None:
        workspace = self.workspace
        if not isinstance(action, actions.Remember):
            workspace.revision.new_word, workspace.revision.correction = "", None
        if not isinstance(action, actions.Point | actions.DragTo | actions.Choose):
            workspace.marks.hide_numbers()
        if isinstance(action, actions.KeyAction):
            keys.perform(action, workspace, following)
        elif isinstance(action, actions.TextAction):
            assert workspace.keeper.origin
            text.perform(action, workspace.keeper.origin, workspace)
        elif isinstance(action, actions.UndoAction):
            undo.perform(action, workspace)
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
