"""Actions that work controls by their names or numbers."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

from engine.actions.row import Aim, FocusEffect, Harm, InMacro, Row, Rows, Traits

Way = Literal["click", "right click", "double click", "hover"]


@dataclass(frozen=True)
class Point:
    """Work the control of the focused window that has this name, or the one that shows this number."""

    target: str | int
    way: Way = "click"


@dataclass(frozen=True)
class Menu:
    """Choose the item that has this name in the focused window's menus, without opening them."""

    name: str


@dataclass(frozen=True)
class DragTo:
    """Drag one control on to another. Each is a name, or the number that it shows."""

    source: str | int
    target: str | int


@dataclass(frozen=True)
class Choose:
    """Pick one of the phrases that are offered after a near miss, or else what shows this number."""

    number: int


@dataclass(frozen=True)
class Numbers:
    """Put a number on every control, or take the numbers away."""

    shown: bool = True


@dataclass(frozen=True)
class AllowAccessibility:
    """Switch on the desktop's service through which programs show their controls."""


ControlAction = Point | Menu | DragTo | Choose | Numbers | AllowAccessibility

_BY_NAME = Traits(
    aim=Aim.WINDOW,
    focus=FocusEffect.SWITCHES,
    is_text=False,
    runs_in_terminal=True,
    can_repeat=True,
    in_macro=InMacro.KEPT,
    can_take_back=False,
    harm=Harm.SERIOUS,
)
_BY_NUMBER = replace(_BY_NAME, in_macro=InMacro.LEFT_OUT)  # the numbers would be on other things next time
_NUMBERS = replace(_BY_NUMBER, focus=FocusEffect.KEEPS, harm=Harm.NONE)
_ALLOWS = replace(_BY_NAME, aim=Aim.DESKTOP, focus=FocusEffect.KEEPS, harm=Harm.UNDOABLE)


def _point(way: Way, target: str | int) -> Point:
    return Point(target, way)


def _traits_of_point(point: Point) -> Traits:
    traits = _BY_NUMBER if isinstance(point.target, int) else _BY_NAME
    return replace(traits, harm=Harm.NONE) if point.way == "hover" else traits


def _target_in_words(target: str | int) -> str:
    return f"number {target}" if isinstance(target, int) else f"“{target}”"


CONTROLS_ROWS: Rows = (
    Row(
        Point,
        _traits_of_point,
        lambda point: f"{point.way.capitalize()} {_target_in_words(point.target)}",
        {"<way>: <name>": _point, "<way> number <number>": _point},
        {"hover": "{hover: Save} or {hover number 5}"},
    ),
    Row(
        DragTo,
        lambda drag: _BY_NUMBER if isinstance(drag.source, int) else _BY_NAME,
        lambda drag: f"Drag {_target_in_words(drag.source)} to {_target_in_words(drag.target)}",
        {"drag: <words> to: <name>": DragTo, "drag number <number> to <number>": DragTo},
        {"drag": "{drag}, {drag: budget to: Invoices} or {drag number 3 to 7}"},
    ),
    Row(
        Numbers,
        _NUMBERS,
        lambda numbers: "Number the controls" if numbers.shown else "Hide the numbers",
        {"numbers": Numbers, "numbers close": partial(Numbers, shown=False)},
    ),
    Row(
        Menu,
        replace(_BY_NAME, aim=Aim.FOCUS, focus=FocusEffect.MAY_OPEN_A_WINDOW),
        lambda menu: f"Choose “{menu.name}” from the menus",
        {"menu: <name>": Menu},
    ),
    Row(Choose, _BY_NUMBER, lambda choose: f"Choose number {choose.number}", {"choose <number>": Choose}),
    Row(AllowAccessibility, _ALLOWS, "Let programs show their controls", {"allow accessibility": AllowAccessibility}),
)
