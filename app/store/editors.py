"""The programs that do not show their text, and that the user has called editors: a name on each line."""

from app.store.folders import editors_file
from app.store.locking import locked
from app.store.reading import read_stored
from engine.dictionary.syntax.lines import visible
from engine.dictionary.syntax.text import read_text
from engine.storage import write_atomically

_HEADING = "# demivox editors, version 1: programs in which Enter and Tab only type, one on each line"


def is_editor(program: str) -> bool:
    return bool(program) and _name(program) in map(_name, _lines())


def set_editor(program: str, *, is_one: bool) -> None:
    with locked(editors_file().parent):
        lines = [line for line in _lines() or [_HEADING] if _name(line) != _name(program)]
        if is_one:
            lines.append(program)
        write_atomically(editors_file(), "".join(f"{line}\n" for line in lines).encode(errors="replace"))


def _lines() -> list[str]:
    return (read_stored(editors_file(), lambda: read_text(editors_file())) or "").splitlines()


def _name(line: str) -> str:
    return " ".join(visible(line).casefold().split())
