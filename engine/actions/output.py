"""Reads the right-hand side of a dictionary line into actions."""

import re
from collections.abc import Iterable, Iterator

from engine.actions import kinds as do
from engine.actions.commands import Command
from engine.actions.fields import typeable
from engine.actions.keys import PLATFORM
from engine.actions.snippets import with_snippets
from engine.dictionary.syntax import limits
from engine.errors import DemivoxError

_PIECE = re.compile(r"(?P<brace>\{\{)|\{(?P<command>[^{}]*)\}|(?P<unclosed>\{)|(?P<text>[^{]+)")


def parse_output(output: str, platform: str = PLATFORM) -> tuple[do.Action, ...]:
    """The actions that an output stands for on this platform. Raises DemivoxError with the cause of a mistake."""
    return joined(action_of(piece, platform) for piece in pieces_of(output))


def pieces_of(output: str) -> Iterator[re.Match[str]]:
    """Its texts, and its commands."""
    if not output:
        raise DemivoxError("there is nothing to type; for a space, write {space}")
    if len(output) > limits.OUTPUT_CHARACTERS:
        raise DemivoxError(f"the output is longer than {limits.OUTPUT_CHARACTERS:,} characters")
    return _PIECE.finditer(typeable(output))


def action_of(piece: re.Match[str], platform: str = PLATFORM) -> do.Action:
    if piece["unclosed"]:
        raise DemivoxError("a { is never closed; to type a brace, write {{")
    if piece["command"] is None:
        return do.Text(piece["text"] or "{")
    return Command.read(piece["command"]).action(platform)


def joined(steps: Iterable[do.Action]) -> tuple[do.Action, ...]:
    """As one output, in which texts that follow one another are one. Raises DemivoxError if it is past a limit."""
    actions = with_texts_joined(with_snippets(steps))
    if len(actions) > 1 and any(isinstance(action, do.Times | do.Repeat) for action in actions):
        raise DemivoxError("{times ...} and {repeat} must be the whole output")
    if len(actions) > 1 and do.Stop() in actions:
        raise DemivoxError("{stop} must be the whole output")
    if sum(action.milliseconds for action in actions if isinstance(action, do.Wait)) > limits.WAIT_MILLISECONDS:
        raise DemivoxError(f"the waits add up to more than {limits.WAIT_MILLISECONDS:,} milliseconds")
    presses = sum(action.count for action in actions if isinstance(action, do.Chord | do.Click))
    presses += sum(abs(action.dx + action.dy) for action in actions if isinstance(action, do.Scroll))
    if presses > limits.PRESSES:
        raise DemivoxError(f"the output presses more than {limits.PRESSES:,} keys")
    return tuple(actions)


def with_texts_joined(steps: Iterable[do.Action]) -> list[do.Action]:
    actions: list[do.Action] = []
    for action in steps:
        if actions and isinstance(action, do.Text) and isinstance(actions[-1], do.Text):
            actions[-1] = do.Text(actions[-1].text + action.text)
        else:
            actions.append(action)
    return actions
