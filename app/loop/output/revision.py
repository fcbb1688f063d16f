"""What one edit or sentence leaves for the next: the places of "next one", the way back, and the engine's guesses."""

from collections import deque
from dataclasses import dataclass, field

from engine.actions.kinds import Edit
from engine.editing.code import Place
from engine.editing.field import FieldText

_REMEMBERED_SENTENCES = 30


@dataclass(frozen=True)
class WayBack:
    """A word was selected in the midst of writing. Once it is replaced, the caret goes so far on again."""

    selecting: FieldText
    shift: int


@dataclass(frozen=True, repr=False)
class Sentence:
    """The last that was dictated."""

    heard: str
    typed: str


@dataclass
class Revision:
    last_search: Edit | None = None
    way_back: WayBack | None = None
    sentence: Sentence | None = None
    places: list[Place] = field(default_factory=list, repr=False)  # of snippets, that "next place" has yet to visit
    new_word: str = field(default="", repr=False)  # that "remember that" would add
    guesses: deque[tuple[str, ...]] = field(default_factory=lambda: deque(maxlen=_REMEMBERED_SENTENCES), repr=False)

    def shift_after_replacing(self, now: FieldText) -> int:
        way_back, self.way_back = self.way_back, None
        return way_back.shift if way_back and way_back.selecting.agrees_with(now) else 0
