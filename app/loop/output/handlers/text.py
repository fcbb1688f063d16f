"""Types text, and takes it back."""

from typing import assert_never

from app.loop.output.plan import Declined
from app.loop.output.workspace import Workspace
from app.loop.pipeline.outcomes import UntypedText
from engine.dictionary.actions import kinds as actions


def perform(action: actions.TextAction, workspace: Workspace, untyped: UntypedText) -> None:
    match action:
        case actions.Text(text):
            workspace.keyboard.type(text)
        case actions.Prose():
            workspace.keyboard.type_prose(action, lambda: workspace.screen.before_caret(workspace.window))
        case actions.Select(words):
            workspace.keyboard.select(words)
        case actions.Scratch():
            workspace.keyboard.scratch()
        case actions.TypeAgain():
            if not untyped.sentences:
                raise Declined("there is no dictated text that could not be typed")
            for prose in untyped.sentences:
                perform(prose, workspace, untyped)
                untyped.remove(prose)
        case _:
            assert_never(action)
