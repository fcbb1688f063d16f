"""Switches to windows, manages them, and opens programs."""

from collections.abc import Callable
from functools import partial
from typing import assert_never

from app.desktop.interface import FocusedWindow, Unsupported, tap
from app.desktop.programs import Program
from app.desktop.screen import window_names
from app.loop.events import Mark
from app.loop.output.guard import SWITCH_SECONDS
from app.loop.output.marks import Option
from app.loop.output.plan import Declined, declining
from app.loop.output.workspace import Workspace
from engine.actions import kinds as actions
from engine.dictionary.names import called


def perform(action: actions.WindowAction, workspace: Workspace) -> None:
    workspace.keyboard.forget()
    match action:
        case actions.SwitchTo(name):
            _with_window(name, workspace.desktop.activate, workspace, others_first=True)
        case actions.Close(name):
            _with_window(name, partial(_close, workspace), workspace, others_first=False)
        case actions.Snap(place, name):
            _snap(place, name, workspace)
        case actions.Open(name):
            _open(name, workspace)
        case actions.ManageWindow(request):
            _manage(request, workspace)
        case _:
            assert_never(action)


@declining()
def _with_window(name: str, act: Callable[[FocusedWindow], None], workspace: Workspace, *, others_first: bool) -> None:
    def option(window: FocusedWindow) -> Option:
        return Option(Mark(window.title or window.program, None), lambda _: act(window))

    windows = called(name, workspace.desktop.windows(), window_names)
    others = [each for each in windows if each.id != workspace.window.id and others_first] or windows
    workspace.marks.choose_or_offer([*map(option, others)], if_none=f"no window is called “{name}”")


def _bring_forward(window: FocusedWindow, workspace: Workspace) -> None:
    if window.id != workspace.desktop.focus().id:
        workspace.desktop.activate(window)
        workspace.clock.sleep(SWITCH_SECONDS)
        if workspace.desktop.focus().id != window.id:
            raise Declined("that window did not come to the front")


def _close(workspace: Workspace, window: FocusedWindow) -> None:
    """In front, where its question about unsaved work can be seen."""
    workspace.keyboard.require_no_held_keys()
    _bring_forward(window, workspace)
    if keys := workspace.desktop.window_shortcuts.get("close window"):
        tap(workspace.desktop.set_key, keys)  # past the focus guard, which still expects the window that was spoken to
    else:
        workspace.desktop.manage_window("close window")


@declining(Unsupported)
def _snap(place: actions.Place, name: str, workspace: Workspace) -> None:
    def snap(window: FocusedWindow) -> None:
        _bring_forward(window, workspace)
        workspace.snapper.snap(window, place)

    if name:
        _with_window(name, snap, workspace, others_first=False)
    else:
        snap(workspace.window)


@declining()
def _open(name: str, workspace: Workspace) -> None:
    def option(program: Program) -> Option:
        return Option(Mark(program.names[0], None), lambda _: program.start())

    programs = called(name, workspace.screen.menu.programs(), lambda program: program.names)
    workspace.marks.choose_or_offer([*map(option, programs)], if_none=f"no program in the menu is called “{name}”")


def _manage(request: actions.WindowRequest, workspace: Workspace) -> None:
    if keys := workspace.desktop.window_shortcuts.get(request):
        workspace.keyboard.tap(keys)
        return
    with declining(Unsupported):
        workspace.desktop.manage_window(request)
