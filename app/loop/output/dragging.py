"""A drag from one place to another, made slowly enough for both programs to follow it."""

from app.desktop.interface import Area
from app.loop.output.workspace import Workspace
from engine.errors import DemivoxError

_STEPS, _STEP_SECONDS, _REST_SECONDS = 16, 0.02, 0.2


def drag(source: Area, target: Area, workspace: Workspace) -> None:
    desktop, clock = workspace.desktop, workspace.clock
    (x, y), (last_x, last_y) = source.centre, target.centre
    workspace.keyboard.forget()
    desktop.move_to(x, y)
    clock.sleep(_STEP_SECONDS)
    workspace.held.hold_button("left")
    try:
        clock.sleep(_REST_SECONDS)
        for step in range(1, _STEPS + 1):
            workspace.check()
            desktop.move_to(x + (last_x - x) * step // _STEPS, y + (last_y - y) * step // _STEPS)
            clock.sleep(_STEP_SECONDS)
        clock.sleep(_REST_SECONDS)
        workspace.check()
    except DemivoxError:
        desktop.move_to(x, y)  # dropped where it was, it does no harm
        clock.sleep(_REST_SECONDS)
        raise
    finally:
        workspace.held.lift(buttons=["left"])
