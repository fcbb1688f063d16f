"""Code in a field: its indentation, the places of a snippet, and the identifiers that can be said."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from engine.actions.kinds import Snippet
from engine.editing.change import Change
from engine.editing.field import FieldText, Span
from engine.editing.words import words_in
from engine.errors import DemivoxError
from engine.grammar.elements import Choice, WordList, Words
from engine.readings.pronouncer import Pronouncer

_LEVEL = "    "  # as snippets are written
_OPENS_A_BLOCK = ":", "{", "[", "(", " then", " do"
_IDENTIFIER = re.compile(r"\b[A-Za-z_]\w{1,40}\b", re.ASCII)
_MOST_IDENTIFIERS, _MOST_READINGS, _TAIL = 600, 3, 200


class Place(NamedTuple):
    """It is known by the text after it, which stays as it is while the places before it are filled in."""

    tail: str
    reaches_the_end: bool

    @classmethod
    def at(cls, index: int, field: FieldText) -> "Place":
        return cls(field.text[index : index + _TAIL], index + _TAIL >= len(field.text) and not field.is_cut_after)

    def ahead_in(self, field: FieldText) -> int | None:
        if self.reaches_the_end:
            index = len(field.text) - len(self.tail) if field.text.endswith(self.tail) else -1
        else:
            index = field.text.find(self.tail, field.selection.end)
        return index if index > field.selection.end else None


def line_at_caret(field: FieldText) -> Span:
    return Span(field.before.rfind("\n") + 1, field.selection.end + len(field.after.partition("\n")[0]))


def indentation(field: FieldText) -> str:
    """Of the caret's line."""
    line = field.text[slice(*line_at_caret(field))]
    return line[: len(line) - len(line.lstrip(" \t"))]


def level(field: FieldText) -> str:
    """One level of indentation, as this text has it."""
    indents = re.findall(r"^([ \t]*)\S", field.text, re.MULTILINE)
    steps = Counter(
        later[len(earlier) :] for earlier, later in zip(indents, indents[1:], strict=False) if len(later) > len(earlier)
    )
    return next((step for step, _ in steps.most_common() if step in ("\t", "  ", _LEVEL)), _LEVEL)


def next_indentation(field: FieldText) -> str:
    line = field.text[slice(*line_at_caret(field))].rstrip()
    return indentation(field) + (level(field) if line.endswith(_OPENS_A_BLOCK) else "")


def reindented(field: FieldText, step: int) -> Change:
    start, own = line_at_caret(field).start, indentation(field)
    end = start + len(own)
    if step > 0:
        return Change(Span(end, end), level(field))
    if not own:
        raise DemivoxError("this line is not indented")
    return Change(Span(max(end - (1 if own.endswith("\t") else len(level(field))), start), end), "")


def lines_for(snippet: Snippet, field: FieldText) -> list[str]:
    """Indented from the caret's line on, in this text's own way."""
    first, *others = snippet.text.split("\n")
    base, one = indentation(field), level(field)
    return [
        first,
        *(
            base + re.sub(f"^(?:{_LEVEL})+", lambda found: one * (len(found[0]) // len(_LEVEL)), each)
            for each in others
        ),
    ]


def places_in(field: FieldText, snippet: Snippet) -> list[int]:
    """Once it has been typed. They are counted from the ends of lines, since an editor may change the indentation."""
    indexes = []
    for place in snippet.places:
        rest, *later = snippet.text[place:].split("\n")
        lines = field.before.split("\n")
        indexes.append(max(len("\n".join(lines[: len(lines) - len(later)])) - len(rest), 0))
    return indexes


def identifiers_of(field: FieldText) -> list[str]:
    """The nearest to the caret first."""
    found = sorted(_IDENTIFIER.finditer(field.text), key=lambda each: Span(*each.span()).distance_to(field.selection))
    nearest: dict[tuple[str, ...], str] = {}
    for each in found:
        nearest.setdefault(tuple(word.said for word in words_in(each[0])), each[0])
    return [identifier for words, identifier in nearest.items() if words][:_MOST_IDENTIFIERS]


def identifier_list(identifiers: Sequence[str], pronouncer: Pronouncer) -> WordList:
    values = []
    for identifier in identifiers:
        with suppress(DemivoxError):
            phrase = pronouncer.phrase(" ".join(word.said for word in words_in(identifier)))
            values.append(Words(phrase.text, tuple(word[:_MOST_READINGS] for word in phrase.words), identifier))
    return WordList("identifier", Choice(tuple(values)), is_live=True)
