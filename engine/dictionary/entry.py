"""One working line, and the pure step from a match of it to actions."""

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from engine.actions.kinds import Action, Edit, Nothing, Prose, SameAs
from engine.actions.template import Slots, Template
from engine.dictation.prose import as_phrase
from engine.errors import DemivoxError
from engine.grammar.elements import lists_in
from engine.grammar.live_lists import ANYTHING, is_dictated
from engine.grammar.sentences import examples, first_sentences
from engine.vocabulary import Match, Phrase

_MOST_SPELLED_OUT = 40


@dataclass(frozen=True)
class Entry:
    line: int
    phrase: Phrase
    reading: str  # as written; empty if there is none
    output: str  # as written, or with the slots filled in
    actions: tuple[Action, ...]  # of a pattern, those with the first value in each slot
    guessed: tuple[str, ...]  # the words that the lexicon lacks
    template: Template | None = field(default=None, repr=False)  # a pattern has one
    no_pattern_because: str = field(default="", compare=False)  # where it looks like one, and is read as a phrase
    # One sentence of a pattern has these; a line that has been given another phrase's output has the first.
    filled_from: "Entry | None" = field(default=None, repr=False, compare=False)
    slots: Slots | None = field(default=None, compare=False)

    @property
    def key(self) -> str:
        """The same for two phrases that differ only in letter case or width."""
        return unicodedata.normalize("NFKC", self.phrase.text).casefold()

    @property
    def written(self) -> "Entry":
        """The line as its dictionary has it."""
        return self.filled_from.written if self.filled_from else self

    @cached_property
    def borrows(self) -> bool:
        """Whether its output has an `{as: ...}`."""
        return any(isinstance(action, SameAs) for action in self.actions)

    def filled(self, match: Match | None, names: Sequence[str] = ()) -> "Entry":
        """As if the dictionary had a line for just these words. `names` are the user's own, for dictation."""
        if not self.template or not match:
            return self
        return replace(self._with_slots(match.slots, names), phrase=match.said, reading="")

    def with_sample(self, words: str) -> "Entry":
        """With those words dictated, and the first value in each other slot."""
        slots = {name: listed.some_values[:1] for name, listed in lists_in(self.phrase.element).items()}
        return self._with_slots(slots | {ANYTHING.name: [words]}, ())

    def _with_slots(self, slots: Slots, names: Sequence[str]) -> "Entry":
        assert self.template
        output, actions = self.output, tuple[Action, ...]()
        text = "".join(slots[ANYTHING.name]) if is_dictated(self.phrase.element) else None
        try:
            if text and self.phrase.is_prose:
                output, actions = text.replace("{", "{{"), (Prose(text, tuple(names)),)
            else:
                output, actions = self.template.filled({**slots, ANYTHING.name: [as_phrase(text)]} if text else slots)
                actions = actions or (Nothing("that leaves nothing to type"),)
                actions = tuple(replace(a, names=tuple(names)) if isinstance(a, Edit) else a for a in actions)
        except DemivoxError as error:
            actions = (Nothing(str(error)),)
        return replace(self, output=output, actions=actions, template=None, filled_from=self, slots=slots)

    @cached_property
    def sentences(self) -> list["Entry"]:
        """The first few, for what can listen only to plain phrases."""
        return [*map(self.filled, first_sentences(self.phrase, _MOST_SPELLED_OUT))] if self.template else [self]

    def examples(self, most: int = 3) -> list["Entry"]:
        return [self.filled(match) for match in examples(self.phrase, most)] if self.template else [self]


def spelled_out(entries: Iterable[Entry]) -> list[Entry]:
    return [each for entry in entries for each in entry.sentences]
