"""Types text. The performer has looked at the field, and it takes words."""

from typing import assert_never

from app.loop.events import Notice, Resolved
from app.loop.output import dates
from app.loop.output.handlers.corrections import offer_to_learn
from app.loop.output.revision import Sentence
from app.loop.output.workspace import Workspace
from app.store.replacements import replacement_problems
from engine.actions import kinds as actions
from engine.dictation.prose import as_prose
from engine.editing.changes import change_between, dictated
from engine.editing.difference import has_same_text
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
    if (problems := replacement_problems()) != revision.told_problems:
        revision.told_problems = problems
        workspace.tell(Notice("\n".join(problems[:3]), about="replacements") if problems else Resolved("replacements"))
    earlier, heard, place = _sentence_at_the_caret(field, workspace), prose.text, field
    deletion, revision.deletion = revision.deletion, None
    if earlier and earlier.heard == prose.earlier and "\n" not in earlier.typed:
        caret = field.selection.end
        heard, place = prose.whole, field.selecting(Span(caret - len(earlier.typed), caret)).typing("")
    elif deletion and has_same_text(deletion.after, field) and deletion.after.agrees_with(field):
        place = deletion.selecting
    change = dictated(heard, place, prose.names, is_english=prose.is_english)
    home, typed = revision.take_home(field), change.text or ""
    if place is not field:
        change = change_between(field, change.made_in(place))
    now = writer.apply(field, change)
    writer.result.typed, revision.sentence = typed, Sentence(heard, typed)
    if prose.guesses:
        revision.guesses.appendleft(prose.guesses)
    if revision.corrected and revision.corrected == field.selected:
        offer_to_learn(field.selected, typed.strip(), workspace)
    if home is not None:
        writer.go_back(field, now, field.selection, home)
