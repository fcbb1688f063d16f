"""Tells names from ordinary words. The engine gives a capital to whatever it hears first."""

import gzip
import re
from collections.abc import Collection
from functools import cache

from engine.storage import RESOURCES

WORDS_FILE = RESOURCES / "ordinary-words.txt.gz"
FIRST_WORD = re.compile(r"[“‘\"'(\[]*(\w[\w'’]*)")
_ALWAYS_CAPITAL = re.compile(r"I|I['’].*|.+[A-Z].*")
_BEGINS_A_NAME = re.compile("New|North|South|East|West|United|Great|Saint|Mount|Lake|Port|King|Queen|Doctor|Professor")


def is_ordinary(word: str) -> bool:
    return f"\n{_stem(word).lower()}\n" in _words()


def keeps_its_capital(text: str, around: str, names: Collection[str], *, replaces_a_name: bool = False) -> bool:
    """Whether the first word of `text` has one in the middle of a sentence too. `around` is the text of the field."""
    first = FIRST_WORD.match(text)
    if not first:
        return False
    word, following = first[1], re.match(r" ([A-Z][a-z]+|\d)", text[first.end() :])
    if word in names or _ALWAYS_CAPITAL.fullmatch(word) or not is_ordinary(word):
        return True
    if following and not following[1].isdigit() and _BEGINS_A_NAME.fullmatch(word):
        return True
    if f"\n{_stem(word)}\n" not in _words():
        return False
    is_named_nearby = re.search(rf"[a-z,] {re.escape(_stem(word))}\b", around)
    begins_a_name = following and (word == "May" if following[1].isdigit() else not is_ordinary(following[1]))
    return bool(replaces_a_name or is_named_nearby or begins_a_name)


def with_first_letter(text: str, *, is_capital: bool) -> str:
    first = FIRST_WORD.match(text)
    if not first or re.search("[A-Z]", first[1][1:]):  # iPhone, NASA
        return text
    letter = first[1][0].upper() if is_capital else first[1][0].lower()
    return text[: first.start(1)] + letter + text[first.start(1) + 1 :]


def _stem(word: str) -> str:
    return word.replace("’", "'").removesuffix("'s")


@cache
def _words() -> str:
    """One string takes a tenth of the memory of a set, and is searched once or twice a sentence."""
    return gzip.decompress(WORDS_FILE.read_bytes()).decode()
