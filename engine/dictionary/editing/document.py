"""A dictionary as the editor sees it. Every line that is not edited is saved exactly as it was read."""

from collections.abc import Collection, Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from engine.dictionary.syntax.directives import Directives, is_directive
from engine.dictionary.syntax.lines import LINE_ENDS, Cells, join_entry, split_lines, tidy
from engine.dictionary.syntax.lists import row_of
from engine.dictionary.syntax.table import read_lines
from engine.dictionary.syntax.text import Encoding, decode, read_bytes
from engine.errors import DemivoxError
from engine.storage import write_atomically


class Row(NamedTuple):
    """A line that is meant as a phrase or a list, right or wrong. The parser calls it line `index + 1`."""

    index: int  # type: ignore[assignment]
    phrase: str
    reading: str
    output: str


@dataclass(frozen=True)
class Document:
    """Never changed: each edit gives a new document, so to undo is to keep the old one."""

    lines: tuple[str, ...] = ()  # each with its own line end
    encoding: Encoding = field(default_factory=Encoding)

    @classmethod
    def load(cls, path: Path) -> "Document":
        """A table whose rows cannot be read one by one becomes plain lines, with its other cells as comments."""
        text, encoding = decode(read_bytes(path), str(path))
        written = split_lines(text)
        lines = read_lines(written, path)
        if not any(line.rewritten for line in lines):
            return cls(tuple(written), encoding)
        plain = []
        for line, original in zip(lines, written, strict=True):
            plain += [f"# {line.note}"] if line.note else []
            plain += [line.text] if line.text or not original.strip() else []
        end = _line_end(written[0]) or "\n"
        return cls(tuple(line + end for line in plain), encoding)

    @classmethod
    def from_text(cls, text: str) -> "Document":
        return cls(tuple(split_lines(text)))

    def save(self, path: Path) -> None:
        write_atomically(path, self.encoding.encode(self.text))

    @property
    def text(self) -> str:
        return "".join(self.lines)

    @cached_property
    def rows(self) -> tuple[Row, ...]:
        lines = enumerate(map(tidy, self.lines))
        return tuple(Row(index, *cells) for index, line in lines if (cells := row_of(line)))

    @property
    def directives(self) -> Directives:
        directives = Directives()
        for line in filter(is_directive, map(tidy, self.lines)):
            with suppress(DemivoxError):  # the parser reports it
                directives = directives.with_line(line)
        return directives

    def with_row(self, index: int, phrase: str, reading: str, output: str) -> "Document":
        """Raises DemivoxError for cells that no line can hold."""
        old, cells = self.lines[index], Cells(phrase, reading, output)
        if cells == row_of(tidy(old)):
            return self
        line = join_entry(cells) + _line_end(old)
        return replace(self, lines=(*self.lines[:index], line, *self.lines[index + 1 :]))

    def with_new_rows(self, rows: Iterable[tuple[str, str, str]], after: int | None = None) -> "Document":
        """Add rows after the line with this index, or at the end."""
        place = len(self.lines) if after is None else after + 1
        return self._with_lines([join_entry(Cells(*cells)) for cells in rows], place)

    def without_rows(self, indexes: Collection[int]) -> "Document":
        unwanted = set(indexes)
        return replace(self, lines=tuple(line for index, line in enumerate(self.lines) if index not in unwanted))

    def with_changes(self, old: "Document", new: "Document") -> "Document":
        """Less the lines that `new` has dropped from `old`, and with those that it has gained at the end."""
        in_old, in_new, here = ({line.rstrip(LINE_ENDS) for line in each.lines} for each in (old, new, self))
        dropped, gained = in_old - in_new, in_new - in_old - here
        kept = replace(self, lines=tuple(line for line in self.lines if line.rstrip(LINE_ENDS) not in dropped))
        added = [line.rstrip(LINE_ENDS) for line in new.lines if line.rstrip(LINE_ENDS) in gained]
        return kept._with_lines(added, len(kept.lines))

    def with_directives(self, directives: Directives) -> "Document":
        """Replace the @ lines. The new ones go where the first was, or else under the opening comment."""
        if directives == self.directives:
            return self
        lines = [tidy(line) for line in self.lines]
        old = [index for index, line in enumerate(lines) if is_directive(line)]
        under_comment = next((index for index, line in enumerate(lines) if not line.startswith("#")), len(lines))
        return self.without_rows(old)._with_lines(directives.lines(), old[0] if old else under_comment)

    def _with_lines(self, new: list[str], place: int) -> "Document":
        first = self.lines[0] if self.lines else ""
        end = _line_end(first) or "\n"
        before = list(self.lines[:place])
        if new and before and not _line_end(before[-1]):
            before[-1] += end
        return replace(self, lines=(*before, *(line + end for line in new), *self.lines[place:]))


def _line_end(line: str) -> str:
    return line[len(line.rstrip(LINE_ENDS)) :]
