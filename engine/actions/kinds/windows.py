"""Actions on other programs' windows."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Literal, get_args

from engine.actions.row import Aim, FocusEffect, Harm, InMacro, Row, Rows, Traits

Corner = Literal["top left", "top right", "bottom left", "bottom right"]
Place = Literal[Corner, "left", "right", "top", "bottom", "centre", "next screen", "restore"]
WindowRequest = Literal[
    "minimize window",
    "maximize window",
    "unmaximize window",
    "close window",
    "full screen",
    "switch window",
    "show desktop",
    "next workspace",
    "previous workspace",
]


@dataclass(frozen=True)
class SwitchTo:
    """Give the focus to the window whose title or program has this name."""

    name: str


@dataclass(frozen=True)
class Close:
    """Bring the window that has this name to the front, and ask it to close."""

    name: str


@dataclass(frozen=True)
class Open:
    """Start the program that has this name in the system's menu."""

    name: str


@dataclass(frozen=True)
class ManageWindow:
    """Ask the window manager, in whichever way this desktop has."""

    request: WindowRequest


@dataclass(frozen=True)
class Snap:
    """Put the window of that name, or else the focused one, in a part of the screen."""

    place: Place
    name: str = ""


WindowAction = SwitchTo | Close | Open | ManageWindow | Snap

_SWITCHES = Traits(
    aim=Aim.DESKTOP,
    focus=FocusEffect.SWITCHES,
    is_text=False,
    runs_in_terminal=True,
    can_repeat=True,
    in_macro=InMacro.KEPT,
    can_take_back=False,
    harm=Harm.UNDOABLE,
)
_OPENS = replace(_SWITCHES, focus=FocusEffect.MAY_OPEN_A_WINDOW)
_SNAPS = replace(_SWITCHES, aim=Aim.WINDOW)
_MANAGES = replace(_SWITCHES, aim=Aim.FOCUS)
_CLOSES = replace(_MANAGES, harm=Harm.SERIOUS)


def _snap_in_words(snap: Snap) -> str:
    window = f"“{snap.name}”" if snap.name else "the window"
    return f"Restore {window}" if snap.place == "restore" else f"Move {window} to the {snap.place}"


WINDOWS_ROWS: Rows = (
    Row(SwitchTo, _SWITCHES, lambda switch: f"Switch to “{switch.name}”", {"switch to: <name>": SwitchTo}),
    Row(
        Close,
        replace(_SWITCHES, harm=Harm.SERIOUS),
        lambda close: f"Close “{close.name}”",
        {"close window: <name>": Close},
    ),
    Row(
        Open,
        _OPENS,
        lambda start: f"Open “{start.name}”",
        {"open: <name>": Open},
        {"open": "{open: calculator}, with a name from the system's menu"},
    ),
    Row(
        ManageWindow,
        lambda manage: _CLOSES if manage.request == "close window" else _MANAGES,
        lambda manage: manage.request.capitalize(),
        {request: partial(ManageWindow, request) for request in get_args(WindowRequest)},
    ),
    Row(
        Snap,
        _SNAPS,
        _snap_in_words,
        {"snap <place>: <name>": Snap, "snap <place>": Snap},
        {"snap": f"{{snap left}} or {{snap left: firefox}}, with {', '.join(get_args(Place))}"},
    ),
)
