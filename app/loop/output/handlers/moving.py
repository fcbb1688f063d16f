"""Cuts, pastes and moves text with its seams mended. Text that may have formatting goes through the clipboard."""

from os.path import commonprefix

from app.loop.events import Hint
from app.loop.output.plan import Declined
from app.loop.output.workspace import Workspace
from engine.actions.keys import SHORTCUT_KEY
from engine.editing.change import SHORTCUTS, Change
from engine.editing.difference import difference
from engine.editing.field import FieldKind, FieldText, Span
from engine.editing.moving import Piece, placed
from engine.editing.seam import tidy

_COPY_SECONDS = 0.1  # for the program to take the clipboard


def copy(field: FieldText, span: Span, workspace: Workspace, *, cuts: bool) -> FieldText:
    """Plain lines go to the clipboard with their break. Web pages do not agree on what a paragraph's break is."""
    piece = Piece.at(span, field)
    copied = Span(span.start, span.end + 1) if piece.gap and field.is_plain and field.text[span.end :] else span
    now = workspace.writer.apply(field, Change(copied, shortcut=SHORTCUTS["copy"]))
    workspace.revision.clipboard = (piece, field.text_of(copied)) if field.is_read else None
    workspace.clock.sleep(_COPY_SECONDS)
    return workspace.writer.apply(now, tidy(field, span, "")) if cuts else now


def paste_mended(workspace: Workspace) -> bool:
    """What demivox has itself cut or copied. Returns false if it is left to the plain key."""
    known, workspace.revision.clipboard = workspace.revision.clipboard, None
    if not known or workspace.held.keys:
        return False
    field = workspace.field.look()
    if not field.is_read or field.kind is not FieldKind.PROSE:
        return False
    workspace.keeper.before_change(field).may_have_sent = False  # it is planned, and is read back
    _paste(field, placed(known[0], field, field.selection), known[1], workspace)
    workspace.revision.clipboard = known
    return True


def move(field: FieldText, source: Span, place: int, workspace: Workspace) -> FieldText:
    """The copy is made first, so that nothing is lost if it fails. The caret ends after the text that has moved."""
    writer, piece = workspace.writer, Piece.at(source, field)
    insertion = placed(piece, field, Span(place, place))
    if field.is_plain or not field.is_read:
        now = writer.apply(field, insertion)
    else:
        now = writer.apply(field, Change(source, shortcut=SHORTCUTS["copy"]))
        workspace.clock.sleep(_COPY_SECONDS)
        workspace.revision.clipboard = None
        now = _paste(now, insertion, piece.text, workspace)
    found = difference(field, now)
    if not found:
        raise Declined("the field could no longer be read, so look at the text")
    shift = found.shift_after if place < source.start else found.shift_before
    removal = tidy(now, Span(source.start + shift, source.end + shift), "")
    caret = now.selection.end - len(insertion.text or "") + len((insertion.text or "").rstrip())
    now = writer.go_back(now, writer.apply(now, removal), removal.span, caret)
    if field.is_read and not field.is_plain:
        workspace.tell(Hint("Moved. The clipboard holds that text now."))
    return now


def _paste(field: FieldText, change: Change, clipboard: str, workspace: Workspace) -> FieldText:
    """Makes that change, whose text is the clipboard's but for its first letter and what surrounds it."""
    writer, text = workspace.writer, change.text or ""
    start = max(text.lower().find(clipboard.rstrip("\n").lower()), 0)
    now = writer.apply(field, Change(change.span, text[:start] or None, later=change.later))
    workspace.keyboard.press([(SHORTCUT_KEY, "v")])
    now = writer.checked(now, now.typing(clipboard))
    if not now.is_read:
        return now
    wanted, end = text[start:], now.selection.end
    first, same = end - len(clipboard), 1 + len(commonprefix([clipboard[1:], wanted[1:]]))
    if clipboard[same:] != wanted[same:]:
        now = writer.apply(now, Change(Span(first + same, end), wanted[same:]))
    if clipboard[:1] != wanted[:1]:
        end = now.selection.end
        letter = Span(end - len(wanted), end - len(wanted) + 1)
        now = writer.go_back(now, writer.apply(now, Change(letter, wanted[0])), letter, end)
    return now
