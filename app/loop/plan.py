"""From the phrases of one breath to a plain list of actions: counts and "repeat that" are written out."""

from collections.abc import Sequence

from engine.dictionary import limits
from engine.dictionary.actions import (
    Action,
    Chord,
    Click,
    Hide,
    Repeat,
    Scroll,
    Show,
    Sleep,
    Text,
    Times,
    Use,
    Wait,
    Wake,
)
from engine.errors import DemivoxError

Steps = tuple[Action, ...]
AppAction = Use | Sleep | Wake | Show | Hide  # these work demivox itself, not the desktop


class Declined(DemivoxError):
    """A phrase that makes no sense just now. The text is the reason to show, and nothing is broken."""


def plan(outputs: Sequence[Steps], last: Steps) -> tuple[Steps, Steps]:
    """The actions to carry out, and what "repeat that" will mean after them. `last` is what it means now."""
    phrases: list[Steps] = []
    repeatable = False
    for output in outputs:
        if len(output) == 1 and isinstance(output[0], Times):
            if not phrases:
                raise Declined("a count must follow a phrase")
            phrases[-1] = _multiply(phrases[-1], output[0].count)
        else:
            steps: Steps = ()
            for action in output:
                if isinstance(action, Repeat) and not last:
                    raise Declined("there is nothing to repeat")
                steps += _multiply(last, action.count) if isinstance(action, Repeat) else (action,)
            phrases.append(steps)
            repeatable = not all(isinstance(action, Repeat | AppAction) for action in output)
        if repeatable:
            last = phrases[-1]
    return _multiply(tuple(action for steps in phrases for action in steps), 1), last


def _multiply(steps: Steps, count: int) -> Steps:
    if sum(map(_presses, steps)) * count > limits.PRESSES:
        raise Declined(f"that would be more than {limits.PRESSES:,} key presses")
    if sum(step.milliseconds for step in steps if isinstance(step, Wait)) * count > limits.WAIT_MILLISECONDS:
        raise Declined(f"that would wait for more than {limits.WAIT_MILLISECONDS // 1000} seconds")
    return steps * count


def _presses(action: Action) -> int:
    match action:
        case Text(text):
            return len(text)
        case Chord(count=count) | Click(count=count):
            return count
        case Scroll(dx, dy):
            return abs(dx) + abs(dy)
    return 0
