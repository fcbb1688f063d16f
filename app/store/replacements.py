"""What dictation always writes another way: lines such as `Lester = Leicester`."""

import re
from functools import lru_cache

from app.store.folders import replacements_file
from app.store.locking import locked
from app.store.reading import read_stored
from engine.dictionary.syntax.lines import visible
from engine.dictionary.syntax.text import read_text
from engine.storage import write_atomically

_HEADING = "# demivox replacements, version 1: what is heard = what is written\n"
_SEPARATORS = "=>|->|→|=", "\t+", ";", ","  # the first that a line has counts


def load_replacements() -> dict[str, str]:
    """By what is heard, in lower case."""
    return _read(_file_text())[0]


def replacement_problems(unsaved: str | None = None) -> list[str]:
    """Of the file, or of a text that is to be saved. Those lines are left out."""
    text = _file_text() if unsaved is None else _HEADING + unsaved
    return [f"{replacements_file()}:{line}: {cause}" for line, cause in _read(text)[1]]


def load_replacement_text() -> str:
    return _file_text().removeprefix(_HEADING)


def add_replacement(heard: str, written: str) -> None:
    others = [line for line in load_replacement_text().splitlines() if heard.casefold() not in _read(line)[0]]
    save_replacement_text("\n".join([*others, f"{heard} = {written}"]))


def save_replacement_text(text: str) -> None:
    with locked(replacements_file().parent):
        write_atomically(replacements_file(), f"{_HEADING}{text.strip()}\n".encode(errors="replace"))


def _file_text() -> str:
    path = replacements_file()
    return read_stored(path, lambda: read_text(path)) or ""


@lru_cache(maxsize=1)
def _read(text: str) -> tuple[dict[str, str], list[tuple[int, str]]]:
    table: dict[str, str] = {}
    problems = []
    for number, line in enumerate(text.splitlines(), 1):
        separator = next((each for each in _SEPARATORS if re.search(each, line)), "=")
        cells = [" ".join(visible(cell).split()).strip('"') for cell in re.split(separator, line, maxsplit=1)]
        if not any(cell.strip(",;") for cell in cells) or cells[0].startswith("#"):
            continue
        if re.search(r"[\x00-\x1f\ufffd]", "".join(cells)):
            problems.append((number, "this line holds a damaged character"))
        elif len(cells) < 2 or not all(cells):
            problems.append((number, "write what is heard, = and what is to be written, as in: Lester = Leicester"))
        elif table.setdefault(cells[0].casefold(), cells[1]) != cells[1]:
            problems.append((number, f"“{cells[0]}” is on an earlier line already, which is the one used"))
    return table, problems
