"""What a line's output costs if it was never meant. The recogniser asks for more certainty where that is more."""

from collections.abc import Iterable
from dataclasses import dataclass

from engine.actions.kinds import Action, Nothing, SameAs, Times, traits
from engine.actions.row import Aim, Harm
from engine.actions.template import Slots
from engine.dictionary.effect import Effect


def harm_of(actions: Iterable[Action]) -> Harm:
    return max(map(_harm_of_step, actions), default=Harm.UNDOABLE)


@dataclass(frozen=True)
class HarmBySlots:
    """For a pattern: "press down" is harmless, and "press enter" is not."""

    effect: Effect

    def __call__(self, slots: Slots) -> Harm:
        return harm_of(self.effect(slots))


def _harm_of_step(action: Action) -> Harm:
    """A count is judged with the phrase that it repeats. Falling asleep sends no keys, but is not harmless."""
    if isinstance(action, Times | Nothing | SameAs) or traits(action).aim is Aim.DEMIVOX:
        return Harm.UNDOABLE
    return traits(action).harm
