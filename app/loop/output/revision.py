"""What one edit or sentence leaves for the next: the places of "next one", the way back, and the engine's guesses."""

from collections import deque
from dataclasses import dataclass, field

from engine.actions.kinds import Edit
from engine.editing.code import Place
from engine.editing.field import FieldText
from engine.editing.moving import Piece

_REMEMBERED_SENTENCES = 30


@dataclass(frozen=True)
class WayBack:
    """A word was selected in the midst of writing. Once it is replaced, the caret goes home again."""

    selecting: FieldText
    home: int  # in that reading


@dataclass(frozen=True, repr=False)
class Sentence:
    """The last that was dictated."""

    heard: str
    typed: str


@dataclass(frozen=True, repr=False)
class Deletion:
    """Words that are dictated straight into its gap take the place of the old ones, with their signs and capitals."""

    selecting: FieldText  # the old words
    after: FieldText


@dataclass
class Revision:
    last_search: Edit | None = None
    way_back: WayBack | None = None
    sentence: Sentence | None = None
    places: list[Place] = field(default_factory=list, repr=False)  # of snippets, that "next place" has yet to visit
    deletion: Deletion | None = field(default=None, repr=False)
    clipboard: tuple[Piece, str] | None = field(default=None, repr=False)  # what demivox has copied, and its very text
    corrected: str = field(default="", repr=False)  # the words that "correct" has selected
    correction: tuple[str, str] | None = field(default=None, repr=False)  # that "always write that" would add
    told_problems: list[str] = field(default_factory=list)  # of the table of replacements
    new_word: str = field(default="", repr=False)  # that "remember that" would add
    guesses: deque[tuple[str, ...]] = field(default_factory=lambda: deque(maxlen=_REMEMBERED_SENTENCES), repr=False)

    def take_home(self, now: FieldText) -> int | None:
        """Where the caret was, if that word is still selected."""
        way_back, self.way_back = self.way_back, None
        if not way_back or not way_back.selecting.agrees_with(now):
            return None
        return way_back.home - way_back.selecting.selection.end + now.selection.end
