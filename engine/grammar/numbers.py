"""A span of whole numbers as people say them. It takes a few hundred words, however long it is."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache

from engine.grammar.elements import Choice, Element, Option, Sequence, Word, Words
from engine.readings.numbers import say_number

LARGEST = 999_999
_IN_PAIRS, _BY_DIGITS = range(101, 10_000), range(101, LARGEST + 1)
_EXTRA_WORD_COST = 8.0  # so that "sixteen" is not heard as "six ten", nor "four" as "four oh"


class NumberGrammar:
    def __init__(self, readings: Callable[[str], Word]) -> None:
        self._readings = readings

    def span(self, numbers: range) -> list[Element]:
        """The ways to say them: "four hundred and six", and beyond 100 also "four oh six" and "four zero six"."""
        ways = [self._word("zero", 0)] if 0 in numbers else []
        ways += self._cardinal(_within(numbers, 1, LARGEST + 1), 1)
        for high, low in _blocks(_within(numbers, _IN_PAIRS.start, _IN_PAIRS.stop), 100):
            units = self._cardinal(_within(low, 1, 10), 1)
            tails: list[Element] = [Sequence((self._word("oh", 0), _one_of(units)))] if units else []
            tails += self._cardinal(_within(low, 10, 100), 1)
            if 0 in low and high.stop > 11:  # "twelve hundred"
                tails.append(self._word("hundred", 0))
            ways.append(Sequence((_one_of(self._cardinal(high, 100)), _with_extra_cost(_one_of(tails)))))
        for digits in range(3, len(str(numbers[-1])) + 1):
            if own := _within(numbers, max(10 ** (digits - 1), _BY_DIGITS.start), 10**digits):
                ways.append(self._digits(own, 10 ** (digits - 1)))
        return ways

    def _cardinal(self, numbers: range, scale: int, first: bool = True) -> list[Element]:
        """Of numbers from 1. Each counts `scale` times."""
        ways: list[Element] = [self._word(_name(n), n * scale) for n in _within(numbers, 1, 20)]
        for tens, units in _blocks(_within(numbers, 20, 100), 10):
            head = _one_of([self._word(_name(10 * n), 10 * n * scale) for n in tens])
            ways.append(self._with_rest([head], units, scale, joined=False))
        for size, name, stop in ((100, "hundred", 1000), (1000, "thousand", LARGEST + 1)):
            for high, rest in _blocks(_within(numbers, size, stop), size):
                heads = self._cardinal(high, size * scale)
                if first and 1 in high:
                    heads.append(self._word("a", size * scale))
                ways.append(self._with_rest([_one_of(heads), self._word(name, 0)], rest, scale, joined=True))
        return ways

    def _with_rest(self, head: list[Element], rest: range, scale: int, joined: bool) -> Element:
        if tails := self._cardinal(rest, scale, first=False):
            tail = Sequence((Option(self._word("and", 0)), _one_of(tails))) if joined else _one_of(tails)
            head = [*head, Option(tail) if 0 in rest else tail]
        return Sequence(tuple(head))

    def _digits(self, numbers: range, size: int) -> Element:
        ways: list[Element] = []
        for high, rest in _blocks(numbers, size):
            names = [self._word(_name(n), n * size) for n in high]
            digit = _one_of([*names, self._word("oh", 0)] if 0 in high else names)
            ways.append(Sequence((digit, _with_extra_cost(self._digits(rest, size // 10)))) if size > 1 else digit)
        return _one_of(ways)

    def _word(self, text: str, value: int) -> Element:
        return Words(text, (self._readings(text),), value)


@cache
def _name(number: int) -> str:
    return say_number(str(number))[0]


def _with_extra_cost(element: Element) -> Element:
    match element:
        case Words():
            return replace(element, cost=_EXTRA_WORD_COST)
        case Sequence((first, *rest)):
            return Sequence((_with_extra_cost(first), *rest))
        case Choice(items):
            return Choice(tuple(map(_with_extra_cost, items)))
    return element


def _one_of(ways: list[Element]) -> Element:
    return ways[0] if len(ways) == 1 else Choice(tuple(ways))


def _within(numbers: range, start: int, stop: int) -> range:
    return range(max(numbers.start, start), min(numbers.stop, stop))


def _blocks(numbers: range, size: int) -> Iterator[tuple[range, range]]:
    """The numbers as at most three blocks of `high * size + low`."""
    start = numbers.start
    while start < numbers.stop:
        high, low = divmod(start, size)
        whole = 0 if low else (numbers.stop - start) // size
        lows = range(size) if whole else range(low, min(size, numbers.stop - high * size))
        yield range(high, high + max(whole, 1)), lows
        start += max(whole, 1) * len(lows)
