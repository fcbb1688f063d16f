"""Some of the sentences of a pattern, for people and tests. The search never lists them."""

from collections.abc import Iterator
from itertools import islice
from random import Random
from typing import Any

from engine.grammar.elements import Choice, Element, Option, Repeat, Rule, Sequence, Slot, Words
from engine.grammar.live_lists import is_live
from engine.vocabulary import Match, Part, Phrase

_Said = tuple[Any, ...]  # Words, or the Part that some of them make in a slot


def first_sentences(phrase: Phrase, most: int) -> list[Match]:
    """In the order in which the pattern is written. What may be repeated is said once."""
    return [] if is_live(phrase.element) else [Match.of(phrase, said) for said in islice(_all(phrase.element), most)]


def random_sentence(phrase: Phrase, random: Random) -> Match:
    return Match.of(phrase, _drawn(phrase.element, random))


def examples(phrase: Phrase, most: int = 3) -> list[Match]:
    """A few short ones that differ, the same each time."""
    if is_live(phrase.element):
        return []
    random = Random(0)
    drawn = [random_sentence(phrase, random) for _ in range(3 * most)]
    shortest_first = sorted({each.said.text: each for each in drawn}.values(), key=lambda each: len(each.said.words))
    if len(shortest_first) >= 2 * most:
        shortest_first = shortest_first[::2]  # so that their lengths differ
    return shortest_first[:most]


def sentence_count(phrase: Phrase, most: int) -> int:
    return most if is_live(phrase.element) else sum(1 for _ in islice(_all(phrase.element), most))


def _all(element: Element) -> Iterator[_Said]:
    match element:
        case Words():
            yield (element,)
        case Sequence(items):
            yield from _all_in_turn(items)
        case Choice(items):
            for item in items:
                yield from _all(item)
        case Option(item) | Repeat(item, optional=True):
            yield ()
            yield from _all(item)
        case Repeat(item) | Rule(item=item):
            yield from _all(item)
        case Slot(listed):
            for said in _all(listed.choice):
                yield (Part.in_slot(listed.name, said),)


def _all_in_turn(items: tuple[Element, ...]) -> Iterator[_Said]:
    if not items:
        yield ()
        return
    for head in _all(items[0]):
        for tail in _all_in_turn(items[1:]):
            yield head + tail


def _drawn(element: Element, random: Random) -> _Said:
    match element:
        case Words():
            return (element,)
        case Sequence(items):
            return tuple(piece for item in items for piece in _drawn(item, random))
        case Choice(items):
            return _drawn(random.choice(items), random)
        case Option(item):
            return _drawn(item, random) if random.random() < 0.5 else ()
        case Repeat(item, optional):
            return tuple(
                piece for _ in range(random.randint(0 if optional else 1, 2)) for piece in _drawn(item, random)
            )
        case Slot(listed):
            return (Part.in_slot(listed.name, _drawn(listed.choice, random)),)
        case Rule(item=item):
            return _drawn(item, random)
