"""The lines, and the values of a list, that could be taken for one another."""

import re
from collections.abc import Iterable, Iterator

from engine.actions.kinds import Nothing
from engine.confusion import confusable_pairs
from engine.dictionary.entry import Entry, spelled_out
from engine.dictionary.syntax.parser import Dictionary, Problem
from engine.grammar.elements import lists_in
from engine.vocabulary import Phrase


def confusable_entries(entries: Iterable[Entry]) -> list[tuple[Entry, Entry]]:
    """At most one pair for any two lines. A pattern is compared by its first sentences; of equal phrases, the first."""
    by_key: dict[str, Entry] = {}
    for entry in spelled_out(each for each in entries if each.phrase.words):
        by_key.setdefault(entry.key, entry)
    by_text = {entry.phrase.text: entry for entry in by_key.values()}
    pairs: dict[tuple[int, int], tuple[Entry, Entry]] = {}
    for texts in confusable_pairs([entry.phrase for entry in by_text.values()]) if len(by_text) > 1 else ():
        first, second = (by_text[text] for text in texts)
        harmless = any(isinstance(each.actions[0], Nothing) for each in (first, second))
        if first.written is not second.written and first.actions != second.actions and not harmless:
            pairs.setdefault((id(first.written), id(second.written)), (first, second))
    return list(pairs.values())


def confusable_values(dictionary: Dictionary) -> Iterator[Problem]:
    """In the lists whose values make a difference. Nobody can reword "thirteen" or "B", so those are left out."""
    used = {
        name: listed
        for entry in dictionary.entries
        for name, listed in lists_in(entry.phrase.element).items()
        if f"${name}" in entry.output.lower() and name in dictionary.list_lines
    }
    for name, listed in used.items():
        values = {each.text: each.value for each in listed.named}
        worded = [Phrase(each.text, each.words) for each in listed.named if not re.fullmatch("[a-zA-Z]", each.text)]
        for first, second in confusable_pairs(worded):
            if values[first] != values[second]:
                message = f'in the list "{name}", "{first}" sounds like "{second}"'
                yield Problem(dictionary.source, dictionary.list_lines[name], message)
