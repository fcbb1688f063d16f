"""What the recogniser is asked to listen for, and what it answers."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol, runtime_checkable

import numpy as np

from engine.actions.row import Harm
from engine.grammar.elements import Element, Replacements, Word, Words, lists_in
from engine.grammar.live_lists import ANY_SPEECH
from engine.interpretation.objections import Objection
from engine.readings.phones import Reading

if TYPE_CHECKING:
    from engine.dictionary.effect import Effect

SCORERS = ("neural", "tree", "flat")
DEFAULT_SCORER = "neural"
HELD_HISS = "<held hiss>"  # a sound that needs no teaching
_FILLERS = ("a", "an", "the", "and")  # they are swallowed as often as not, and change nothing


@dataclass(frozen=True)
class Phrase:
    """Something that can be said. A taught sound has the text `<name>` and no words."""

    text: str
    words: tuple[Word, ...]  # of a pattern, those of its first sentence
    chains: bool = False  # may be said in one breath with other phrases that chain
    follows: bool = False  # a count such as "five times": heard only straight after a phrase that chains
    pattern: Element | None = None
    is_shortcut: bool = False  # it presses a letter with Ctrl, Alt or Super, which may do anything, or refuses to
    is_prose: bool = False  # it types a dictated sentence, in which the speaker may stop to think
    is_formatter: bool = False  # it ends in dictated words, which it types as an identifier. Only such a one can chain.
    serves_dictation: bool = False  # its dictionary takes all other speech as text, so it is likely there
    only_selects: bool = False  # so it does no harm if it is done before the speaker has finished
    only_scrolls: bool = False  # likewise
    effect: "Effect | None" = None

    @cached_property
    def element(self) -> Element:
        return self.pattern or Words(self.text, self.words)

    @property
    def taught_as(self) -> str:
        """The name of the sound that it stands for, if that has to be taught."""
        return "" if self.words or self.text == HELD_HISS else self.text.strip("<>")

    @property
    def identity(self) -> Hashable:
        """Two patterns that are written alike may have different lists."""
        return self.pattern or self.text


@dataclass(frozen=True)
class Part:
    """The words that filled one slot, or a run of a pattern's own words."""

    text: str
    words: tuple[Word, ...]
    slot: str = ""
    value: str = ""

    @classmethod
    def in_slot(cls, slot: str, said: Sequence[Words]) -> "Part":
        numbers = [each.value for each in said if isinstance(each.value, int)]
        words = tuple(word for each in said for word in each.words)
        return cls(" ".join(each.text for each in said), words, slot, str(sum(numbers) if numbers else said[0].value))

    @property
    def is_filler(self) -> bool:
        return not self.slot and self.text.lower() in _FILLERS


@dataclass(frozen=True)
class Match:
    """One sentence of a phrase."""

    phrase: Phrase
    parts: tuple[Part, ...]

    @classmethod
    def of(cls, phrase: Phrase, said: Sequence[Words | Part]) -> "Match":
        parts: list[Part] = []
        for piece in said:
            part = piece if isinstance(piece, Part) else Part(piece.text, piece.words)
            if parts and not any(each.slot or each.is_filler for each in (parts[-1], part)):
                parts[-1] = Part(f"{parts[-1].text} {part.text}", parts[-1].words + part.words)
            else:
                parts.append(part)
        return cls(phrase, tuple(parts))

    @cached_property
    def said(self) -> Phrase:
        """As a phrase with no pattern."""
        if not self.phrase.pattern:
            return self.phrase
        words = tuple(word for part in self.parts for word in part.words)
        return Phrase(" ".join(part.text for part in self.parts), words, self.phrase.chains, self.phrase.follows)

    def with_dictated(self, text: str) -> "Match":
        parts = (replace(part, text=text, value=text) if part.words == (ANY_SPEECH,) else part for part in self.parts)
        return replace(self, parts=tuple(parts))

    @property
    def slots(self) -> dict[str, list[str]]:
        """Every slot of the pattern, with its values in the order in which they were said."""
        names = lists_in(self.phrase.element)
        return {name: [part.value for part in self.parts if part.slot == name] for name in names}

    def does_the_same_as(self, other: "Match") -> bool:
        own, others = self.phrase.effect, other.phrase.effect
        return bool(own and others and own.filled(self.slots) == others.filled(other.slots))

    @cached_property
    def harm(self) -> Harm:
        return self.phrase.effect.harm(self.slots) if self.phrase.effect else Harm.UNDOABLE


def sound_alike(one: Phrase, other: Phrase) -> bool:
    """Whether there is a way of saying the one that is also a way of saying the other."""
    return len(one.words) == len(other.words) and all(
        set(a) & set(b) for a, b in zip(one.words, other.words, strict=True)
    )


@dataclass(frozen=True)
class Recognition:
    """The best phrase for a stretch of speech. Times are seconds from the start of the stream."""

    start: float
    end: float
    phrase: str  # the words that were said
    confidence: float
    accepted: bool
    match: Match | None = field(default=None, repr=False, compare=False)  # none for a sound, or a spotted phrase
    # Where {$words} lies in the samples; in a chain, its whole phrase.
    dictated: slice | None = field(default=None, repr=False, compare=False)


@dataclass(frozen=True)
class Miss:
    """What is known of a rejected utterance, for offering the user something in its place."""

    chain: tuple[Match, ...] = ()  # that was nearly heard
    has_close_rival: bool = False
    is_short_and_clear: bool = False  # and near, with no talk before it: it may be a command in other words
    is_more_talk: bool = False  # like no command, and seconds after other such speech
    words: str = ""  # if they were written, and not said


@dataclass(frozen=True)
class Utterance:
    """All that was said between two pauses: one phrase or a chain, accepted whole or not at all."""

    start: float
    end: float
    recognitions: tuple[Recognition, ...]  # empty only when no phrase could be fitted at all
    accepted: bool
    reason: str  # why it was rejected, in words for the user; empty when accepted
    samples: np.ndarray = field(repr=False, compare=False)  # float32 at 11,025 Hz, with the pause around it
    continues: bool = False  # the utterance before: with a count for its last phrase, or with more dictated words
    wanted_lists: frozenset[str] = frozenset()  # the live lists of the patterns that it may be
    alternatives: tuple[Match, ...] = ()  # after a near miss, what may have been meant
    miss: Miss = field(default=Miss(), repr=False)
    near_command: Match | None = None  # what it may have been, if it was taken for dictation
    was_missed_at_first: bool = False  # if it is accepted, that is by the second opinion or by the user's choice
    objection: Objection | None = None  # that the reason comes from, if the recogniser gave it
    is_held: bool = False  # a sound that has only begun, and goes on
    hearing: "Hearing | None" = field(default=None, repr=False, compare=False)

    def rejected(self, reason: str) -> "Utterance":
        """For good: it is not judged again."""
        recognitions = tuple(replace(each, accepted=False) for each in self.recognitions)
        return Utterance(self.start, self.end, recognitions, False, reason, self.samples, self.continues)

    def chosen(self, *matches: Match) -> "Utterance":
        """The user has said that it was this phrase, or this chain."""
        said = tuple(Recognition(self.start, self.end, match.said.text, 1.0, True, match) for match in matches)
        return Utterance(self.start, self.end, said, True, "", self.samples, was_missed_at_first=True)


class Hearing(Protocol):
    """What it takes to judge an utterance again. Use it on the recogniser's thread."""

    @property
    def lists(self) -> Replacements:
        """The names that it was judged with."""

    def with_names(self, lists: Replacements) -> Utterance: ...


@runtime_checkable
class ScoredHearing(Protocol):
    """A hearing of sound, and not of written words."""

    @property
    def scored_segment(self) -> Any:
        """The `Segment`. Importing it here would load the compiler for those who only read dictionaries."""

    @property
    def is_doubtful(self) -> bool: ...

    def with_second_opinion(self, opinion: Any, head_scores: np.ndarray) -> Utterance: ...


@dataclass(frozen=True, eq=False)
class DictatedSpeech:
    """Speech for a pattern with `{$words}`."""

    samples: np.ndarray
    dictated: slice  # where the free words lie in them

    @property
    def is_all_dictated(self) -> bool:
        return not self.dictated.start


@dataclass(frozen=True)
class Transcription:
    """The phones of one utterance."""

    start: float
    end: float
    phones: Reading
