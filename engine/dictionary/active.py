"""Which dictionaries are active, and which phrase wins when two of them clash."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from engine.actions.kinds import Nothing, SameAs, Wake
from engine.actions.output import action_of, pieces_of
from engine.dictionary.entry import Entry
from engine.dictionary.program_kinds import PROGRAM_KINDS
from engine.dictionary.syntax.directives import window_match
from engine.dictionary.syntax.parser import Dictionary, with_output
from engine.errors import DemivoxError
from engine.grammar.elements import Slot
from engine.grammar.live_lists import is_dictated
from engine.grammar.matching import Grammar, labels_of
from engine.vocabulary import Phrase, Utterance

Marks = Literal["", "grid", "numbered", "moving"]  # what is drawn over the screen, or under way on it
Entries = Mapping[Hashable, Entry]  # by the identity of the phrase; the winner of a clash first


@dataclass(frozen=True)
class Active:
    """All that can be said at one moment."""

    dictionaries: tuple[Dictionary, ...]  # the winner of a clash first
    entries: Entries

    def home(self, entry: Entry) -> Dictionary:
        """The dictionary that one of the entries comes from."""
        return next(each for each in self.dictionaries if any(entry.written is own for own in each.entries))

    @property
    def phrases(self) -> tuple[Phrase, ...]:
        return tuple(entry.phrase for entry in self.entries.values())

    @property
    def wake_entries(self) -> list[Entry]:
        return [each for entry in self.entries.values() if Wake() in entry.actions for each in entry.sentences]

    def meaning(self, said: Entry) -> Entry | None:
        """What the words of an entry, which may come from other dictionaries, mean among these."""
        match = self._grammar.match(labels_of(said.phrase.words), {})
        found = self.entries[match.phrase.identity] if match else None
        first = next((each for each in self.entries.values() if each is found or each.key == said.key), None)
        return first.filled(match) if first and first is found else first

    @cached_property
    def _grammar(self) -> Grammar:
        return Grammar(self.phrases)


def by_identity(entries: Iterable[Entry]) -> dict[Hashable, Entry]:
    """Plain phrases come first, so that one can be an exception to a pattern."""
    return {entry.phrase.identity: entry for entry in sorted(entries, key=lambda entry: bool(entry.template))}


def entries_said(utterance: Utterance, entries: Entries) -> tuple[Entry, ...]:
    """One for each recognition, with its slots filled in. Those that are no longer among the entries are left out."""
    found = [(entries.get(r.match.phrase.identity if r.match else r.phrase), r.match) for r in utterance.recognitions]
    return tuple(entry.filled(match) for entry, match in found if entry)


def entry_for_all_speech(entries: Entries) -> Entry | None:
    """The line that is `{$words}` alone, which makes a mode of dictation."""
    patterns = (entry for entry in entries.values() if isinstance(entry.phrase.pattern, Slot))
    return next((entry for entry in patterns if is_dictated(entry.phrase.element)), None)


def kind_of(window: Sequence[str], dictionaries: Iterable[Dictionary] = ()) -> str:
    """Its name in `PROGRAM_KINDS`, or empty. A dictionary's `@window` lines add programs to its first kind."""
    known = [(name, kind.windows) for name, kind in PROGRAM_KINDS.items()]
    added = [(each.kinds[0], each.windows) for each in dictionaries if each.kinds]
    return next((name for name, windows in known + added if window_match(windows, window) is not None), "")


def select(
    dictionaries: Sequence[Dictionary], chosen: Dictionary | None, window: Sequence[str], marks: Marks
) -> list[Dictionary]:
    """The active ones, strongest first: that of the marks, the chosen one, the window's, then those that are always on.

    `window` is the focused window's class and then its title. A match of the class is the stronger.
    """
    kind = kind_of(window, dictionaries)
    places = [(0 if kind in each.kinds else window_match(each.windows, window), each) for each in dictionaries]
    following = [each for place in range(len(window)) for found, each in places if found == place]
    ranked = [
        *(each for each in dictionaries if marks in each.marks),
        *([chosen] if chosen else []),
        *following,
        *(each for each in dictionaries if each.always),
    ]
    return list({id(each): each for each in ranked}.values())


def combine(dictionaries: Iterable[Dictionary]) -> Active:
    """A phrase hides those in later dictionaries that are written the same or said the same ("2" and "two").

    A pattern hides nothing here. Where its words are also those of a later line, the grammar takes the earlier.
    """
    dictionaries = tuple(dictionaries)
    entries: dict[Hashable, Entry] = {}
    taken: set[Hashable] = set()
    for dictionary in dictionaries:
        names = [(entry, _names(entry)) for entry in dictionary.entries]
        entries |= by_identity(entry for entry, known_as in names if taken.isdisjoint(known_as))
        taken.update(*(known_as for _, known_as in names))
    for identity, entry in entries.items():
        if entry.borrows:
            entries[identity] = _with_borrowed_outputs(entry, dictionaries)
    return Active(dictionaries, entries)


def _with_borrowed_outputs(entry: Entry, dictionaries: Sequence[Dictionary]) -> Entry:
    """So "copy = {as: copy that}" presses Ctrl+Shift+C in a terminal. A phrase that is not active stays as it is."""

    def borrowed(piece: re.Match[str]) -> str:
        if piece["command"] and "$" not in piece["command"] and isinstance(same := action_of(piece), SameAs):
            words = same.phrase.casefold()
            return next((each.outputs[words] for each in dictionaries if words in each.outputs), piece[0])
        return piece[0]

    try:
        return with_output(entry, "".join(map(borrowed, pieces_of(entry.output))))
    except DemivoxError as error:  # such as {stop} amid other steps
        return replace(entry, actions=(Nothing(str(error)),), template=None, filled_from=entry)


def _names(entry: Entry) -> set[Hashable]:
    sound = tuple(phone for word in entry.phrase.words for phone in word[0])
    return {entry.phrase.identity} if entry.template else {entry.key, sound or entry.key}
