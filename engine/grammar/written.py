"""Matches written words, and not heard ones: for trying a dictionary with no voice."""

from collections.abc import Iterable, Sequence

from engine.grammar.elements import Choice, Element, Repeat, Replacements, Rule, Slot, Words, leaves
from engine.grammar.matching import Labels, Parser
from engine.vocabulary import Match, Phrase


def written_matches(text: str, phrases: Sequence[Phrase], lists: Replacements) -> list[Match]:
    """The fewest phrases that make up the text, whether they chain or not. None if there are no such."""
    rules = Choice(tuple(Rule(number, phrase.element) for number, phrase in enumerate(phrases)))
    labels = _labels(text)
    return list(_WrittenParser(list(phrases), labels, lists).ends(Repeat(rules), 0).get(len(labels), ()))


def may_begin(text: str, phrase: Phrase) -> bool:
    """Whether the phrase has the text's first word, or begins with a slot."""
    own = list(leaves(phrase.element))
    first_words = {_labels(leaf.text)[:1] for leaf in own if isinstance(leaf, Words)}
    return isinstance(own[0], Slot) or _labels(text)[:1] in first_words


class _WrittenParser(Parser):
    def labels_of(self, words: Words) -> Labels:
        return _labels(words.text)

    def items_from(self, choice: Choice, start: int) -> Iterable[Element]:
        return choice.items


def _labels(text: str) -> Labels:
    return tuple(map(hash, text.casefold().replace(",", " ").split()))
