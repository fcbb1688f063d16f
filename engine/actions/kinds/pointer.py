"""Actions of the pointer, the wheel and the mouse grid."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

from engine.actions.key_labels import keys_in_words
from engine.actions.keys import MODIFIERS
from engine.actions.row import Aim, FocusEffect, Harm, InMacro, Row, Rows, Traits, times_in_words
from engine.errors import DemivoxError

Step = tuple[int, int]  # to the right, and down

Button = Literal["left", "middle", "right"]


@dataclass(frozen=True)
class Click:
    """Click where the pointer is, with the modifiers down. It closes the grid."""

    button: Button = "left"
    count: int = 1
    modifiers: tuple[str, ...] = ()


@dataclass(frozen=True)
class Drag:
    """Press a mouse button and keep it down. It closes the grid."""

    button: Button = "left"


@dataclass(frozen=True)
class Drop:
    """Let go of the mouse buttons. It closes the grid."""


@dataclass(frozen=True)
class Scroll:
    """Turn the wheel by notches. Positive is right and down."""

    dx: int
    dy: int


@dataclass(frozen=True)
class Move:
    """Move the pointer by pixels. Positive is right and down."""

    dx: int
    dy: int


@dataclass(frozen=True)
class Glide:
    """Keep scrolling, or moving the pointer, in that direction. With none, in the one that it last had."""

    what: Literal["scroll", "pointer"]
    direction: tuple[int, int] | None = None


@dataclass(frozen=True)
class Steer:
    """Go on with the motion: so many steps faster, and perhaps in another direction."""

    faster: int = 0
    direction: tuple[int, int] | None = None


@dataclass(frozen=True)
class Halt:
    """End the motion, and let go of held keys unless something is being dragged."""


@dataclass(frozen=True)
class Grid:
    """Work the 3 x 3 mouse grid, whose cells are numbered in reading order.

    `open` covers a monitor afresh, `cell` narrows to cell `number` and puts the pointer in its middle, `back` undoes
    one narrowing, and `screen` opens on monitor `number` (from 1; 0 is the next one).
    """

    step: Literal["open", "cell", "back", "close", "screen"]
    number: int = 0


PointerAction = Click | Drag | Drop | Scroll | Move | Glide | Steer | Halt | Grid

# On some desktops the focus follows the pointer.
_MOVES = Traits(
    aim=Aim.DESKTOP,
    focus=FocusEffect.SWITCHES,
    is_text=False,
    runs_in_terminal=True,
    can_repeat=True,
    in_macro=InMacro.KEPT,
    can_take_back=False,
    harm=Harm.NONE,
)
_SCROLLS = replace(_MOVES, aim=Aim.WINDOW)
_CLICKS = replace(_MOVES, aim=Aim.WINDOW, harm=Harm.SERIOUS)
_DROPS = replace(_MOVES, harm=Harm.SERIOUS)


_GRID = {"open": "Show the grid", "back": "Widen the grid", "close": "Close the grid", "screen": "Move the grid"}


def _click(modifiers: tuple[str, ...], kind: tuple[Button, int], count: int) -> Click:
    if not set(modifiers) <= set(MODIFIERS):
        raise DemivoxError(f"only {', '.join(MODIFIERS)} can go with a click")
    button, clicks = kind
    return Click(button, clicks * count, modifiers)


def _scroll(step: Step, count: int) -> Scroll:
    return Scroll(step[0] * count, step[1] * count)


def _direction(dx: int, dy: int) -> str:
    if dx:
        return "left" if dx < 0 else "right"
    return "up" if dy < 0 else "down"


def _glide_in_words(glide: Glide) -> str:
    verb = "Keep scrolling" if glide.what == "scroll" else "Keep moving the pointer"
    return f"{verb} {_direction(*glide.direction)}" if glide.direction else verb


def _steer_in_words(steer: Steer) -> str:
    if steer.direction:
        return f"Turn {_direction(*steer.direction)}"
    return {1: "Faster", -1: "Slower", 0: "Go on"}[steer.faster]


def _click_in_words(click: Click) -> str:
    kind = {2: "double ", 3: "triple "}.get(click.count, "") + (f"{click.button} " if click.button != "left" else "")
    words = f"{keys_in_words(click.modifiers)}+{kind}click" if click.modifiers else f"{kind}click".capitalize()
    return words + times_in_words(click.count if click.count > 3 else 1)


POINTER_ROWS: Rows = (
    Row(
        Glide,
        _SCROLLS,
        _glide_in_words,
        {
            "keep scrolling": partial(Glide, "scroll"),
            "keep scrolling <direction>": partial(Glide, "scroll"),
            "keep moving": partial(Glide, "pointer"),
            "keep moving <direction>": partial(Glide, "pointer"),
        },
        {"keep": "{keep scrolling down} or {keep moving left}, with up, down, left or right"},
    ),
    Row(
        Steer,
        _MOVES,
        _steer_in_words,
        {
            "faster": partial(Steer, 1),
            "slower": partial(Steer, -1),
            "keep going": Steer,
            "keep going <direction>": partial(Steer, 0),
        },
    ),
    Row(Halt, _MOVES, "Stop moving", {"stop moving": Halt}),
    Row(
        Grid,
        _MOVES,
        lambda grid: f"Cell {grid.number}" if grid.step == "cell" else _GRID[grid.step],
        {
            "grid": partial(Grid, "open"),
            "grid back": partial(Grid, "back"),
            "grid close": partial(Grid, "close"),
            "grid screen": partial(Grid, "screen"),
            "grid screen <screen>": partial(Grid, "screen"),
            "grid <cell>": partial(Grid, "cell"),
        },
        {"grid": "{grid}, {grid 1} to {grid 9}, {grid back}, {grid close}, {grid screen} or {grid screen 2}"},
    ),
    Row(
        Move,
        _MOVES,
        lambda move: f"Pointer {_direction(move.dx, move.dy)} by {abs(move.dx + move.dy)}",
        {"mouse <movement>": lambda step: Move(*step)},
        {"mouse": "{mouse left 20}, in pixels, with up, down, left or right"},
    ),
    Row(
        Scroll,
        _SCROLLS,
        lambda scroll: f"Scroll {_direction(scroll.dx, scroll.dy)}",
        {"scroll <direction><count>": _scroll, "wheel <direction><count>": _scroll},
        {"scroll": "{scroll down} or {scroll down*5}, with up, down, left or right"},
    ),
    Row(Drag, _CLICKS, "Start dragging", {"drag": Drag, "<button> drag": Drag}),
    Row(Drop, _DROPS, "Drop", {"drop": Drop}),
    Row(
        Click,
        _CLICKS,
        _click_in_words,
        {"<click> ?click<count>": partial(_click, ()), r"<modifiers> ?\+ ?<click> ?click<count>": _click},
    ),
)
