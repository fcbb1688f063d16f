"""The `@list` lines: what may be said in a slot, and the value of each."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from engine.actions.fields import SLOT_NAME, typeable
from engine.dictionary.syntax import limits
from engine.dictionary.syntax.lines import Cells, is_entry, is_list, split_entry
from engine.dictionary.syntax.located import LocatedError
from engine.errors import DemivoxError
from engine.grammar.elements import Choice, Element, WordList, Words
from engine.grammar.numbers import LARGEST, NumberGrammar
from engine.readings.pronouncer import Pronouncer

_HEAD = re.compile(rf"@list\s+\$?({SLOT_NAME})\s*(?:[=＝,\t]|$)", re.IGNORECASE)
_ITEM = re.compile(
    # Nothing is given back once it is matched, which keeps the time linear.
    r"""\s*+(?P<said>(?:[^,，、:\[\]]|(?<=[0-9]):(?=[0-9]{2}))*+)(?:\[(?P<reading>[^\[\]]*+)\]\s*+)?
    (?::\s*+(?:"(?P<quoted>(?:[^"]|"")*+)"\s*+|(?P<bare>[^,，、]*+)))?(?:[,，、]|\Z)""",
    re.VERBOSE,
)
_TOO_MANY = f"a list may have at most {limits.LIST_VALUES:,} values"
_SPAN = re.compile(r"(-?[0-9]+) ?(?:\.\.+|…) ?(-?[0-9]+)")


class Value(NamedTuple):
    """One item of a list as it is written: "lima [leema]: l". `said` may also be a range, such as "1..100"."""

    said: str
    reading: str = ""
    value: str | None = None  # none: the same as what is said

    @property
    def written(self) -> str:
        text = f"{self.said} [{self.reading}]" if self.reading else self.said
        if self.value is None:
            return text
        needs_quotes = re.search(r'[,，、"]|^\s|\s$|^$', self.value)
        escaped = self.value.replace('"', '""')
        return f'{text}: "{escaped}"' if needs_quotes else f"{text}: {self.value}"


def row_of(line: str) -> Cells | None:
    """The cells of a tidy line that is meant as a phrase or as a list."""
    if head := _HEAD.match(line):
        return Cells(f"@list {head[1]}", "", line[head.end() :].strip())
    return split_entry(line) if is_entry(line) or is_list(line) else None


def list_line(name: str, values: Iterable[Value]) -> str:
    return f"@list {name} = {', '.join(value.written for value in values)}"


def list_name(line: str) -> str:
    if not (head := _HEAD.match(line)):
        raise LocatedError('a list is written "@list name = left, right", with a name of one word', line, len("@list "))
    return head[1].lower()


def values_in(line: str) -> Iterator[tuple[int, Value]]:
    """Each with its offset."""
    head = _HEAD.match(line)
    offset = head.end() if head else len(line)
    end = len(line.rstrip())
    while offset < end:
        if not (item := _ITEM.match(line, offset)):
            raise LocatedError('a value is written "said", "said: value" or "said [reading]: value"', line, offset)
        value = item["bare"] and item["bare"].rstrip()
        if item["quoted"] is not None:
            value = item["quoted"].replace('""', '"')
        if item["said"] or item["reading"] or value is not None:
            yield item.start("said"), Value(" ".join(item["said"].split()), item["reading"] or "", value)
        offset = item.end()


class ListReader(Mapping[str, WordList]):
    """Lines with the same name add to one list. Its ranges are spelled out only once a pattern asks for it."""

    def __init__(self, pronouncer: Pronouncer) -> None:
        self._pronouncer = pronouncer
        self._items: dict[str, list[Words | range]] = {}
        self._built: dict[str, WordList] = {}
        self._spans: dict[str, list[range]] = {}
        self._values: dict[tuple[str, str], str] = {}

    def read(self, line: str) -> None:
        """The line's good values are kept, although its first bad one raises."""
        name, mistakes = list_name(line), []
        items = self._items.setdefault(name, [])
        if len(items) + line.count(",") > 2 * limits.LIST_VALUES:
            raise LocatedError(_TOO_MANY, line, 0)
        values = list(values_in(line))
        if len(items) + len(values) > limits.LIST_VALUES:
            raise LocatedError(_TOO_MANY, line, values[max(limits.LIST_VALUES - len(items), 0)][0])
        if not values:
            raise LocatedError(f'the list "{name}" is empty; write its values after "=", with commas', line, len(line))
        for offset, value in values:
            try:
                items += self._elements(name, value)
            except DemivoxError as error:
                mistakes.append(LocatedError(str(error), line, offset))
        if mistakes:
            raise mistakes[0]

    def add(self, name: str, values: Mapping[str, str]) -> None:
        """A list from a script. Nobody wrote its values, so those that cannot be said or typed are just left out."""
        items = self._items[name] = []
        for said, value in values.items():
            with suppress(DemivoxError):
                words = " ".join(re.findall(r"[^\W_]+(?:'[^\W_]+)?", said))
                items += self._elements(name, Value(words, "", typeable(value)))

    def __getitem__(self, name: str) -> WordList:
        if name not in self._built:
            numbers, items = NumberGrammar(self._pronouncer.readings), list[Element]()
            for item in self._items[name]:
                items += numbers.span(item) if isinstance(item, range) else [item]
            self._built[name] = WordList(name, Choice(tuple(items)), tuple(self._spans.get(name, ())))
        return self._built[name]

    def __contains__(self, name: object) -> bool:
        return name in self._items

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def _elements(self, name: str, listed: Value) -> list[Words | range]:
        if span := _SPAN.fullmatch(listed.said):
            return self._numbers(name, span, listed)
        if re.search("[{}()|<>]", listed.said):
            raise DemivoxError("what is said in a list is plain words; list each way to say it, with the same value")
        value = listed.said if listed.value is None else listed.value
        if (name, listed.said.casefold()) in self._values:
            if self._values[name, listed.said.casefold()] != value:
                raise DemivoxError(f'"{listed.said}" is in the list already, and its first value is the one used')
            return []
        words = self._pronouncer.phrase(listed.said, listed.reading).words
        self._values[name, listed.said.casefold()] = value
        return [Words(listed.said, words, value)]

    def _numbers(self, name: str, span: re.Match[str], listed: Value) -> list[Words | range]:
        if listed.reading or listed.value is not None:
            raise DemivoxError("a range of numbers has no reading and no other value")
        if max(map(len, span.groups())) > len(str(LARGEST)) or not 0 <= int(span[1]) <= int(span[2]):
            raise DemivoxError(f"a range goes upward, within 0..{LARGEST}")
        if len(self._spans.setdefault(name, [])) >= limits.RANGES:
            raise DemivoxError(f"a list may have at most {limits.RANGES} ranges")
        self._spans[name].append(range(int(span[1]), int(span[2]) + 1))
        return [self._spans[name][-1]]
