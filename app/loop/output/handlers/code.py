"""Types code: operators, snippets and their places, and lines that are indented."""

from typing import assert_never

from app.loop.output.keyboard import LINE_END
from app.loop.output.plan import Declined, declining
from app.loop.output.workspace import Workspace
from engine.actions import kinds as actions
from engine.editing import code
from engine.editing.admission import why_not
from engine.editing.field import FieldText, Span

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_MOST_PLACES = 50


@declining()  # a program that hangs is no fault of the desktop's
def perform(action: actions.CodeAction, workspace: Workspace) -> None:
    workspace.keyboard.require_no_held_keys()
    field = workspace.keeper.origin or workspace.field.look()
    match action:
        case actions.Spaced(text):
            workspace.writer.write(field, f"{text} " if field.before[-1:] in " \t\n([{" else f" {text} ")
        case actions.Snippet():
            _insert(action, field, workspace)
        case actions.NextPlace():
            _go_to_next_place(field, workspace)
        case actions.CodeLine():
            _begin_line(field, workspace)
        case actions.Indent(step):
            _indent(step, field, workspace)
        case actions.Caret():
            pass  # it is part of a snippet by now
        case _:
            assert_never(action)


def _insert(snippet: actions.Snippet, field: FieldText, workspace: Workspace) -> None:
    writer, indents_itself = workspace.writer, field.indents_itself
    if writer.admitted(snippet.text, field) != snippet.text:  # onto one line
        writer.write(field, snippet.text)
        return
    lines = code.lines_for(snippet, field)
    if indents_itself:
        lines[1:] = map(str.lstrip, lines[1:])
    writer.admitted("".join(lines), field)
    for place, line in enumerate(lines):
        # An editor may close a bracket by itself. It then types over its own, so that Backspace leaves none.
        closer = _CLOSERS.get(line[-1:], "") if place < len(lines) - 1 else ""
        field = writer.write(field, f"\n{line}{closer}" if place else line + closer, keeps_indentation=indents_itself)
        field = writer.erase(field, len(closer))
    if snippet.places:
        first, *others = code.places_in(field, snippet)
        workspace.field.select(field, Span(first, first))
        later = [code.Place.at(index, field) for index in (*others, field.selection.end)]
        workspace.revision.places = [*later, *workspace.revision.places][:_MOST_PLACES]


def _go_to_next_place(field: FieldText, workspace: Workspace) -> None:
    places = workspace.revision.places
    while places:
        if (index := places.pop(0).ahead_in(field)) is not None:
            workspace.keeper.before_change(field)
            workspace.field.select(field, Span(index, index))
            return
    raise Declined("there is no further place to go to")


def _begin_line(field: FieldText, workspace: Workspace) -> None:
    _require_place_for("\n", field)
    end = code.line_at_caret(field).end
    if field.is_read:
        field = workspace.field.select(field, Span(end, end))
    else:
        field = field.selecting(Span(end, end))
        workspace.keyboard.press([LINE_END])
        workspace.keyboard.typed.keep_only(field)
    indentation = "" if field.indents_itself else code.next_indentation(field)
    workspace.writer.write(field, f"\n{indentation}", keeps_indentation=field.indents_itself)


def _indent(step: int, field: FieldText, workspace: Workspace) -> None:
    _require_place_for("\n", field)
    if field.indents_itself or "\n" in field.selected or not (field.is_read or "\n" in field.before):
        _require_place_for("\t", field)
        workspace.keyboard.press_chord(("tab",) if step > 0 else ("shift", "tab"), None)
        workspace.writer.result.is_unseen = True
    else:
        change = code.reindented(field, step)
        workspace.writer.go_back(field, workspace.writer.apply(field, change), change.span, field.selection.end)


def _require_place_for(text: str, field: FieldText) -> None:
    if reason := why_not(text, field):
        raise Declined(reason)
