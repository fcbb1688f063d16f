"""Runs a function of the user's scripts, and does what it asks for."""

from collections.abc import Callable, Sequence
from typing import Any

from app.loop.output.plan import Declined, declining
from app.loop.output.workspace import Workspace
from app.scripts.process import BadRequest, ScriptProcess
from engine.actions import kinds as actions
from engine.actions.fields import typeable
from engine.actions.output import parse_output
from engine.dictionary.syntax import limits
from engine.errors import DemivoxError


@declining()  # a script's fault costs that command alone
def perform(
    call: actions.Call, process: ScriptProcess, workspace: Workspace, do: Callable[[Sequence[actions.Action]], None]
) -> None:
    presses = 0

    def serve(request: str, argument: str) -> Any:
        nonlocal presses
        if request == "window":
            workspace.check()
            return workspace.window.names
        if request == "selection":
            return _selection(workspace)
        steps = _steps(request, argument)
        presses += len(argument) if request == "type" else sum(getattr(step, "count", 1) for step in steps)
        if presses > limits.PRESSES:
            raise Declined(f"“{call.name}” would press more than {limits.PRESSES:,} keys")
        do(steps)
        return None

    process.call(call.name, call.arguments, serve, workspace.check)


def _selection(workspace: Workspace) -> str:
    field = workspace.field.read()
    if field.is_selection_cut:
        raise Declined("more is selected than can be read at once")
    workspace.has_read_selection = True
    return field.selected


def _steps(request: str, argument: str) -> Sequence[actions.Action]:
    try:
        if request == "type":
            text = argument.replace("\r\n", "\n")
            typeable(text.replace("\n", "").replace("\t", ""))
            return [actions.Snippet(text) if "\n" in text else actions.Text(text)]
        if request == "click":
            return [actions.Point(argument) if argument else actions.Click()]
        steps = parse_output(f"{{{argument}}}")
    except DemivoxError as error:
        raise BadRequest(str(error)) from error
    if len(steps) > 1 or not isinstance(steps[0], actions.DesktopAction | actions.AppAction | actions.Wait):
        raise BadRequest(f'"{argument[:40]}" cannot be pressed')
    return steps
