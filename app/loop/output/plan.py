"""From the phrases of one breath to a plain list of them: counts and "repeat that" are written out."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from app.context.meaning import Command
from engine.actions import kinds as actions
from engine.dictionary.syntax import limits
from engine.errors import DemivoxError


class Declined(DemivoxError):
    """A phrase that makes no sense just now. The text is the reason to show, and nothing is broken."""


class HeldBack(Declined):
    """Text that is not typed where the focus is. It is shown, and kept for "type it here"."""


@contextmanager
def declining(kind: type[DemivoxError] = DemivoxError) -> Iterator[None]:
    """Inside it, such an error costs only the command."""
    try:
        yield
    except Declined:
        raise
    except kind as error:
        raise Declined(str(error)) from error


Commands = tuple[Command, ...]


def plan(said: Sequence[Command], last: Commands, done: Commands = ()) -> tuple[Commands, Commands]:
    """What to carry out, and what "repeat that" will mean after it. `last` is what it means now.

    `done` is the phrase that was acted on before its count had been said.
    """
    groups: list[Commands] = []
    repeatable = False
    for command in said:
        match command.entry.actions:
            case (actions.Times(count),):
                if groups:
                    groups[-1] = multiplied(groups[-1], count)
                elif done:
                    last = multiplied(done, count)
                    groups.append(last[len(done) :])
                else:
                    raise Declined("a count must follow a phrase")
            case (actions.Repeat(count),):
                if not last:
                    raise Declined("there is nothing to repeat")
                groups.append(multiplied(last, count))
                repeatable = False
            case steps:
                groups.append((command,))
                repeatable = any(actions.traits(step).can_repeat for step in steps)
        if repeatable:
            last = groups[-1]
    return multiplied(tuple(command for group in groups for command in group), 1), last


def multiplied(commands: Commands, count: int) -> Commands:
    """Declines what is more than one utterance may do."""
    steps = [step for command in commands for step in command.entry.actions]
    if sum(map(_presses, steps)) * count > limits.PRESSES:
        raise Declined(f"that would be more than {limits.PRESSES:,} key presses")
    if sum(step.milliseconds for step in steps if isinstance(step, actions.Wait)) * count > limits.WAIT_MILLISECONDS:
        raise Declined(f"that would wait for more than {limits.WAIT_MILLISECONDS // 1000} seconds")
    return commands * count


def _presses(action: actions.Action) -> int:
    match action:
        case actions.Text(text) | actions.Prose(text) | actions.Snippet(text):
            return len(text)
        case actions.Chord(count=count) | actions.Click(count=count):
            return count
        case actions.Scroll(dx, dy):
            return abs(dx) + abs(dy)
    return 1
