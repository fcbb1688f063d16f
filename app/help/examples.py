"""One plain sentence of a pattern, and what it does."""

from collections.abc import Mapping

from engine.actions.wording import in_words
from engine.dictionary.entry import Entry
from engine.grammar.elements import Choice, Element, Option, Repeat, Rule, Slot, WordList, Words, lists_in
from engine.readings.numbers import say_number
from engine.vocabulary import Match, Part

_SAMPLE_NUMBER = 3
_SAMPLE_NAMES = {
    "words": "start again",
    "text": "Monday",
    "text2": "Friday",
    "recent": "Monday",
    "control": "Save",
    "control2": "Archive",
    "label": "Done",
    "option": "Germany",
    "identifier": "total price",
    "window": "Firefox",
    "program": "Calculator",
    "menu": "Centre",
    "command": "Export as PDF",
    "shell_file": "read me",
    "git_branch": "main",
}


def example_of(entry: Entry, chosen: Mapping[str, Words] | None = None) -> tuple[str, str]:
    """What to say, and what it does. `chosen` has values for slots."""
    samples = {name: sample_of(listed) for name, listed in lists_in(entry.phrase.element).items()} | dict(chosen or {})
    match = Match.of(entry.phrase, _plainest(entry.phrase.element, samples))
    return " ".join(part.text for part in match.parts), in_words(entry.filled(match).actions)


def sample_of(listed: WordList) -> Words:
    """A list's first value is often a special case, as "this" is in "this, next, previous"."""
    if listed.is_live:
        text = _SAMPLE_NAMES.get(listed.name, "name")
        return Words(text, (), text)
    if named := listed.named:
        return named[1] if len(named) > 2 else named[0]
    number = _SAMPLE_NUMBER if _SAMPLE_NUMBER in listed.spans[0] else listed.spans[0][0]
    return Words(say_number(str(number))[0], (), number)


def _plainest(element: Element, samples: Mapping[str, Words]) -> list[Words | Part]:
    """With the first of each choice, and no optional words but slots."""
    match element:
        case Words():
            return [element]
        case Slot(listed):
            return [Part.in_slot(listed.name, [samples[listed.name]])]
        case Choice(items):
            ways = [_plainest(item, samples) for item in items]
            texts = [" ".join(piece.text for piece in way) for way in ways]
            is_plural = texts[1:2] == [f"{texts[0]}s"]  # for a count of three
            return ways[1] if is_plural else ways[0]
        case Option(item) if not lists_in(item):
            return []
        case Option(item) | Repeat(item) | Rule(item=item):
            return _plainest(item, samples)
    return [piece for item in element.items for piece in _plainest(item, samples)]
