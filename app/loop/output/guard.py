"""The focus guard: which window the keys of one utterance may go to.

They go to the window that was spoken to. Only the utterance's own steps can change that: one that switches windows,
or one that may open or close a dialog and is followed by a wait.
"""

import math
from collections.abc import Collection
from enum import Enum, auto

from app.desktop.interface import FocusedWindow
from app.loop.clock import Clock
from engine.actions import kinds as actions
from engine.actions.keys import MODIFIERS, SHORTCUT_KEY

SWITCH_SECONDS = 0.25  # for the window manager to move the focus
# These follow the focus.
_TextStep = actions.TextAction | actions.EditAction | actions.CodeAction | actions.MakeCommand | actions.Call
KeyStep = _TextStep | actions.Chord | actions.Hold | actions.ManageWindow
_PointerStep = actions.Click | actions.Drag | actions.Scroll | actions.Glide
WindowStep = KeyStep | _PointerStep | actions.Point | actions.DragTo | actions.Choose | actions.Numbers | actions.Snap

_EDITING_KEYS = {"left", "right", "up", "down", "home", "end", "pageup", "pagedown", "backspace", "delete", "insert"}
_EDITING_SHORTCUTS = set("acvxyz")
_SWITCHING_KEYS = {"tab", "`", "escape", "f4", "space"}  # with Alt or Super


class _Effect(Enum):
    KEEPS_FOCUS = auto()
    MAY_OPEN_A_WINDOW = auto()
    SWITCHES = auto()


class FocusGuard:
    def __init__(self, spoken_to: FocusedWindow, clock: Clock) -> None:
        self._expected, self._clock = spoken_to, clock
        self._may_open = self._may_move = False
        self._switch: actions.Action | None = None
        self._settled_at = -math.inf

    def allows(self, window: FocusedWindow) -> bool:
        return window.locked == self._expected.locked and (self._may_move or window.id == self._expected.id)

    def seconds_to_settle(self, step: actions.Action) -> float:
        """How long to wait before this step, for an earlier one to have moved the focus."""
        return max(self._settled_at - self._clock.now(), 0) if self._ends_move(step) else 0

    def before(self, step: actions.Action, window: FocusedWindow) -> None:
        if self._ends_move(step):
            self._expected, self._may_open, self._may_move, self._switch = window, False, False, None
        elif isinstance(step, actions.Wait) and self._may_open:
            self._may_move = True

    def after(self, step: actions.Action, held: Collection[str]) -> None:
        """`held` is the keys that were held as the step began."""
        effect = _effect(step, held)
        if effect is _Effect.SWITCHES:
            self._may_move, self._switch, self._settled_at = True, step, self._clock.now() + SWITCH_SECONDS
        elif effect is _Effect.MAY_OPEN_A_WINDOW or isinstance(step, actions.TextAction):
            self._may_open = effect is _Effect.MAY_OPEN_A_WINDOW

    def _ends_move(self, step: actions.Action) -> bool:
        same_chord = isinstance(step, actions.Chord) and step == self._switch  # as in {alt+tab*3}
        return self._may_move and isinstance(step, KeyStep) and not same_chord


def _effect(step: actions.Action, held: Collection[str]) -> _Effect:
    match step:
        case actions.Chord(keys):
            return _effect_of_chord({*keys, *held}.intersection(MODIFIERS) - {"shift", "altgr"}, keys[-1])
        case actions.Release(keys) if {"alt", "super"}.intersection(held, keys or held):
            return _Effect.SWITCHES  # it ends the window switcher
        case actions.Show() | actions.Hide():
            return _Effect.MAY_OPEN_A_WINDOW
        case actions.Point() | actions.DragTo() | actions.Choose() | actions.SwitchTo() | actions.Snap():
            return _Effect.SWITCHES
        case actions.Open():
            return _Effect.MAY_OPEN_A_WINDOW
    # The focus may follow the pointer.
    return _Effect.SWITCHES if isinstance(step, actions.PointerAction | actions.ManageWindow) else _Effect.KEEPS_FOCUS


def _effect_of_chord(modifiers: set[str], key: str) -> _Effect:
    for_the_desktop = {"ctrl", "alt"} <= modifiers or "super" in modifiers - {SHORTCUT_KEY}
    if for_the_desktop or (key in _SWITCHING_KEYS and modifiers & {"alt", "super"}):
        return _Effect.SWITCHES
    edits = modifiers == {SHORTCUT_KEY} and key in _EDITING_SHORTCUTS
    if edits or key in _EDITING_KEYS or (len(key) == 1 and not modifiers):
        return _Effect.KEEPS_FOCUS
    return _Effect.MAY_OPEN_A_WINDOW
