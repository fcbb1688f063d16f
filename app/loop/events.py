"""What the listening loop tells its owner. Events arrive on the loop's own threads."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum
from typing import TYPE_CHECKING

from app.desktop.interface import Area
from engine.actions.kinds import OwnWindowAction, Text
from engine.actions.wording import in_words
from engine.interpretation.objections import Objection

if TYPE_CHECKING:
    import numpy as np

    from app.settings import Settings
    from engine.dictionary.entry import Entry
    from engine.dictionary.syntax.parser import Dictionary
    from engine.vocabulary import Utterance


_WORTH_NAMING = 0.1  # a confidence


class Mode(Enum):
    """What the user asked for."""

    LISTENING = "listening"
    ASLEEP = "asleep"  # only the wake phrase is heard
    OFF = "off"  # the microphone is closed


class State(Enum):
    """What the loop is doing."""

    STARTING = "starting"
    LISTENING = "listening"
    HEARING = "hearing"
    BUSY = "busy"  # it still listens, but keys wait for something slow
    ASLEEP = "asleep"
    OFF = "off"
    FAULTY = "faulty"


@dataclass(frozen=True)
class Status:
    state: State
    detail: str = ""  # the fault and its cure, or why the start is slow


@dataclass(frozen=True)
class Heard:
    """One utterance and what came of it."""

    utterance: "Utterance"
    entries: "tuple[Entry, ...]"  # one for each recognition
    acted: bool  # its keys were sent
    reason: str  # why not, in words for the user; empty if they were, or if it was accepted in a test
    settings: "Settings | None" = field(default=None, compare=False)  # those that it was heard with
    typed: str = field(default="", repr=False)  # if it was all text
    held_back: str = field(default="", repr=False)  # text that "type it here" would type
    is_unseen: bool = False  # it changed text, and the result could not be read back
    is_secret: bool = False  # said in a password field or at a lock screen. Its words and sound are left out.

    @property
    def phrase(self) -> str:
        return " ".join(recognition.phrase for recognition in self.utterance.recognitions)

    @property
    def keys(self) -> str:
        return "".join(entry.output for entry in self.entries)

    @property
    def effect(self) -> str:
        """The keys in plain words."""
        if self.typed:
            return in_words([Text(self.typed.strip(" ").replace("\n", " ↵ "))])
        return in_words([step for entry in self.entries for step in entry.actions])

    @property
    def confidence(self) -> float:
        return min((recognition.confidence for recognition in self.utterance.recognitions), default=0.0)

    @property
    def is_understood(self) -> bool:
        """If not, the nearest phrase means nothing."""
        return self.utterance.accepted or self.confidence >= _WORTH_NAMING

    @property
    def objection(self) -> Objection | None:
        """The recogniser's, unless a later stage gave a reason of its own."""
        return self.utterance.objection if self.reason == self.utterance.reason else None

    @property
    def remedy(self) -> str:
        return self.objection.remedy if self.objection else ""


@dataclass(frozen=True)
class Offered:
    """What "choose one" and so on would do now. No choices: the offer has ended."""

    choices: tuple[str, ...] = field(repr=False)
    wording: str = field(default="", repr=False)  # what the last rejected utterance said, if it was written down


@dataclass(frozen=True)
class WordingPicked:
    """The user has picked a command for words that were none. `{keep wording}` makes a line of the two."""

    wording: str = field(repr=False)
    output: str = field(repr=False)


@dataclass(frozen=True)
class Captured:
    """One take, while the loop captures."""

    samples: "np.ndarray" = field(compare=False)


@dataclass(frozen=True)
class Held:
    """The keys and mouse buttons that are down now."""

    names: tuple[str, ...]


@dataclass(frozen=True)
class Moving:
    what: str  # "scroll" or "pointer"; empty when it has ended


@dataclass(frozen=True)
class Recording:
    is_on: bool  # of a macro


@dataclass(frozen=True)
class CommandMade:
    """It still needs its phrase."""

    output: str = field(repr=False)


@dataclass(frozen=True)
class WorkingAt:
    """Where the user is at work, which the overlay should not hide."""

    window: Area | None
    caret: Area | None


@dataclass(frozen=True)
class GridShown:
    """The numbered cells to draw, in physical desktop pixels: the first is 1. No cells: hide the grid."""

    cells: tuple[Area, ...]


@dataclass(frozen=True)
class Mark:
    name: str = field(repr=False)
    area: Area | None  # none for a window or a program, and where the desktop does not tell
    beside: Area | None = None  # the place in a text that a choice with no area is for


@dataclass(frozen=True)
class NumbersShown:
    """What has a number now: the first is 1. None: hide the numbers."""

    marks: tuple[Mark, ...]


@dataclass(frozen=True)
class AvailablePhrases:
    """What can be said now."""

    dictionaries: tuple[str, ...]
    entries: "tuple[Entry, ...]"
    homes: "tuple[Dictionary, ...]" = field(default=(), compare=False)  # the dictionaries with those names


@dataclass(frozen=True)
class DictionaryChosen:
    """`{use ...}` chose a dictionary; empty for none. Its owner may save that as a setting."""

    name: str


@dataclass(frozen=True)
class Asked:
    """An action for demivox's own windows to carry out."""

    action: OwnWindowAction


@dataclass(frozen=True)
class Hint:
    """What can be said next, or what came of a command. It may hold words of a document, so it is only shown."""

    text: str = field(repr=False)


@dataclass(frozen=True)
class Partial:
    """The words of a sentence so far."""

    text: str = field(repr=False)


@dataclass(frozen=True)
class ProfileChanged:
    """The loop learned from a use or a correction, and saved the profile."""

    name: str


@dataclass(frozen=True)
class UsesKept:
    """Takes and counts from everyday use were saved in this profile."""

    name: str


@dataclass(frozen=True)
class Notice:
    """Something that the user should be told once: a bad dictionary line, a profile that cannot be read."""

    text: str
    about: str = field(default="", compare=False)  # names the cause, if a `Resolved` may follow


@dataclass(frozen=True)
class Resolved:
    """What a notice was about has changed, so the notice no longer holds."""

    about: str


Event = (
    Status
    | Heard
    | Offered
    | WordingPicked
    | Captured
    | Held
    | Moving
    | Recording
    | CommandMade
    | WorkingAt
    | GridShown
    | NumbersShown
    | AvailablePhrases
    | DictionaryChosen
    | Asked
    | Hint
    | Partial
    | ProfileChanged
    | UsesKept
    | Notice
    | Resolved
)
Tell = Callable[[Event], None]
