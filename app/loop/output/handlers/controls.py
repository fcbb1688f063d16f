"""Works controls, windows and programs by name. Where a name is not enough, they get numbers."""

from collections.abc import Callable, Sequence

from app.desktop.controls import Control
from app.desktop.interface import Desktop, FocusedWindow
from app.desktop.programs import Program
from app.desktop.screen import Screen, window_names
from app.loop.events import Mark
from app.loop.output.plan import Declined
from engine.dictionary.actions import kinds as actions
from engine.dictionary.names import called
from engine.dictionary.syntax import limits
from engine.errors import DemivoxError

Target = Control | FocusedWindow | Program
_CLICKS = {"click": ("left", 1), "right click": ("right", 1), "double click": ("left", 2)}


class Pointing:
    def __init__(self, desktop: Desktop, screen: Screen) -> None:
        self._desktop, self._screen = desktop, screen
        self._numbered: Sequence[Target] = ()
        self._way: actions.Way = "click"  # that was asked for before the numbers came

    @property
    def marks(self) -> tuple[Mark, ...]:
        return tuple(map(_mark, self._numbered))

    def close(self) -> None:
        self._numbered = ()

    def perform(self, action: actions.ScreenAction, window: FocusedWindow, check: Callable[[], None]) -> None:
        """Raises `Declined`, whatever the cause: a program that hangs is no fault of the desktop's."""
        try:
            if target := self._target(action, window):
                self._work(*target, check)
        except DemivoxError as error:
            raise Declined(str(error)) from error

    def _target(self, action: actions.ScreenAction, window: FocusedWindow) -> tuple[Target, actions.Way] | None:
        screen, numbered, self._numbered = self._screen, self._numbered, ()
        match action:
            case actions.Point(int(number), way):
                if number > len(numbered):
                    self._numbered = numbered
                    raise Declined(f"there is no number {number}")
                return numbered[number - 1], self._way if way == "click" else way
            case actions.Point(str(name), way):
                found = screen.located(called(name, screen.showing(window), lambda control: [control.name]))
                return self._only(_without_doubles(found), way, f"no control that shows is called “{name}”")
            case actions.SwitchTo(name):
                others = called(name, self._desktop.windows(), window_names)
                others = [each for each in others if each.id != window.id] or others
                return self._only(others, "click", f"no window is called “{name}”")
            case actions.Open(name):
                programs = called(name, screen.menu.programs(), lambda program: program.names)
                return self._only(programs, "click", f"no program in the menu is called “{name}”")
            case actions.Numbers(shown=True):
                found = _without_doubles(screen.located(screen.showing(window)))
                self._numbered = [each for each in found if not each.area or each.area.width][: limits.NUMBERS]
                self._way = "click"
                if not self._numbered:
                    raise Declined("no control shows here. Say “mouse grid”")
            case actions.AllowAccessibility():
                screen.service.allow()
        return None

    def _only(self, found: Sequence[Target], way: actions.Way, none: str) -> tuple[Target, actions.Way] | None:
        if not found:
            raise Declined(none)
        if len(found) == 1:
            return found[0], way
        self._numbered, self._way = found[: limits.NUMBERS], way
        return None

    def _work(self, target: Target, way: actions.Way, check: Callable[[], None]) -> None:
        if isinstance(target, Program):
            target.start()
        elif isinstance(target, FocusedWindow):
            self._desktop.activate(target)
        elif not (still := self._screen.located([target])):
            raise Declined("that control has gone or changed")
        else:
            check()  # the reading took time, and the focus may have moved
            if not (way == "click" and self._screen.press(still[0])):
                self._point_at(still[0], way)

    def _point_at(self, control: Control, way: actions.Way) -> None:
        if not control.area:
            raise Declined("this desktop does not tell where that control is. Say “mouse grid”")
        self._desktop.move_to(*control.area.centre)
        if way in _CLICKS:
            self._desktop.click(*_CLICKS[way])


def _without_doubles(controls: list[Control]) -> list[Control]:
    """A link and the item that holds it are one thing to the eye."""
    return list({(each.name, each.area or id(each)): each for each in reversed(controls)}.values())[::-1]


def _mark(target: Target) -> Mark:
    if isinstance(target, Control):
        return Mark(target.name, target.area if target.area and target.area.width else None)
    return Mark(target.names[0] if isinstance(target, Program) else target.title or target.program, None)
