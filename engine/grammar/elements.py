"""The elements of a grammar. They are compared by identity, so a large one is cheap as a key."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from math import inf

from engine.readings.phones import VOWELS, Reading

Word = tuple[Reading, ...]  # every way to say it


@dataclass(frozen=True, eq=False)
class Words:
    text: str
    words: tuple[Word, ...]
    value: str | int = ""  # in a list. The words of a number each add their part of it.
    cost: float = 0.0  # in the search

    @cached_property
    def labels(self) -> tuple[int, ...]:
        """What the search reports for each word. Words that are said alike are the same to it."""
        return tuple(map(hash, self.words))


@dataclass(frozen=True, eq=False)
class Sequence:
    items: tuple["Element", ...]


@dataclass(frozen=True, eq=False)
class Choice:
    """Where several fit the same words, the first wins."""

    items: tuple["Element", ...]

    def starting_with(self, label: int) -> list["Element"]:
        """The items that may fit from this word on."""
        return [self.items[place] for place in sorted({*self._places.get(label, ()), *self._places.get(None, ())})]

    @cached_property
    def _places(self) -> dict[int | None, list[int]]:
        places: dict[int | None, list[int]] = {}
        for place, item in enumerate(self.items):
            for label in {None} if may_be_silent(item) else _first_labels(item):
                places.setdefault(label, []).append(place)
        return places


@dataclass(frozen=True, eq=False)
class Option:
    item: "Element"


@dataclass(frozen=True, eq=False)
class Repeat:
    item: "Element"
    optional: bool = False


@dataclass(frozen=True, eq=False)
class WordList:
    name: str
    choice: Choice
    spans: tuple[range, ...] = ()  # the numbers among its values
    is_live: bool = False  # its values come while the app runs

    @property
    def named(self) -> list[Words]:
        """The values that are not numbers of a span."""
        return [item for item in self.choice.items if isinstance(item, Words) and isinstance(item.value, str)]

    @cached_property
    def some_values(self) -> list[str]:
        """All of those, and the ends of each span. A live list has a sample."""
        ends = [str(number) for span in self.spans for number in (span[0], span[-1])]
        return ["name"] if self.is_live else list(dict.fromkeys([*(str(each.value) for each in self.named), *ends]))


@dataclass(frozen=True, eq=False)
class Slot:
    """One value of a list."""

    listed: WordList


@dataclass(frozen=True, eq=False)
class Rule:
    """One command. The number is its place in the grammar."""

    number: int
    item: "Element"


Element = Words | Sequence | Choice | Option | Repeat | Slot | Rule
Replacements = Mapping[WordList, WordList]


def leaves(element: Element) -> Iterator[Words | Slot]:
    match element:
        case Words() | Slot():
            yield element
        case Sequence(items) | Choice(items):
            for item in items:
                yield from leaves(item)
        case Option(item) | Repeat(item) | Rule(item=item):
            yield from leaves(item)


def lists_in(element: Element) -> dict[str, WordList]:
    return {leaf.listed.name: leaf.listed for leaf in leaves(element) if isinstance(leaf, Slot)}


def may_be_silent(element: Element) -> bool:
    match element:
        case Sequence(items):
            return all(map(may_be_silent, items))
        case Choice(items):
            return any(map(may_be_silent, items))
        case Option() | Repeat(optional=True):
            return True
        case Repeat(item) | Rule(item=item):
            return may_be_silent(item)
    return False


def most_phones(element: Element) -> float:
    match element:
        case Words(words=words):
            return sum(len(word[0]) for word in words)
        case Sequence(items):
            return sum(map(most_phones, items))
        case Choice(items):
            return max(map(most_phones, items), default=0)
        case Option(item) | Rule(item=item):
            return most_phones(item)
        case Slot(listed) if not listed.is_live:
            return most_phones(listed.choice)
    return inf


def fewest_syllables(element: Element) -> int:
    match element:
        case Words(words=words):
            return sum(min(sum(phone in VOWELS for phone in reading) or 1 for reading in word) for word in words)
        case Sequence(items):
            return sum(map(fewest_syllables, items))
        case Choice(items):
            return min(map(fewest_syllables, items), default=1)
        case Option() | Repeat(optional=True):
            return 0
        case Repeat(item) | Rule(item=item):
            return fewest_syllables(item)
        case Slot(listed):
            return fewest_syllables(listed.choice)


def _first_labels(element: Element) -> set[int | None]:
    """None stands for the values of a live list, which are not known yet."""
    match element:
        case Words():
            return {element.labels[0]}
        case Sequence(items):
            first_said = next((place for place, item in enumerate(items) if not may_be_silent(item)), len(items))
            return set().union(*map(_first_labels, items[: first_said + 1]))
        case Choice():
            return set(element._places)
        case Option(item) | Repeat(item) | Rule(item=item):
            return _first_labels(item)
        case Slot(listed):
            return {None} if listed.is_live else _first_labels(listed.choice)
