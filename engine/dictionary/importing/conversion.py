"""A dictionary as it is being written from another tool's commands."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from engine.actions.keys import find_key
from engine.actions.snippets import as_output
from engine.dictionary.editing.document import Document
from engine.dictionary.syntax.lines import Cells, join_entry
from engine.dictionary.syntax.lists import Value, list_line
from engine.dictionary.syntax.parser import parse_dictionary
from engine.errors import DemivoxError
from engine.grammar.elements import fewest_syllables
from engine.readings.pronouncer import Pronouncer

_TOO_SHORT = "talk would set off a single syllable that is always active; give it another word"
_IN_BRACES = {"{": "leftbrace", "}": "rightbrace", "+": "plus", "|": "bar"}


class NeedsScriptError(DemivoxError):
    """A command that a dictionary cannot express. The text says what it needs."""


@dataclass(frozen=True)
class Imported:
    document: Document
    commands: int
    left_out: int  # commands that are kept as comments

    @property
    def summary(self) -> str:
        kept = f"; {self.left_out} more kept as comments, since they need a script or cannot be said"
        if not self.commands:
            return "nothing to convert" + (
                f"; its {self.left_out} need a script or cannot be said" if self.left_out else ""
            )
        return f"{self.commands} {'command' if self.commands == 1 else 'commands'}{kept if self.left_out else ''}"


class Conversion:
    def __init__(self, source: str) -> None:
        self.head = [f"# Imported from {source}"]
        self.lists: dict[str, Sequence[Value]] = {}
        self._body: list[tuple[str, Sequence[str]]] = []  # a line, with the lines that it was made from
        self._left_out = 0

    def remark(self, *lines: str) -> None:
        self._body += [(line if line.startswith("#") or not line else f"# {line}", ()) for line in lines]

    @contextmanager
    def command(self, original: Sequence[str]) -> Iterator[None]:
        """What cannot be converted inside it is kept as a comment."""
        self._original = original
        try:
            yield
        except DemivoxError as error:
            self._left_out += 1
            self.remark(*_left_out(original, str(error)))

    def add(self, phrase: str, output: str) -> None:
        self._body.append((join_entry(Cells(phrase, "", output)), self._original))

    def finish(self, pronouncer: Pronouncer) -> Imported:
        """A line that the parser refuses becomes a comment too, so that the dictionary starts with no errors."""
        head = [*self.head, ""]
        for name, values in self.lists.items():
            said = [value for value in values if _can_be_listed(value, pronouncer)]
            head += [f"# Not said, so not listed: {value.written}" for value in values if value not in said]
            if said:
                head.append(list_line(name, said))
        if self.lists:
            head.append("")
        tried = parse_dictionary("\n".join([*head, *(line for line, _ in self._body)]), "", None, pronouncer)
        causes = {problem.line - 1 - len(head): problem.message for problem in tried.problems}
        # Any talk is full of single syllables, so they need a mode or a window.
        too_short = [entry for entry in tried.entries if tried.always and fewest_syllables(entry.phrase.element) < 2]
        causes |= {entry.line - 1 - len(head): _TOO_SHORT for entry in too_short}
        body = [
            written
            for place, (line, original) in enumerate(self._body)
            for written in (_left_out(original, causes[place]) if place in causes else [line])
        ]
        document = Document.from_text("".join(f"{line}\n" for line in (*head, *body)))
        left_out = self._left_out + len([place for place in causes if place >= 0])
        return Imported(document, len(tried.entries) - len(too_short), left_out)


def typed(text: str) -> str:
    return as_output(text, line_break="{enter}", tab="{tab}")


def key_named(name: str) -> str:
    if not (key := find_key(name)):
        raise NeedsScriptError(f'there is no key "{name[:40]}"')
    return _IN_BRACES.get(key, key)


def chord(names: Sequence[str]) -> str:
    """Both tools take a capital letter to mean Shift too."""
    shift = ["shift"] if any(len(name) == 1 and name.isupper() for name in names) else []
    keys = [name if name.startswith("$") and name[1:] else key_named(name) for name in names]
    return "+".join(dict.fromkeys([*keys[:-1], *shift, keys[-1]]))


def _can_be_listed(value: Value, pronouncer: Pronouncer) -> bool:
    return not parse_dictionary(list_line("x", [value]), "", None, pronouncer).problems


def _left_out(original: Sequence[str], cause: str) -> list[str]:
    return [f"# Not imported ({cause}):", *(f"#   {line}" for line in original)]
