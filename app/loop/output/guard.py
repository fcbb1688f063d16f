"""The focus guard: which window the keys of one utterance may go to.

They go to the window that was spoken to. Only the utterance's own steps can change that: one that switches windows,
or one that may open or close a dialog and is followed by a wait.
"""

import math
from collections.abc import Collection

from app.desktop.interface import FocusedWindow
from app.loop.clock import Clock
from engine.actions import kinds as actions
from engine.actions.row import Aim, FocusEffect

SWITCH_SECONDS = 0.25  # for the window manager to move the focus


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
        if effect is FocusEffect.SWITCHES:
            self._may_move, self._switch, self._settled_at = True, step, self._clock.now() + SWITCH_SECONDS
        elif effect is FocusEffect.MAY_OPEN_A_WINDOW or actions.traits(step).is_text:
            self._may_open = effect is FocusEffect.MAY_OPEN_A_WINDOW

    def _ends_move(self, step: actions.Action) -> bool:
        same_chord = isinstance(step, actions.Chord) and step == self._switch  # as in {alt+tab*3}
        return self._may_move and follows_the_focus(step) and not same_chord


def follows_the_focus(step: actions.Action) -> bool:
    return actions.traits(step).aim is Aim.FOCUS


def needs_its_window(step: actions.Action) -> bool:
    return actions.traits(step).aim in (Aim.FOCUS, Aim.WINDOW)


def _effect(step: actions.Action, held: Collection[str]) -> FocusEffect:
    match step:
        case actions.Chord(keys):
            return actions.traits(actions.Chord((*held, *keys))).focus
        case actions.Release(keys) if {"alt", "super"}.intersection(held, keys or held):
            return FocusEffect.SWITCHES  # it ends the window switcher
    return actions.traits(step).focus
