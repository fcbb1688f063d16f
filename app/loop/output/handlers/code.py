"""Types code: operators, snippets and their places, and lines that are indented."""

from typing import assert_never

from app.loop.output.focused_field import is_read
from app.loop.output.keyboard import LINE_END, NO_NEW_LINE
from app.loop.output.plan import Declined, declining
from app.loop.output.workspace import Workspace
from engine.actions import kinds as actions
from engine.editing import code
from engine.editing.field import FieldKind, FieldText, Span

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_MOST_PLACES = 50


@declining()  # a program that hangs is no fault of the desktop's
def perform(action: actions.CodeAction, workspace: Workspace) -> None:
    workspace.keyboard.require_no_held_keys()
    match action:
        case actions.Spaced(text):
            before = workspace.keyboard.typed.field.before or workspace.field.near_caret().before
            workspace.keyboard.type(f"{text} " if before[-1:] in " \t\n([{" else f" {text} ")
        case actions.Snippet():
            _insert(action, workspace)
        case actions.NextPlace():
            _go_to_next_place(workspace)
        case actions.CodeLine():
            _begin_line(workspace)
        case actions.Indent(step):
            _indent(step, workspace)
        case actions.Caret():
            pass  # it is part of a snippet by now
        case _:
            assert_never(action)


def _insert(snippet: actions.Snippet, workspace: Workspace) -> None:
    lines = [snippet.text]
    if "\n" in snippet.text:
        field = _with_lines(workspace)
        lines = code.lines_for(snippet, field)
        for place, line in enumerate(lines[:-1]):
            _type_line(line.lstrip() if place and field.indents_itself else line, workspace)
            workspace.keyboard.break_line(keeps_indentation=field.indents_itself)
        lines[-1] = lines[-1].lstrip() if field.indents_itself else lines[-1]
    workspace.keyboard.type(lines[-1])
    if snippet.places:
        field = workspace.field.near_caret()
        first, *others = code.places_in(field, snippet)
        workspace.field.select(field, Span(first, first))
        later = [code.Place.at(index, field) for index in (*others, field.selection.end)]
        workspace.revision.places = [*later, *workspace.revision.places][:_MOST_PLACES]


def _type_line(line: str, workspace: Workspace) -> None:
    """An editor may close a bracket by itself. It then types over its own, so that Backspace leaves none."""
    closer = _CLOSERS.get(line[-1:], "")
    workspace.keyboard.type(line + closer)
    workspace.keyboard.erase(len(closer))


def _go_to_next_place(workspace: Workspace) -> None:
    field, places = workspace.field.near_caret(), workspace.revision.places
    while places:
        if (index := places.pop(0).ahead_in(field)) is not None:
            workspace.field.select(field, Span(index, index))
            return
    raise Declined("there is no further place to go to")


def _begin_line(workspace: Workspace) -> None:
    field, keyboard = _with_lines(workspace), workspace.keyboard
    end = code.line_at_caret(field).end
    if end > field.selection.start or not is_read(field):
        keyboard.press([LINE_END])
        keyboard.typed.keep_only(FieldText("", Span(0, 0)) if is_read(field) else field.selecting(Span(end, end)))
    keyboard.break_line(keeps_indentation=field.indents_itself)
    keyboard.type("" if field.indents_itself else code.next_indentation(field))


def _indent(step: int, workspace: Workspace) -> None:
    field = _with_lines(workspace)
    if field.indents_itself or "\n" in field.selected or not (is_read(field) or "\n" in field.before):
        workspace.keyboard.press_chord(("tab",) if step > 0 else ("shift", "tab"), None)
    else:
        workspace.field.apply(field, code.reindented(field, step), field.selection)


def _with_lines(workspace: Workspace) -> FieldText:
    field = workspace.field.near_caret()
    if field.kind is not FieldKind.PROSE:
        raise Declined(NO_NEW_LINE)
    return field
