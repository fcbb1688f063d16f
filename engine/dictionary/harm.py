"""What a line's output costs if it was never meant. The recogniser asks for more certainty where that is more."""

from collections.abc import Iterable

from engine.actions.kinds import Action, Nothing, SameAs, Times, traits
from engine.actions.row import Aim, Harm


def harm_of(actions: Iterable[Action]) -> Harm:
    return max(map(_harm_of_step, actions), default=Harm.UNDOABLE)


def _harm_of_step(action: Action) -> Harm:
    """A count is judged with the phrase that it repeats. Falling asleep sends no keys, but is not harmless."""
    if isinstance(action, Times | Nothing | SameAs) or traits(action).aim is Aim.DEMIVOX:
        return Harm.UNDOABLE
    return traits(action).harm
