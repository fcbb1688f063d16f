"""The best reading of an utterance, and all that bears on whether to act on it."""

from dataclasses import dataclass, field

import numpy as np

from engine.actions.row import Harm
from engine.confidence.evidence import ScoredSegment
from engine.interpretation.tuning import TUNING
from engine.vocabulary import Match


@dataclass(frozen=True)
class Judged:
    """One phrase of an utterance."""

    text: str
    match: Match | None  # none for a taught sound
    span: tuple[int, int]  # frames
    log_odds: float
    dictated: tuple[int, int] | None = None  # the frames of a formatter in a chain, with its own words


@dataclass(frozen=True)
class Circumstances:
    """What the sounds around an utterance say against it."""

    penalty: float = 0.0  # in log odds; the shift that was fitted to the user lessens it
    after_talk: bool = False
    in_a_run: bool = False  # a command was acted on a moment ago
    resumes_talk: bool = False  # it comes seconds after talk, and is no nearer
    faint: bool = False
    in_background: bool = False  # far softer than the speech of a moment ago


@dataclass(frozen=True)
class Verdict:
    phrases: tuple[Judged, ...] = ()
    circumstances: Circumstances = field(default_factory=Circumstances)
    margin: float = np.inf
    speech: int = 0  # frames that sound like speech of any kind
    too_long: bool = False
    voice_end: int = 0  # the frame of the stream after the last that sounds like speech
    unclear: str = ""  # the words of the part of a pattern that was the most doubtful of all
    left_out: int = 0  # frames of the speaker's voice that a chain or a pattern has no word for
    unfinished: bool = False  # it broke off inside a pattern
    wait: int = 0  # frames of pause through which more of a pattern may still come
    has_longer_forms: bool = False  # it waits only for those, and not for dictated words or the rest of another phrase
    dictated: tuple[int, int] | None = None  # the frames of the free words
    near_command: Match | None = None  # that was nearly heard in them
    carries_on: bool = False  # it is the rest of a dictated text, so it lacks the pattern's own words
    unknown_name: bool = False
    is_named_from_a_picture: bool = False
    wanted_lists: frozenset[str] = frozenset()  # the live lists of the patterns that it may be
    scored: ScoredSegment | None = None  # none where it was not even scored

    @property
    def log_odds(self) -> list[float]:
        """Of each phrase, in these circumstances."""
        return [phrase.log_odds - self.circumstances.penalty for phrase in self.phrases]

    @property
    def least_log_odds(self) -> float:
        return min(self.log_odds, default=-np.inf)

    @property
    def weakest(self) -> str:
        """The words of the most doubtful phrase."""
        return min(self.phrases, key=lambda phrase: phrase.log_odds).text if self.phrases else ""

    @property
    def begins_harmlessly(self) -> bool:
        first = self.phrases[0].match if self.phrases else None
        return bool(first and first.harm is Harm.NONE)

    @property
    def is_hopeless(self) -> bool:
        return bool(self.phrases) and max(self.log_odds) < TUNING.hopeless_log_odds
