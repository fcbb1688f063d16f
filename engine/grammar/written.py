"""Matches written words, and not heard ones: for trying a dictionary with no voice."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import product

from engine.grammar.elements import Choice, Element, Repeat, Replacements, Rule, Slot, WordList, Words, leaves
from engine.grammar.live_lists import ANYTHING, NAMES, WHOLE_UTTERANCES, is_dictated
from engine.grammar.matching import Grammar, Labels, Parser
from engine.vocabulary import Match, Phrase


def written_matches(text: str, phrases: Sequence[Phrase], lists: Replacements) -> list[Match]:
    """The fewest phrases that make up the text, whether they chain or not. None if there are no such."""
    rules = Choice(tuple(Rule(number, phrase.element) for number, phrase in enumerate(phrases)))
    labels = _labels(text)
    return list(_WrittenParser(list(phrases), labels, lists).ends(Repeat(rules), 0).get(len(labels), ()))


def as_one_utterance(text: str, phrases: Sequence[Phrase]) -> list[Match]:
    """As it would be heard in one breath. Any words will do as dictation, or as a name on the screen."""
    words, labels = text.replace(",", " ").split(), _labels(text)
    grammar = Grammar(
        [
            replace(each, chains=False) if is_dictated(each.element) and not each.is_formatter else each
            for each in phrases
        ]
    )
    names = [listed for name, listed in NAMES.items() if name not in WHOLE_UTTERANCES]
    # As few free words as can be, and dictated ones before names.
    for free, longest in product(([ANYTHING], [ANYTHING, *names]), range(len(words) + 1)):
        runs = (
            " ".join(words[at : at + size]) for size in range(1, longest + 1) for at in range(len(words) - size + 1)
        )
        anything = WordList("", Choice(tuple(Words(run, (), run) for run in runs)), is_live=True)
        lists = dict.fromkeys(free, anything)
        if found := _WrittenParser(grammar.phrases, labels, lists).ends(grammar.utterance, 0).get(len(labels)):
            # As in `Grammar.matches`, a stronger phrase takes the place of a weaker one with the same words.
            return [_strongest(each, grammar) for each in found]
    return []


def _strongest(match: Match, grammar: Grammar) -> Match:
    labels = _labels(match.said.text)
    found: tuple[Match, ...] = _WrittenParser(grammar.phrases, labels, {}).ends(grammar.one, 0).get(len(labels), ())
    return found[0] if found else match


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
