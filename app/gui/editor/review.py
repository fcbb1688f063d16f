"""The notes beside each row. Finding them is slow for a large dictionary, so a worker does it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from app.gui.voice.profiles import stored_profile
from app.gui.widgets.text import sentence
from app.store.dictionaries import Library
from engine.dictionary.editing.document import Document
from engine.dictionary.editing.review import remarks, unknown_targets
from engine.dictionary.entry import Entry
from engine.dictionary.syntax.parser import Dictionary, Problem


@dataclass(frozen=True)
class Review:
    """Keyed by a line's index in the document."""

    entries: Mapping[int, Entry] = field(default_factory=dict)
    errors: Mapping[int, str] = field(default_factory=dict)
    remarks: Mapping[int, str] = field(default_factory=dict)
    examples: Mapping[int, str] = field(default_factory=dict)
    unfilled: frozenset[int] = frozenset()  # new rows, which are not wrong yet


def review(document: Document, saved: Document, name: str, library: Library) -> tuple[Dictionary, Review]:
    dictionary = library.parse(document.text, name)
    entries = {entry.line - 1: entry for entry in dictionary.entries}
    lacking = (row.index for row in document.rows if not (row.phrase and row.output))
    unfilled = frozenset(index for index in lacking if document.lines[index] not in saved.lines)
    errors = [*unknown_targets(dictionary, library.names()), *dictionary.problems]
    errors = [each for each in errors if each.line - 1 not in unfilled]
    examples = {
        index: ", ".join(f"“{each.phrase.text}”" for each in entry.examples())
        for index, entry in entries.items()
        if entry.template
    }
    return dictionary, Review(entries, _by_line(errors), _by_line(remarks(dictionary)), examples, unfilled)


def find_doubts(dictionary: Dictionary, library: Library, profile: str) -> dict[str, str]:
    """By phrase: its rivals here and in the dictionaries that are always on, or that its sound was never taught."""
    from engine.dictionary.editing.likeness import confusable_entries, confusable_values

    others = [library.get(name) for name in library.names() if name.casefold() != dictionary.name.casefold()]
    active = [dictionary, *(other for other in others if other.always)]
    homes, rivals = {id(entry): home for home in active for entry in home.entries}, defaultdict(list)
    for pair in confusable_entries(entry for home in active for entry in home.entries):
        for entry, rival in (pair, pair[::-1]):
            if homes[id(entry.written)] is dictionary:
                where = "" if (home := homes[id(rival.written)]) is dictionary else f" in {home.name}"
                rivals[entry.written.phrase.text].append(f"“{rival.phrase.text}”{where}")
    doubts = {phrase: f"Sounds like {', '.join(names)}" for phrase, names in rivals.items()}
    lists = {line: f"@list {name}" for name, line in dictionary.list_lines.items()}
    doubts |= {lists[problem.line]: sentence(problem.message) for problem in confusable_values(dictionary)}
    sounds = [entry.phrase.text for entry in dictionary.entries if entry.phrase.taught_as]
    taught = stored_profile(profile).sounds if sounds and profile else {}
    return doubts | {sound: "Not taught yet: use Teach a sound" for sound in sounds if sound[1:-1] not in taught}


def _by_line(problems: Iterable[Problem]) -> dict[int, str]:
    return {
        each.line - 1: f"{each.message} (column {each.column})" if each.column else each.message for each in problems
    }
