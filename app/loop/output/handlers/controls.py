"""Works the controls of the focused window by name or by number."""

from functools import partial
from typing import assert_never

from app.desktop.controls import Control
from app.loop.events import Mark
from app.loop.output.marks import Option
from app.loop.output.plan import Declined, declining
from app.loop.output.workspace import Workspace
from engine.dictionary.actions import kinds as actions

_CLICKS = {"click": ("left", 1), "right click": ("right", 1), "double click": ("left", 2)}


@declining()  # a program that hangs is no fault of the desktop's
def perform(action: actions.ControlAction, workspace: Workspace) -> None:
    screen, marks = workspace.screen, workspace.marks
    match action:
        case actions.Point(target, way):
            if isinstance(target, int):
                marks.choose(target, way)
                return
            marks.close()
            found = screen.called(target, workspace.window)
            if_none = screen.left_out or f"no control that shows is called “{target}”"
            marks.choose_or_offer(_options(found, workspace), way, if_none=if_none)
        case actions.Choose(number):
            marks.choose(number, "click")
        case actions.Numbers(shown):
            marks.close()
            if shown:
                _number_everything(workspace)
        case actions.AllowAccessibility():
            screen.service.allow()
        case _:
            assert_never(action)


def _number_everything(workspace: Workspace) -> None:
    found = workspace.screen.located(workspace.screen.showing(workspace.window))
    options = _options([each for each in found if not each.area or each.area.width], workspace)
    if not options:
        raise Declined("no control shows here. Say “mouse grid”")
    workspace.marks.offer(options)


def _options(controls: list[Control], workspace: Workspace) -> list[Option]:
    """A link and the item that holds it are one thing to the eye."""
    options: dict[object, Option] = {}
    for control in controls:
        mark = Mark(control.name, control.area if control.area and control.area.width else None)
        options.setdefault(
            (control.name, control.area or id(control)), Option(mark, partial(_work, control, workspace))
        )
    return list(options.values())


def _work(control: Control, workspace: Workspace, way: actions.Way) -> None:
    still = workspace.screen.located([control])
    if not still:
        raise Declined("that control has gone or changed")
    workspace.check()
    workspace.keyboard.forget()
    if way == "click" and workspace.screen.press(still[0]):
        return
    if not still[0].area:
        raise Declined("this desktop does not tell where that control is. Say “mouse grid”")
    workspace.desktop.move_to(*still[0].area.centre)
    if way in _CLICKS:
        workspace.desktop.click(*_CLICKS[way])
