"""Works the controls of the focused window by name or by number."""

from collections.abc import Callable
from functools import partial
from typing import assert_never

from app.desktop.controls import Control, MenuHasChanged, MenuItem
from app.desktop.interface import Area
from app.desktop.screen import menu_names
from app.loop.events import Hint, Mark
from app.loop.output.dragging import drag
from app.loop.output.marks import Option
from app.loop.output.plan import Declined, declining
from app.loop.output.workspace import Workspace
from engine.actions import kinds as actions
from engine.dictionary.names import called

_CLICKS = {"click": ("left", 1), "right click": ("right", 1), "double click": ("left", 2)}
_REDRAW_SECONDS = 0.6
_Act = Callable[[Control, actions.Way], None]


@declining()  # a program that hangs is no fault of the desktop's
def perform(action: actions.ControlAction, workspace: Workspace) -> None:
    marks = workspace.marks
    match action:
        case actions.Point(target, way):
            if isinstance(target, int):
                marks.choose(target, way)
            else:
                _with_named(target, partial(_work, workspace), workspace, way)
        case actions.Menu(name):
            _from_the_menus(name, workspace)
        case actions.DragTo(source, target):
            _drag(source, target, workspace)
        case actions.Choose(number):
            marks.choose(number, "click")
        case actions.Numbers(shown):
            marks.close()
            if shown:
                _number_everything(workspace)
        case actions.AllowAccessibility():
            workspace.screen.service.allow()
        case _:
            assert_never(action)


def _with_named(name: str, act: _Act, workspace: Workspace, way: actions.Way = "click") -> None:
    screen = workspace.screen
    workspace.marks.close()
    found = screen.called(name, workspace.window)
    if not found and _reveal(workspace):
        found = screen.called(name, workspace.window)
    if_none = screen.left_out or f"no control that shows is called “{name}”"
    workspace.marks.choose_or_offer(_options(found, act), way, if_none=if_none)


def _from_the_menus(name: str, workspace: Workspace) -> None:
    screen, window = workspace.screen, workspace.window

    def choose(item: MenuItem, _: actions.Way) -> None:
        workspace.check()
        workspace.keyboard.forget()
        try:
            screen.service.choose(item)
        except MenuHasChanged:
            screen.readings.forget_menus(window)
            raise

    items = screen.menu_items(window) or []
    options = [
        Option(Mark(" › ".join(item.path), None), partial(choose, item)) for item in called(name, items, menu_names)
    ]
    if_none = f"no menu item is called “{name}”" if items else "this window does not show its menus"
    workspace.marks.choose_or_offer(options, if_none=if_none)


def _reveal(workspace: Workspace) -> bool:
    if keys := workspace.screen.revealing_keys:
        workspace.keyboard.require_no_held_keys()
        workspace.keyboard.press([keys])
        workspace.clock.sleep(_REDRAW_SECONDS)
        workspace.tell(Hint("This program does not tell where its icons are, so they are shown as a list now."))
    return bool(keys)


def _number_everything(workspace: Workspace) -> None:
    screen = workspace.screen
    showing = screen.everything(workspace.window)
    if _reveal(workspace):
        showing = screen.everything(workspace.window)
    found = [each for each in showing if not each.area or each.area.width]
    if not found:
        raise Declined("no control shows here. Say “mouse grid”")
    workspace.marks.offer(_options(found, partial(_work, workspace)))


def _options(controls: list[Control], act: _Act) -> list[Option]:
    """A link and the item that holds it are one thing to the eye, and so are a closed list and its choice."""
    options: dict[object, Option] = {}
    boxes = [each.area for each in controls if each.area and not each.is_option]
    for control in controls:
        if control.is_option and (own := control.area) and any(_is_all_of(own, box) for box in boxes):
            continue
        mark = Mark(control.name, control.area if control.area and control.area.width else None)
        options.setdefault((control.name, control.area or id(control)), Option(mark, partial(act, control), control))
    return list(options.values())


def _is_all_of(inner: Area, outer: Area) -> bool:
    return inner.width > 0.9 * outer.width and outer.height < 3 * inner.height and inner.within(outer) == inner


def _drag(source: str | int, target: str | int, workspace: Workspace) -> None:
    def from_to(first: Control, second: Control | None, _: actions.Way = "click") -> None:
        start, end = (_area(_still_there(each, workspace)) for each in (first, second))
        if start == end:
            raise Declined("those two are the same")
        drag(start, end, workspace)

    def from_there(first: Control, _: actions.Way) -> None:
        _with_named(str(target), partial(from_to, first), workspace)

    if isinstance(source, int) and isinstance(target, int):
        first, second = (workspace.marks.option(number).control for number in (source, target))
        workspace.marks.close()
        from_to(_still_there(first, workspace), second)
    else:
        _with_named(str(source), from_there, workspace)


def _work(workspace: Workspace, control: Control, way: actions.Way) -> None:
    control = _still_there(control, workspace)
    workspace.keyboard.forget()
    if way == "click" and workspace.screen.press(control):
        return
    workspace.desktop.move_to(*_area(control).centre)
    workspace.pointed_in = workspace.window.id
    if way in _CLICKS:
        workspace.desktop.click(*_CLICKS[way])


def _still_there(control: Control | None, workspace: Workspace) -> Control:
    still = workspace.screen.located([control]) if control else []
    if not still:
        raise Declined("that control has gone or changed")
    workspace.check()
    return still[0]


def _area(control: Control) -> Area:
    if not control.area:
        raise Declined("this desktop does not tell where that control is. Say “mouse grid”")
    return control.area
