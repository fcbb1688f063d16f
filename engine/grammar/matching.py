"""The grammar of a set of phrases, and the pure step from words to matches."""

from collections.abc import Iterable
from typing import Any

from engine.grammar.elements import Choice, Element, Option, Repeat, Replacements, Rule, Sequence, Slot, Word, Words
from engine.grammar.live_lists import is_live
from engine.vocabulary import Match, Part, Phrase

Labels = tuple[int, ...]
_Found = dict[int, tuple[Any, ...]]  # by where it ends: the parts of a rule, or the matches of an utterance


def labels_of(words: Iterable[Word]) -> Labels:
    return Words("", tuple(words)).labels


class Grammar:
    """Of two phrases that fit the same words, the earlier wins. But one with a name from the screen comes last."""

    def __init__(self, phrases: Iterable[Phrase]) -> None:
        spoken = sorted((phrase for phrase in phrases if phrase.words), key=lambda phrase: is_live(phrase.element))
        self.chains = any(phrase.chains and not phrase.follows for phrase in spoken)
        self.phrases = [phrase for phrase in spoken if self.chains or not phrase.follows]
        rules = [(Rule(number, phrase.element), phrase) for number, phrase in enumerate(self.phrases)]
        self.one = Choice(tuple(rule for rule, _ in rules))
        self._patterns = Choice(tuple(rule for rule, phrase in rules if phrase.pattern))
        alone = [rule for rule, phrase in rules if not (phrase.chains or phrase.follows)]
        chain = Repeat(Choice(tuple(rule for rule, phrase in rules if phrase.chains or phrase.follows)))
        self.utterance = Choice((*alone, chain)) if self.chains else self.one

    @property
    def has_patterns(self) -> bool:
        return bool(self._patterns.items)

    def match(self, labels: Labels, lists: Replacements) -> Match | None:
        """The one phrase that these words are."""
        found = Parser(self.phrases, labels, lists).ends(self.one, 0).get(len(labels))
        return found[0] if found else None

    def matches(self, labels: Labels, lists: Replacements) -> list[Match]:
        """The fewest phrases that make up an utterance; none if it is not in the grammar."""
        found = Parser(self.phrases, labels, lists).ends(self.utterance, 0).get(len(labels), ())
        # A stronger phrase that does not chain still takes the place of a weaker one that does.
        return [self.match(labels_of(each.said.words), lists) or each for each in found] if self.chains else list(found)

    def goes_on(self, labels: Labels, lists: Replacements) -> bool:
        """Whether a pattern begins with these words and has more."""
        parser = Parser(self.phrases, labels, lists)
        parser.ends(self._patterns, 0)
        return parser.wanted_more

    def going_on(self, labels: Labels, lists: Replacements) -> list[Phrase]:
        """The patterns that begin with these words and have more."""
        found = []
        for rule in self._patterns.starting_with(labels[0]):
            parser = Parser(self.phrases, labels, lists)
            parser.ends(rule, 0)
            if parser.wanted_more and isinstance(rule, Rule):
                found.append(self.phrases[rule.number])
        return found

    def ends_unfinished(self, labels: Labels, lists: Replacements) -> bool:
        """Whether the words break off inside a pattern, perhaps after some whole phrases."""
        whole = Parser(self.phrases, labels, lists).ends(self.utterance, 0)
        starts = {0, *(whole if self.chains else ())}
        return len(labels) not in whole and any(self.goes_on(labels[start:], lists) for start in starts)


class Parser:
    """Finds every place at which an element can end, and keeps the reading with the fewest pieces for each."""

    def __init__(self, phrases: list[Phrase], labels: Labels, lists: Replacements) -> None:
        self._phrases, self._labels, self._lists = phrases, labels, lists
        self._known: dict[tuple[Element, int], _Found] = {}
        self.wanted_more = False

    def ends(self, element: Element, start: int) -> _Found:
        if (element, start) not in self._known:
            self._known[element, start] = self._find(element, start)
        return self._known[element, start]

    def labels_of(self, words: Words) -> Labels:
        return words.labels

    def items_from(self, choice: Choice, start: int) -> Iterable[Element]:
        return choice.starting_with(self._labels[start] if start < len(self._labels) else -1)

    def _find(self, element: Element, start: int) -> _Found:
        match element:
            case Words():
                own = self.labels_of(element)
                there = self._labels[start : start + len(own)]
                self.wanted_more |= len(there) < len(own) and there == own[: len(there)]
                return {start + len(there): (element,)} if there == own else {}
            case Sequence(items):
                found: _Found = {start: ()}
                for item in items:
                    found = self._followed_by(found, item)
                return found
            case Choice(items):
                self.wanted_more |= bool(items) and start == len(self._labels)
                return _fewest(self.ends(item, start) for item in self.items_from(element, start))
            case Option(item):
                return _fewest([{start: ()}, self.ends(item, start)])
            case Repeat(item, optional):
                found = _fewest([{start: ()} if optional else {}, self.ends(item, start)])
                for end in range(start + 1, len(self._labels) + 1):
                    if end in found:
                        found = _fewest([found, self._followed_by({end: found[end]}, item)])
                return found
            case Slot(listed):
                self.wanted_more |= listed.is_live and start == len(self._labels)  # its names may be yet to come
                values = self.ends(self._lists.get(listed, listed).choice, start)
                return {end: (Part.in_slot(listed.name, said),) for end, said in values.items()}
            case Rule(number, item):
                phrase = self._phrases[number]
                return {end: (Match.of(phrase, said),) for end, said in self.ends(item, start).items()}

    def _followed_by(self, heads: _Found, item: Element) -> _Found:
        return _fewest(
            {end: head + tail for end, tail in self.ends(item, start).items()} for start, head in heads.items()
        )


def _fewest(ways: Iterable[_Found]) -> _Found:
    best: _Found = {}
    for found in ways:
        for end, pieces in found.items():
            if end not in best or len(pieces) < len(best[end]):
                best[end] = pieces
    return best
