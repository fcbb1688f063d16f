"""The table that `enroll` reads: a recording and its words on each line."""

import csv
import io
import os
from dataclasses import dataclass
from pathlib import Path

from engine.dictionary.syntax.text import read_text
from engine.errors import DemivoxError

_COLUMNS = ("audio", "text")
_DELIMITERS = "\t;,|"


@dataclass(frozen=True)
class Listed:
    line: int
    audio: Path | None
    text: str


def read_take_list(path: Path) -> list[Listed]:
    """As spreadsheets save it too: with commas or semicolons, quotes, other columns, empty rows or a title."""
    lines = read_text(path).split("\n")
    for at, line in enumerate(lines):
        for delimiter in _DELIMITERS:
            header = [cell.lower() for cell in _cells(line, delimiter)]
            if set(_COLUMNS) <= set(header):
                rows = ((number, _cells(row, delimiter)) for number, row in enumerate(lines[at + 1 :], at + 2))
                return [
                    _listed(path, number, dict(zip(header, cells, strict=False)))
                    for number, cells in rows
                    if any(cells) and [cell.lower() for cell in cells] != header and not _is_comment(cells)
                ]
    raise DemivoxError(f'{path}: the first line must name the columns "audio" and "text", with a tab between them')


def _cells(line: str, delimiter: str) -> list[str]:
    """Line by line, so that one stray quote cannot swallow the rows after it."""
    try:
        cells = next(csv.reader(io.StringIO(line), delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:
        cells = line.split(delimiter)
    return [cell.replace("\ufeff", "").replace("\u200b", "").strip(" \t\xa0\x1a") for cell in cells]


def _is_comment(cells: list[str]) -> bool:
    return cells[0].startswith("#") and not any(cells[1:])


def _listed(path: Path, line: int, row: dict[str, str]) -> Listed:
    name, text = row.get("audio", ""), " ".join(row.get("text", "").split())
    if not name or "\0" in name:
        return Listed(line, None, text)
    spellings = [path.parent / each for each in (name, name.replace("\\", "/"), name.replace("\xa0", " "))]
    return Listed(line, next(filter(os.path.exists, spellings), spellings[0]), text)
