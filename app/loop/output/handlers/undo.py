"""Takes whole utterances back, and does them again."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import assert_never

from app.desktop.controls import ProgramIsSlow
from app.loop.events import Hint
from app.loop.output.journal import Record
from app.loop.output.plan import Declined, declining
from app.loop.output.workspace import Workspace
from engine.actions import kinds as actions
from engine.actions.keys import SHORTCUT_KEY
from engine.editing.admission import unreadable_in, why_not
from engine.editing.change import Change
from engine.editing.difference import difference, has_same_text
from engine.editing.field import OBJECT, FieldKind, FieldText

_Keys = Sequence[tuple[str, ...]]  # chords that do the same, in different programs
_UNDO_KEYS: _Keys = [(SHORTCUT_KEY, "z")]
_REDO_KEYS: _Keys = [(SHORTCUT_KEY, "shift", "z"), (SHORTCUT_KEY, "y")]
_MOST_STEPS = 150  # of a program's own undo
_MOST_UNSEEN_STEPS = 3  # in a row, such as those of formatting
_STEP_SECONDS = 1.5  # a step that is only late must not be taken for one of formatting
_SETTLING_SECONDS = 0.15
_LONGEST_RETYPED = 2000  # characters
_NOTHING = "nothing was typed here that can be taken back"
_CHANGED = "the text has been changed since, so nothing was taken back. “Undo that” is the program's own undo"
_ALL_UNDONE = "all that you said here has been taken back. For the program's own undo, say “control zulu”"


@declining()  # a program that hangs is no fault of the desktop's
def perform(action: actions.UndoAction, workspace: Workspace) -> None:
    journal = workspace.journal
    workspace.keyboard.require_no_held_keys()
    records = journal.undone if isinstance(action, actions.Redo) else journal.done
    record, now = _latest_here(records, workspace)
    workspace.keeper.origin = now  # to go back to, if this fails half way
    match action:
        case actions.Scratch():
            if not record or not now:
                raise Declined(workspace.field.slowness or _NOTHING)
            if not has_same_text(record.after, now):
                raise Declined(_CHANGED)
            _take_back(record, now, workspace)
        case actions.Undo(keys):
            if record and now and not journal.other_work and has_same_text(record.after, now):
                _take_back(record, now, workspace)
            elif not journal.other_work and _is_all_taken_back(workspace):
                raise Declined(_ALL_UNDONE)  # the program would bring it back first
            else:
                journal.other_work = max(journal.other_work - 1, 0)
                journal.program_undos += 1
                _leave_to_the_program(keys, workspace)
        case actions.Redo(keys):
            if record and now and has_same_text(record.before, now):
                _do_again(record, now, workspace)
            elif keys and not _has_latest_change(workspace):
                _leave_to_the_program(keys, workspace)
            else:
                raise Declined("nothing was taken back here")
        case _:
            assert_never(action)


def put_back(before: FieldText, strokes_before: int, workspace: Workspace) -> bool:
    """After a change that did not come out as meant. Returns whether the text is as it was."""
    with suppress(Declined, ProgramIsSlow):
        _restore(before, workspace.field.read(), strokes_before, workspace)
        return True
    return False


def _latest_here(records: Iterable[Record], workspace: Workspace) -> tuple[Record | None, FieldText | None]:
    """The last record of the field that has the focus, and that field. With no records, nothing is read."""
    records = list(records)
    if not records:
        return None, None
    field = workspace.field.look_patiently()
    if workspace.field.slowness and records[-1].after.is_read:
        raise Declined(workspace.field.slowness)
    typed = workspace.keyboard.typed.field
    for record in reversed(records):
        if record.after.identity == field.identity:
            return record, field
        if record.after.identity == typed.identity and field.kind is not FieldKind.NO_TEXT:
            return record, typed  # keys that were pressed before the field was first read
    return None, field


def _has_latest_change(workspace: Workspace) -> bool:
    """Then all that the program could redo is what demivox has undone by itself."""
    record, now = _latest_here(workspace.journal.done, workspace)
    return bool(record and now and has_same_text(record.after, now)) and not workspace.journal.program_undos


def _is_all_taken_back(workspace: Workspace) -> bool:
    record, now = _latest_here(workspace.journal.undone, workspace)
    return bool(record and now and has_same_text(record.before, now))


def _leave_to_the_program(keys: tuple[str, ...], workspace: Workspace) -> None:
    workspace.keyboard.press_chord(keys, None)
    workspace.field.last = None
    if workspace.macro:
        workspace.macro.add_keys(keys, workspace.journal.utterance)


def _take_back(record: Record, now: FieldText, workspace: Workspace) -> None:
    journal = workspace.journal
    keeps_text = has_same_text(record.before, now)
    if record.format_key and keeps_text:
        _press_format_key(record, now, workspace)
    else:
        _restore(record.before, now, record.strokes_before, workspace)
        if keeps_text:
            workspace.tell(Hint("The cursor is back where it was."))
    journal.done.remove(record)
    journal.undone.append(record)
    if workspace.macro:
        workspace.macro.taken_back.add(record.utterance)


def _do_again(record: Record, now: FieldText, workspace: Workspace) -> None:
    if record.format_key and has_same_text(record.after, now):
        _press_format_key(record, now, workspace)
    else:
        _restore(record.after, now, record.strokes_before, workspace, is_forward=True)
    workspace.journal.undone.remove(record)
    workspace.journal.done.append(record)
    if workspace.macro:
        workspace.macro.taken_back.discard(record.utterance)


def _press_format_key(record: Record, now: FieldText, workspace: Workspace) -> None:
    """Only the program's undo knows which of the words were bold before. Later, the same key switches it again."""
    assert record.formatted
    journal = workspace.journal
    if journal.done and record is journal.done[-1] and not journal.undone and not journal.other_work:
        workspace.keyboard.press(_UNDO_KEYS)
        workspace.writer.result.is_unseen = True
        workspace.field.expire()
    elif found := difference(record.formatted, now):
        span = found.moved_span(record.formatted.selection)
        workspace.writer.apply(now, Change(span, shortcut=record.format_key))
    _select_as_in(record.before if record in journal.done else record.after, workspace.field.read(), workspace)


def _restore(
    wanted: FieldText, now: FieldText, strokes_before: int, workspace: Workspace, *, is_forward: bool = False
) -> None:
    """Gives the field the text and the selection of another reading of it."""
    if now.is_read and now.is_plain and _is_quickly_typed(wanted, now):
        with suppress(Declined):  # the program may correct it, and its own undo then has to do
            now = _retyped(wanted, now, workspace)
        now = now if has_same_text(wanted, now) else workspace.field.read()
    if now.is_read and not has_same_text(wanted, now) and _needs_own_undo(wanted, now, is_forward):
        now = _by_own_undo(wanted, now, workspace.keyboard.strokes - strokes_before + 1, is_forward, workspace)
    if not has_same_text(wanted, now):
        now = _retyped(wanted, now, workspace)
    _select_as_in(wanted, now, workspace)
    workspace.writer.result.typed = ""
    workspace.keyboard.typed.latest = ""


def _is_quickly_typed(wanted: FieldText, now: FieldText) -> bool:
    """Where no formatting can be lost, typing is the safer way: a web page has one undo for all its fields."""
    found = difference(now, wanted)
    return bool(found and 0 < found.new.length <= _LONGEST_RETYPED)


def _by_own_undo(wanted: FieldText, now: FieldText, most: int, is_forward: bool, workspace: Workspace) -> FieldText:
    """Returns the field as it is wanted, or else as it was."""
    ahead, back = (_REDO_KEYS, _UNDO_KEYS) if is_forward else (_UNDO_KEYS, _REDO_KEYS)
    reached, steps = _step_until(wanted, now, ahead, min(most, _MOST_STEPS), workspace)
    if steps and not has_same_text(wanted, reached):
        reached, _ = _step_until(now, reached, back, steps + _MOST_UNSEEN_STEPS, workspace)
        if not has_same_text(now, reached):
            raise Declined("the program's undo has changed something else, so look at the text")
    return reached


def _needs_own_undo(wanted: FieldText, now: FieldText, is_forward: bool) -> bool:
    """Text that is typed again has lost its formatting, and may be corrected. Going forward, it was typed before."""
    found = difference(now, wanted)
    if found is None:
        return True
    if is_forward:
        return bool(found.new.length and found.old.length) or OBJECT in wanted.text_of(found.new)
    return bool(found.new.length)


def _step_until(
    wanted: FieldText, now: FieldText, keys: _Keys, most: int, workspace: Workspace
) -> tuple[FieldText, int]:
    """With the program's own undo or redo. Returns the field as it then is, and how many steps have changed it."""
    steps = 0
    for chord in keys:
        unseen = 0
        while not has_same_text(wanted, now) and steps < most and unseen < _MOST_UNSEEN_STEPS:
            workspace.keyboard.press([chord])
            earlier, now = now, _after_a_step(now, wanted, workspace)
            if has_same_text(earlier, now):
                unseen += 1
            else:
                steps, unseen = steps + 1 + unseen, 0
            if now.identity not in (wanted.identity, earlier.identity):
                return now, steps
    workspace.keyboard.forget()
    return workspace.field.note(now), steps


def _after_a_step(earlier: FieldText, wanted: FieldText, workspace: Workspace) -> FieldText:
    """A web page tells its paragraphs one by one, so the first change may be only part of the step."""
    workspace.field.awaited(lambda now: now.is_read and not has_same_text(earlier, now), _STEP_SECONDS)
    return workspace.field.awaited(lambda now: has_same_text(wanted, now), _SETTLING_SECONDS)


def _retyped(wanted: FieldText, now: FieldText, workspace: Workspace) -> FieldText:
    found = difference(now, wanted)
    text = wanted.text_of(found.new) if found else OBJECT
    is_hidden = bool(text) and now.kind is FieldKind.PASSWORD
    if not found or unreadable_in(found.new, wanted) or wanted.is_selection_cut or is_hidden or why_not(text, now):
        raise Declined("that cannot be typed again as it was. For the program's own undo, say “control zulu”")
    if not now.is_read:
        if now.indents_itself and "\n" in now.text_of(found.old):
            raise Declined("this editor indents by itself, out of sight. For its own undo, say “control zulu”")
        return workspace.writer.retype(now, found.old, text)
    now = workspace.writer.apply(now, Change(found.old, text))
    if now.is_read and not has_same_text(wanted, now):
        raise Declined("the program has changed the text as it was typed again")
    return now


def _select_as_in(wanted: FieldText, now: FieldText, workspace: Workspace) -> None:
    if wanted.has_caret and (found := difference(wanted, now)):
        workspace.writer.try_to_select(now, found.moved_span(wanted.selection))
