"""Which dictionaries are active, and which phrase wins when two of them clash."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from engine.dictionary.actions import Wake
from engine.dictionary.directives import window_match
from engine.dictionary.parser import Dictionary, Entry
from engine.readings.phones import Reading
from engine.vocabulary import Phrase


@dataclass(frozen=True)
class Active:
    """All that can be said at one moment."""

    dictionaries: tuple[Dictionary, ...]  # the winner of a clash first
    entries: Mapping[str, Entry]  # by the text of the phrase, as the recogniser reports it

    def home(self, entry: Entry) -> Dictionary:
        """The dictionary that one of the entries comes from."""
        return next(each for each in self.dictionaries if any(entry is own for own in each.entries))

    @property
    def phrases(self) -> tuple[Phrase, ...]:
        return tuple(entry.phrase for entry in self.entries.values())

    @property
    def wake_phrases(self) -> tuple[Phrase, ...]:
        return tuple(entry.phrase for entry in self.entries.values() if Wake() in entry.actions)


def select(
    dictionaries: Sequence[Dictionary], chosen: Dictionary | None, window: Sequence[str], grid: bool
) -> list[Dictionary]:
    """The active ones, strongest first: the grid's, the chosen one, the window's, then those that are always on.

    `window` is the focused window's class and then its title. A match of the class is the stronger.
    """
    places = [(window_match(each.windows, window), each) for each in dictionaries if each.windows]
    following = [each for place in range(len(window)) for found, each in places if found == place]
    ranked = [
        *(each for each in dictionaries if grid and each.grid),
        *([chosen] if chosen else []),
        *following,
        *(each for each in dictionaries if each.always),
    ]
    return list({id(each): each for each in ranked}.values())


def combine(dictionaries: Iterable[Dictionary]) -> Active:
    """A phrase hides those in later dictionaries that are written the same or said the same ("2" and "two")."""
    dictionaries = tuple(dictionaries)
    entries: dict[str, Entry] = {}
    taken: set[str | Reading] = set()
    for dictionary in dictionaries:
        names = [(entry, {entry.key, _sound(entry.phrase) or entry.key}) for entry in dictionary.entries]
        entries |= {entry.phrase.text: entry for entry, known_as in names if taken.isdisjoint(known_as)}
        taken.update(*(known_as for _, known_as in names))
    return Active(dictionaries, entries)


def _sound(phrase: Phrase) -> Reading:
    return tuple(phone for word in phrase.words for phone in word[0])
