"""What a line does, for telling whether two wordings mean the same, and how sure each has to be."""

from dataclasses import dataclass, field

from engine.actions.kinds import Action, Nothing
from engine.actions.row import Harm
from engine.actions.template import Slots, Template
from engine.dictionary.harm import harm_of
from engine.errors import DemivoxError


@dataclass(frozen=True)
class Effect:
    """A line with no slots needs no template."""

    output: str
    actions: tuple[Action, ...] = field(compare=False, repr=False)
    template: Template | None = field(default=None, compare=False, repr=False)

    def filled(self, slots: Slots) -> tuple[Action, ...]:
        try:
            return self.template.filled(slots)[1] if self.template else self.actions
        except DemivoxError as error:
            return (Nothing(str(error)),)

    def harm(self, slots: Slots) -> Harm:
        """Of one pattern, "press down" is harmless, and "press enter" is not."""
        return harm_of(self.filled(slots))
