"""Types text, and takes it back."""

from os.path import commonprefix
from typing import assert_never

from app.loop.outcomes import UntypedText
from app.loop.output import dates
from app.loop.output.focused_field import is_read
from app.loop.output.keyboard import NO_NEW_LINE
from app.loop.output.plan import Declined
from app.loop.output.revision import Sentence
from app.loop.output.text_memory import letters_in
from app.loop.output.workspace import Workspace
from engine.actions import kinds as actions
from engine.dictation.prose import as_prose
from engine.editing.changes import Change
from engine.editing.field import FieldKind, FieldText, Span
from engine.editing.targets import was_typed_last

_SIGNS = tuple(".?!,;:")


def perform(action: actions.TextAction, workspace: Workspace, untyped: UntypedText) -> None:
    match action:
        case actions.Text(text):
            _make_room_for_a_sign(text, workspace)
            workspace.keyboard.type(text)
        case actions.Prose():
            _type_prose(action, workspace)
        case actions.Passage(text):
            _type_lines(text, workspace.field.near_caret(), workspace)
        case actions.Date():
            workspace.keyboard.require_no_held_keys()
            workspace.keyboard.type(dates.written(action, workspace.field.date_parts()))
        case actions.LineBreak():
            _type_lines("\n", workspace.field.near_caret(), workspace)
        case actions.Scratch():
            _scratch(workspace)
        case actions.TypeAgain():
            if not untyped.sentences:
                raise Declined("there is no dictated text that could not be typed")
            for prose in untyped.sentences:
                perform(prose, workspace, untyped)
                untyped.remove(prose)
        case _:
            assert_never(action)


def _make_room_for_a_sign(text: str, workspace: Workspace) -> None:
    """One that is said after a sentence replaces the one that the engine gave it."""
    sentence, workspace.revision.sentence = _sentence_at_the_caret(workspace), None
    if sentence and sentence.typed.endswith(_SIGNS) and text.strip() in _SIGNS and not workspace.held.keys:
        workspace.keyboard.erase(1)


def _sentence_at_the_caret(workspace: Workspace) -> Sentence | None:
    sentence, typed = workspace.revision.sentence, workspace.keyboard.typed
    return sentence if sentence and typed.latest and typed.field.before.endswith(sentence.typed) else None


def _type_prose(prose: actions.Prose, workspace: Workspace) -> None:
    keyboard, revision = workspace.keyboard, workspace.revision
    keyboard.require_no_held_keys()
    field, earlier = workspace.field.near_caret(), _sentence_at_the_caret(workspace)
    heard, old = prose.text, ""
    if (
        earlier
        and earlier.heard == prose.earlier
        and "\n" not in earlier.typed
        and was_typed_last(earlier.typed, field)
    ):
        heard, old, caret = prose.whole, earlier.typed, field.selection.end
        field = field.selecting(Span(caret - len(old), caret)).typing("")
    text = as_prose(heard, field, prose.names)
    same = len(commonprefix([old, text]))
    keyboard.erase(letters_in(old[same:]))
    _type_lines(text[same:], field, workspace)
    revision.sentence = Sentence(heard, text)
    if prose.guesses:
        revision.guesses.appendleft(prose.guesses)
    if shift := revision.shift_after_replacing(field):
        workspace.field.move_on(field.typing(text), shift)


def _type_lines(text: str, field: FieldText, workspace: Workspace) -> None:
    keyboard = workspace.keyboard
    keyboard.require_no_held_keys()
    text = text.replace("\n", field.line_break or "\n")
    if field.kind is not FieldKind.PROSE and "\n" in text:
        if not text.strip():
            raise Declined(NO_NEW_LINE)
        text = " ".join(line for line in text.split("\n") if line)
    keyboard.type_lines(text)
    if text.endswith("\n") and not is_read(field):
        keyboard.typed.keep_only(keyboard.typed.field)  # that Enter may have sent a message


def _scratch(workspace: Workspace) -> None:
    """With nothing typed, it removes the selection."""
    if not workspace.keyboard.typed.latest and (field := workspace.field.near_caret()).selected:
        workspace.keyboard.require_no_held_keys()
        workspace.field.apply(field, Change(field.selection, ""))
    else:
        workspace.keyboard.scratch()
