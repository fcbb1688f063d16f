"""Types text. The performer has looked at the field, and it takes words."""

from os.path import commonprefix
from typing import assert_never

from app.loop.output import dates
from app.loop.output.revision import Sentence
from app.loop.output.workspace import Workspace
from engine.actions import kinds as actions
from engine.dictation.prose import as_prose
from engine.editing.field import FieldKind, FieldText, Span
from engine.editing.targets import was_typed_last

_SIGNS = tuple(".?!,;:")


def perform(action: actions.TextAction, field: FieldText, workspace: Workspace) -> None:
    writer = workspace.writer
    if not isinstance(action, actions.Text):
        workspace.keyboard.require_no_held_keys()
    match action:
        case actions.Text(text):
            _type_text(text, field, workspace)
        case actions.Prose():
            _type_prose(action, field, workspace)
        case actions.Passage(text):
            writer.write(field, text)
        case actions.Date():
            writer.write(field, dates.written(action, workspace.field.date_parts()))
        case actions.LineBreak():
            writer.write(field, "\n")
        case _:
            assert_never(action)


def _type_text(text: str, field: FieldText, workspace: Workspace) -> None:
    """A sign that is said after a sentence replaces the one that the engine gave it."""
    sentence, workspace.revision.sentence = _sentence_at_the_caret(field, workspace), None
    if workspace.held.keys:  # they change what arrives, so there is nothing to compare it with
        workspace.keyboard.type(workspace.writer.admitted(text, field))
        workspace.writer.result.is_unseen = True
        return
    if sentence and sentence.typed.endswith(_SIGNS) and text.strip() in _SIGNS:
        field = workspace.writer.erase(field, 1)
    workspace.writer.write(field, text)


def _sentence_at_the_caret(field: FieldText, workspace: Workspace) -> Sentence | None:
    sentence = workspace.revision.sentence
    is_there = sentence and workspace.keyboard.typed.latest and not field.selected
    return sentence if sentence and is_there and was_typed_last(sentence.typed, field) else None


def _type_prose(prose: actions.Prose, field: FieldText, workspace: Workspace) -> None:
    writer, revision = workspace.writer, workspace.revision
    if field.kind is FieldKind.PASSWORD:
        writer.write(field, as_prose(prose.text, FieldText.unread(field.kind), prose.names))
        return
    earlier, heard, old = _sentence_at_the_caret(field, workspace), prose.text, ""
    if earlier and earlier.heard == prose.earlier and "\n" not in earlier.typed:
        heard, old = prose.whole, earlier.typed
    caret = field.selection.end
    text = as_prose(heard, field.selecting(Span(caret - len(old), caret)).typing("") if old else field, prose.names)
    text = writer.admitted(text, field)
    same, home = len(commonprefix([old, text])), revision.take_home(field)
    now = writer.write(writer.erase(field, len(old) - same), text[same:])
    revision.sentence = Sentence(heard, text)
    if prose.guesses:
        revision.guesses.appendleft(prose.guesses)
    if home is not None:
        writer.go_back(field, now, field.selection, home)
