"""Edits the focused field: finds the place that is meant, and has the change made there."""

from dataclasses import replace
from functools import partial
from typing import assert_never

from app.desktop.fields import Around
from app.loop.events import Hint, Mark
from app.loop.output.handlers import corrections, moving
from app.loop.output.handlers.selecting import select_in_picture
from app.loop.output.marks import Option
from app.loop.output.plan import Declined, declining
from app.loop.output.revision import Deletion, WayBack
from app.loop.output.workspace import Workspace
from app.loop.output.writer import NotAsMeant
from app.store.editors import set_editor
from engine.actions import kinds as actions
from engine.actions.keys import SHORTCUT_KEY
from engine.editing.admission import MOST_WORDS_UNASKED, unreadable_in
from engine.editing.change import SHORTCUTS, Change
from engine.editing.changes import CASES, change_for, word_by_word
from engine.editing.difference import difference, has_same_text
from engine.editing.field import FieldKind, FieldText, Span
from engine.editing.moving import beside, neighbour, whole
from engine.editing.targets import find
from engine.editing.words import WORD, amid_its_words, places_of, spelled_nearly_as

_MOST_NUMBERED = 9
_MOST_WORDS_SPELLED_OVER = 3
_VERBS_THAT_ONLY_SHOW = "select", "correct", "go before", "go after"
UNREADABLE = "this program does not show its text, so only what was just typed can be edited. Say “show draft”"


@declining()  # a program that hangs is no fault of the desktop's
def perform(action: actions.EditAction, workspace: Workspace) -> None:
    workspace.keyboard.require_no_held_keys()
    match action:
        case actions.Edit():
            _edit(action, workspace)
        case actions.MoveText():
            _move(action, workspace)
        case actions.NextMatch(step):
            _move_to_next(step, workspace)
        case actions.Remember():
            corrections.remember(action, workspace)
        case actions.CallEditor(is_one):
            _call_editor(is_one, workspace)
        case _:
            assert_never(action)


def _edit(edit: actions.Edit, workspace: Workspace) -> None:
    field = _field_for(edit.target, workspace)
    if _needs_the_picture(edit, field) and (reading := workspace.screen.read_picture(workspace.window)):
        select_in_picture(edit, reading, workspace)
        return
    if not field.text and not field.is_read:
        _edit_unseen(edit, field, workspace)
        return
    edit = _with_the_spelling_of_the_text(edit, field)
    spans = _just_changed(edit, field, workspace) or find(edit.target, field, workspace.keyboard.typed.latest)
    is_ambiguous = len(spans) > 1 and spans[0] != field.selection
    # A wrong selection is seen and mended by a word. A wrong change may never be noticed.
    if is_ambiguous and change_for(edit, field, spans[0]).alters:
        _offer_places(edit, field, sorted(spans[:_MOST_NUMBERED]), workspace)
        return
    _edit_with_care(edit, field, spans[0], workspace)
    if len(spans) > 1 and edit.verb != "correct" and not change_for(edit, field, spans[0]).alters:
        workspace.revision.last_search = edit
        workspace.tell(Hint(f"That stands in {len(spans)} places. Say “next one” or “previous one”."))


def _needs_the_picture(edit: actions.Edit, field: FieldText) -> bool:
    """What was just typed is selected by keys, which a terminal cannot do."""
    if field.is_read or edit.verb not in ("select", "copy") or not isinstance(edit.target, actions.Words):
        return False
    was_typed = all(places_of(words, field.text) for words in (edit.target.first, edit.target.through) if words)
    return field.kind is FieldKind.TERMINAL or not was_typed


def _with_the_spelling_of_the_text(edit: actions.Edit, field: FieldText) -> actions.Edit:
    """The dictation engine spells a rare name in another way each time, and that is the word that needs correcting."""
    match edit.target:
        case actions.Words(words, "") if edit.verb in _VERBS_THAT_ONLY_SHOW and not places_of(words, field.text):
            return replace(edit, target=actions.Words(spelled_nearly_as(words, field.text) or words))
    return edit


def _just_changed(edit: actions.Edit, field: FieldText, workspace: Workspace) -> list[Span]:
    """After "replace gate with door" the caret has gone home, and "that" is still "door"."""
    record = workspace.journal.done[-1] if workspace.journal.done else None
    if edit.target != actions.That() or field.selected or workspace.keyboard.typed.latest or not record:
        return []
    change, since = difference(record.before, record.after), difference(record.after, field)
    if record.is_of_keys or not change or not since or since.size or not record.after.agrees_with(field):
        return []
    new = since.moved_span(change.new)
    words = [
        Span(*word.span()) for word in WORD.finditer(field.text) if word.start() < new.end and word.end() > new.start
    ]
    return [Span(words[0].start, words[-1].end)] if words and new.length > 1 else []


def _edit_with_care(edit: actions.Edit, field: FieldText, span: Span, workspace: Workspace) -> None:
    """What would lose much is only selected at first."""
    change = change_for(edit, field, span)
    doubt = _doubt(edit, change, field) if span != field.selection or edit.text else ""
    if not doubt:
        _edit_at(edit, field, span, workspace)
        return
    _edit_at(actions.Edit("select", edit.target), field, span, workspace)
    if not edit.text:
        workspace.tell(Hint(f"{doubt}, so it is only selected. Say “{edit.verb} that” if it is right."))
        return
    selecting = field.selecting(span)

    def go_on(_: actions.Way) -> None:
        workspace.field.require_unchanged(selecting)
        _edit_at(edit, selecting, span, workspace)

    workspace.marks.offer([Option(Mark(f"{edit.verb.capitalize()} it all the same", None), go_on)])
    workspace.tell(Hint(f"{doubt}, so it is only selected. Say “one” if it is right."))


def _doubt(edit: actions.Edit, change: Change, field: FieldText) -> str:
    """One misheard word of "X through Y" can take in half the page."""
    if change.new_text is not None and edit.verb not in (*CASES, "cut") and (lost := unreadable_in(change.span, field)):
        return f"That holds {lost}"
    word_count = len(field.text_of(change.span).split())
    if edit.verb == "spell" and change.span != field.selection and word_count > _MOST_WORDS_SPELLED_OVER:
        return "That is more than a word"
    is_long = word_count > MOST_WORDS_UNASKED
    is_counted = isinstance(edit.target, actions.Units) and edit.target.unit != "document"
    is_extent_known = is_counted or edit.target == actions.That()
    return "That is a long stretch" if is_long and change.alters and not is_extent_known else ""


def _field_for(target: actions.Target, workspace: Workspace, *, with_wraps: bool = True) -> FieldText:
    around = Around.WHAT_SHOWS if isinstance(target, actions.Words) else Around.CARET
    field = workspace.field.read_unless_password(around)
    if with_wraps and isinstance(target, actions.Units) and target.unit == "line":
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
    record, home = workspace.keeper.before_change(field), revision.take_home(field)
    was_writing = bool(workspace.keyboard.typed.latest) or home is not None
    if home is None and field.has_caret:
        home = field.selection.end
    if edit.verb != "correct" or field.kind is not FieldKind.TERMINAL:
        now = _made(edit, change, field, workspace)
        if edit.verb == "delete" and "\n" not in field.text_of(change.span):
            revision.deletion = Deletion(field.selecting(span), now)
        if edit.verb == "format" and (home is None or span.start <= home <= span.end):
            home = span.end
        stays_selected = change.new_text is None and span == field.selection and home == span.end
        if change.alters and home is not None and not stays_selected:
            keeps_length = edit.verb in CASES or change.new_text is None
            workspace.writer.go_back(field, now, Span(home, home) if keeps_length else change.span, home)
        field = field.selecting(span)
    if change.alters and change.new_text is None:
        record.format_key, record.formatted = change.shortcut, field
    # Who selects in a finished text mostly wants to go on there. Who corrects, or was writing, wants to go back.
    if home is not None and (edit.verb == "correct" or (edit.verb == "select" and was_writing)):
        revision.way_back = WayBack(field, home)
    if edit.verb == "correct":
        corrections.offer_alternatives(field, span, workspace)
    elif edit.verb == "spell":
        corrections.offer_to_learn(field.selected, change.text or "", workspace)


def _made(edit: actions.Edit, change: Change, field: FieldText, workspace: Workspace) -> FieldText:
    if edit.verb in ("copy", "cut") and field.kind is not FieldKind.TERMINAL:
        return moving.copy(field, change.span, workspace, cuts=edit.verb == "cut")
    return _change_case(change, field, workspace) if edit.verb in CASES else workspace.writer.apply(field, change)


def _change_case(change: Change, field: FieldText, workspace: Workspace) -> FieldText:
    text = change.text or ""
    if (field.is_plain or not field.is_read) and "\n" not in text and "\t" not in text:
        now = workspace.writer.apply(field, change)
    else:
        now = workspace.writer.apply(field, word_by_word(change, field))
    if now.is_read and not has_same_text(field.selecting(change.span).typing(text), now):
        raise NotAsMeant("the program has its own way with those capitals")
    return now


def _call_editor(is_one: bool, workspace: Workspace) -> None:
    """Said in the draft window, it is about the program that did not take the draft."""
    field, program = workspace.field.look(), workspace.window.program
    if field.kind is FieldKind.TERMINAL:
        raise Declined("this is a terminal, where a new line runs the line")
    if field.is_read and workspace.unreadable_program and workspace.screen.own_controls(workspace.window):
        program = workspace.unreadable_program
    elif field.is_read and is_one:
        raise Declined("this program shows its text, so demivox can tell by itself where a new line is safe")
    if not program:
        raise Declined("the desktop does not tell this program's name")
    set_editor(program, is_one=is_one)
    workspace.field.expire()
    workspace.tell(Hint(f"In “{program}”, new lines are {'typed' if is_one else 'held back'} from now on."))


def _offer_places(edit: actions.Edit, field: FieldText, spans: list[Span], workspace: Workspace) -> None:
    def choose(span: Span, _: actions.Way) -> None:
        workspace.field.require_unchanged(field)
        _edit_with_care(edit, field, span, workspace)

    workspace.marks.offer([Option(Mark(amid_its_words(span, field), None), partial(choose, span)) for span in spans])


def _move(move: actions.MoveText, workspace: Workspace) -> None:
    field, is_after = _field_for(move.target, workspace, with_wraps=False), move.side == "after"
    if not field.text:
        raise Declined(UNREADABLE)
    source = whole(_only_place(move.target, field, workspace), field)
    if move.other:
        other = _only_place(actions.Words(move.other), field, workspace)
    else:
        other = neighbour(source, field, is_after=is_after)
    workspace.keeper.before_change(field)
    moving.move(field, source, beside(source, other, field, is_after=is_after), workspace)


def _only_place(target: actions.Target, field: FieldText, workspace: Workspace) -> Span:
    spans = find(target, field, workspace.keyboard.typed.latest)
    if len(spans) > 1 and spans[0] != field.selection:
        raise Declined(f"“{field.text_of(spans[0])}” stands in {len(spans)} places, so say the word beside it too")
    return spans[0]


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
