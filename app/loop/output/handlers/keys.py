"""Presses, holds and releases keys."""

from typing import assert_never

from app.loop.output.handlers import moving
from app.loop.output.workspace import Workspace
from engine.actions import kinds as actions
from engine.actions.keys import MODIFIERS, SHORTCUT_KEY


def perform(action: actions.KeyAction, workspace: Workspace, following: actions.Action | None) -> None:
    """A chord is pressed once, whatever its count."""
    held = workspace.held
    match action:
        case actions.Chord(keys):
            if keys in ((SHORTCUT_KEY, "c"), (SHORTCUT_KEY, "x")):
                workspace.revision.clipboard = None
            if keys != (SHORTCUT_KEY, "v") or not moving.paste_mended(workspace):
                workspace.keyboard.press_chord(keys, following)
        case actions.Hold(keys):
            for key in keys:
                held.hold_key(key)
            if not set(keys) <= set(MODIFIERS):
                workspace.keyboard.forget()  # it repeats an unknown number of times
        case actions.Release(keys):
            held.lift(keys=keys or held.keys, buttons=() if keys else held.buttons)
        case _:
            assert_never(action)
