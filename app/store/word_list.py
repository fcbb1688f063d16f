"""The user's own words for dictation: a text file with a name or a term on each line."""

import re
from functools import lru_cache

from app.store.folders import word_list_file
from app.store.locking import locked
from app.store.reading import read_stored
from engine.dictionary.syntax.lines import visible
from engine.dictionary.syntax.text import read_text
from engine.errors import DemivoxError
from engine.storage import write_atomically

_HEADING = "# demivox word list, version 1: a name or a term on each line\n"
_LONGEST = 60  # characters


def load_words() -> list[str]:
    return list(_words_in(load_word_text()))


@lru_cache(maxsize=1)
def _words_in(text: str) -> tuple[str, ...]:
    """Every dictated sentence needs them, and there may be thousands."""
    lines = (visible(line).strip() for line in text.splitlines())
    words = (word.strip() for line in lines if not line.startswith("#") for word in re.split("[,\t]", line))
    return tuple(dict.fromkeys(word for word in words if word and "\ufffd" not in word))


def load_word_text() -> str:
    path = word_list_file()
    return (read_stored(path, lambda: read_text(path)) or "").removeprefix(_HEADING)


def add_word(word: str) -> None:
    if "," in word or word.startswith("#") or len(word) > _LONGEST:
        raise DemivoxError("select one name or term to remember")
    if word not in load_words():
        save_word_text(f"{load_word_text().strip()}\n{word}")


def save_word_text(text: str) -> None:
    with locked(word_list_file().parent):
        write_atomically(word_list_file(), f"{_HEADING}{text.strip()}\n".encode(errors="replace"))
