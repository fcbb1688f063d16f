"""Edits the focused field: finds the place that is meant, and has the change made there."""

from functools import partial
from typing import assert_never

from app.desktop.fields import Around
from app.loop.events import Hint, Mark
from app.loop.output.focused_field import is_read
from app.loop.output.marks import Option
from app.loop.output.plan import Declined, declining
from app.loop.output.revision import WayBack
from app.loop.output.workspace import Workspace
from app.store.word_list import add_word, load_words
from engine.actions import kinds as actions
from engine.actions.keys import SHORTCUT_KEY
from engine.editing.alternatives import alternatives
from engine.editing.changes import SHORTCUTS, Change, change_for
from engine.editing.field import FieldKind, FieldText, Span
from engine.editing.targets import find
from engine.editing.words import WORD, amid_its_words

_MOST_NUMBERED = 9
_MOST_WORDS_UNSEEN = 20
UNREADABLE = "this program does not show its text, so only what was just typed can be edited. Say “show draft”"


@declining()  # a program that hangs is no fault of the desktop's
def perform(action: actions.EditAction, workspace: Workspace) -> None:
    workspace.keyboard.require_no_held_keys()
    match action:
        case actions.Edit():
            _edit(action, workspace)
        case actions.NextMatch(step):
            _move_to_next(step, workspace)
        case actions.Remember():
            _remember(workspace)
        case _:
            assert_never(action)


def _edit(edit: actions.Edit, workspace: Workspace) -> None:
    field = _field_for(edit.target, workspace)
    if not field.text and not is_read(field):
        _edit_unseen(edit, field, workspace)
        return
    spans = find(edit.target, field, workspace.keyboard.typed.latest)
    is_ambiguous = len(spans) > 1 and spans[0] != field.selection
    # A wrong selection is seen and mended by a word. A wrong change may never be noticed.
    if is_ambiguous and change_for(edit, field, spans[0]).alters:
        _offer_places(edit, field, sorted(spans[:_MOST_NUMBERED]), workspace)
        return
    if _needs_a_look(edit, field, spans[0]):
        _edit_at(actions.Edit("select", edit.target), field, spans[0], workspace)
        workspace.tell(Hint(f"That is a long stretch, so it is only selected. Say “{edit.verb} that” if it is right."))
        return
    _edit_at(edit, field, spans[0], workspace)
    if len(spans) > 1 and edit.verb != "correct" and not change_for(edit, field, spans[0]).alters:
        workspace.revision.last_search = edit
        workspace.tell(Hint(f"That stands in {len(spans)} places. Say “next one” or “previous one”."))


def _needs_a_look(edit: actions.Edit, field: FieldText, span: Span) -> bool:
    """One misheard word of "X through Y" can take in half the page."""
    is_long = len(field.text[span.start : span.end].split()) > _MOST_WORDS_UNSEEN
    is_named = isinstance(edit.target, actions.Words) and not edit.text
    return is_named and is_long and span != field.selection and change_for(edit, field, span).alters


def _field_for(target: actions.Target, workspace: Workspace) -> FieldText:
    field = workspace.field.read(Around.WHAT_SHOWS if isinstance(target, actions.Words) else Around.CARET)
    if field.kind is FieldKind.PASSWORD:
        raise Declined("a password field is never read")
    if isinstance(target, actions.Units) and target.unit == "line":
        return workspace.field.with_wraps(field, target.count)
    return field


def _edit_unseen(edit: actions.Edit, field: FieldText, workspace: Workspace) -> None:
    """Whatever is selected there, such as files or cells, can still be cut or made bold."""
    keyboard = workspace.keyboard
    if edit.target != actions.That() or field.kind is FieldKind.TERMINAL:
        raise Declined(UNREADABLE)
    if edit.verb in SHORTCUTS:
        keyboard.press([(SHORTCUT_KEY, change_for(edit, field, field.selection).shortcut)])
    elif edit.verb == "delete" and keyboard.has_selected:
        keyboard.press_chord(("delete",), None)
    else:
        raise Declined(UNREADABLE)


def _edit_at(edit: actions.Edit, field: FieldText, span: Span, workspace: Workspace) -> None:
    revision, change = workspace.revision, change_for(edit, field, span)
    home = field.selection if field.has_caret else None
    shift = revision.shift_after_replacing(field)
    was_writing = bool(workspace.keyboard.typed.latest or shift)
    if home and shift:
        home = Span(home.end + shift, home.end + shift)
    if edit.verb != "correct" or field.kind is not FieldKind.TERMINAL:
        workspace.field.apply(field, change, home)
        field = field.selecting(span)
    # Who selects in a finished text mostly wants to go on there. Who corrects, or was writing, wants to go back.
    if home and (edit.verb == "correct" or (edit.verb == "select" and was_writing)):
        revision.way_back = WayBack(field, change.caret_shift(home))
    if edit.verb == "correct":
        _offer_alternatives(field, span, workspace)
    elif edit.verb == "spell":
        _offer_to_remember(change.text or "", workspace)


def _offer_places(edit: actions.Edit, field: FieldText, spans: list[Span], workspace: Workspace) -> None:
    def choose(span: Span, _: actions.Way) -> None:
        workspace.field.require_unchanged(field)
        _edit_at(edit, field, span, workspace)

    workspace.marks.offer([Option(Mark(amid_its_words(span, field), None), partial(choose, span)) for span in spans])


def _offer_alternatives(field: FieldText, span: Span, workspace: Workspace) -> None:
    def choose(text: str, _: actions.Way) -> None:
        workspace.field.require_unchanged(field)
        caret = field.selection.end + workspace.revision.shift_after_replacing(field)
        workspace.field.apply(field, Change(span, text), Span(caret, caret))
        _offer_to_remember(text, workspace)

    old = field.text[span.start : span.end]
    texts = alternatives(old, workspace.revision.guesses, load_words(), workspace.pronouncer) if "\n" not in old else []
    workspace.marks.offer([Option(Mark(text, None), partial(choose, text)) for text in texts])
    workspace.tell(Hint("Say a number, say the right words, or say “spell that” and its letters."))


def _offer_to_remember(text: str, workspace: Workspace) -> None:
    is_new = WORD.fullmatch(text) and not workspace.pronouncer.knows(text) and text not in load_words()
    workspace.revision.new_word = text if is_new else ""
    if is_new:
        workspace.tell(Hint(f"Say “remember that” to add “{text}” to your own words."))


def _remember(workspace: Workspace) -> None:
    word, workspace.revision.new_word = workspace.revision.new_word, ""
    if not word:
        field = _field_for(actions.That(), workspace)
        (span,) = find(actions.That(), field)
        word = " ".join(field.text[span.start : span.end].split())
    add_word(word)
    workspace.tell(Hint(f"“{word}” is one of your own words now."))


def _move_to_next(step: int, workspace: Workspace) -> None:
    edit = workspace.revision.last_search
    if not edit:
        raise Declined("first select words that stand in several places")
    field = _field_for(actions.That(), workspace)
    spans = find(edit.target, field)
    here, spans = spans[0], sorted(spans)
    place = (spans.index(here) + step) % len(spans)
    _edit_at(edit, field, spans[place], workspace)
    workspace.tell(Hint(f"Place {place + 1} of {len(spans)}."))
