"""Moves and clicks the pointer, and works the mouse grid."""

from typing import assert_never

from app.loop.output.plan import Declined
from app.loop.output.workspace import Workspace
from engine.actions import kinds as actions


def perform(action: actions.PointerAction, workspace: Workspace) -> None:
    desktop, held = workspace.desktop, workspace.held
    if isinstance(action, actions.Click | actions.Drag | actions.Drop):
        workspace.marks.grid.close()
        workspace.tell_changes()
        workspace.keyboard.forget()
    match action:
        case actions.Click(button, count, modifiers):
            held.lift(buttons=[button])
            with held.pressed(modifiers):
                desktop.click(button, count)
        case actions.Drag(button):
            held.hold_button(button)
        case actions.Drop():
            held.lift(buttons=held.buttons)
        case actions.Scroll(dx, dy):
            _point_into_the_window(workspace)
            desktop.scroll(dx, dy)
        case actions.Glide(what):
            workspace.marks.close()
            if what == "scroll":
                _point_into_the_window(workspace)
            workspace.motion.start(action)
        case actions.Steer():
            workspace.motion.steer(action)
        case actions.Halt():
            workspace.motion.end()
            if not held.buttons:  # a drag goes on, with its keys, until it is dropped
                held.lift(keys=held.keys)
        case actions.Move(dx, dy):
            desktop.move_by(dx, dy)
        case actions.Grid():
            _work_grid(action, workspace)
        case _:
            assert_never(action)
    if isinstance(action, actions.Scroll | actions.Glide | actions.Move | actions.Grid):
        workspace.pointed_in = workspace.window.id


def _point_into_the_window(workspace: Workspace) -> None:
    """The wheel turns what lies under the pointer. On a title bar or the desktop, it rolls up or switches workspace."""
    desktop, window = workspace.desktop, workspace.window
    if workspace.held.buttons:  # a drag scrolls where it is
        return
    area, pointer = desktop.inner_area(window), desktop.pointer()
    if pointer and not area:
        raise Declined("no window has the focus, so there is nothing to scroll")
    if area and not (area.holds(*pointer) if pointer else workspace.pointed_in == window.id):
        desktop.move_to(*area.centre)


def _work_grid(action: actions.Grid, workspace: Workspace) -> None:
    desktop, grid = workspace.desktop, workspace.marks.grid
    match action.step:
        case "open":
            grid.open(desktop.monitors())
        case "screen":
            desktop.move_to(*grid.open(desktop.monitors(), action.number).centre)
        case "cell":
            desktop.move_to(*grid.narrow(action.number).centre)
        case "back":
            desktop.move_to(*grid.back().centre)
        case "close":
            grid.close()
        case _:
            assert_never(action.step)
