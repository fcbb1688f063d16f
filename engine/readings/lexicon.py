"""The pronunciation lexicon: sorted words in small compressed blocks, unpacked only when asked for."""

import re
import zlib
from bisect import bisect_right
from collections.abc import Container, Iterator, Mapping, Sequence
from pathlib import Path

import numpy as np

from engine.readings.phones import PHONES, Reading
from engine.storage import RESOURCES, load_arrays, save_arrays

LEXICON = RESOURCES / "lexicon.npz"
_VERSION = 1
_WORDS_IN_BLOCK = 128
_ENDINGS = "s", "ed", "d", "ing", "ly", "er", "ness", "ion", "ally"
_CODE = {phone: chr(ord("0") + index) for index, phone in enumerate(PHONES)}  # one character a phone
_PHONE = {code: phone for phone, code in _CODE.items()}


class Lexicon:
    """Every reading of each known word. Words are in lower case."""

    def __init__(self, first_words: Sequence[str], offsets: Sequence[int], blocks: bytes) -> None:
        self._first_words = first_words
        self._offsets = offsets
        self._blocks = blocks

    @classmethod
    def load(cls, path: Path = LEXICON) -> "Lexicon":
        arrays = load_arrays(path, _VERSION)
        first_words = arrays["first_words"].tobytes().decode().split("\n")
        return cls(first_words, arrays["offsets"].tolist(), arrays["blocks"].tobytes())

    def get(self, word: str) -> tuple[Reading, ...]:
        """The word's readings, the commonest first; none if the word is unknown."""
        block = self._block(max(bisect_right(self._first_words, word) - 1, 0))
        _, found, rest = block.partition(f"\n{word}\t")
        return _decode(rest.partition("\n")[0]) if found else ()

    def __contains__(self, word: object) -> bool:
        return isinstance(word, str) and bool(self.get(word))

    def words_said(self, reading: Reading) -> list[str]:
        """It looks through the whole lexicon."""
        code = _encode(reading)
        line = re.compile(rf"\n([^\t]+)\t(?:[^\n]* )?{re.escape(code)}(?![^ \n])")
        blocks = map(self._block, range(len(self._first_words)))
        return [word for block in blocks if code in block for word in line.findall(block)]

    def items(self) -> Iterator[tuple[str, tuple[Reading, ...]]]:
        for index in range(len(self._first_words)):
            for line in self._block(index).split("\n")[1:]:
                word, _, codes = line.partition("\t")
                yield word, _decode(codes)

    def _block(self, index: int) -> str:
        return zlib.decompress(self._blocks[self._offsets[index] : self._offsets[index + 1]]).decode()


def family_size(word: str, lexicon: Container[str]) -> int:
    """Most of the lexicon is rare surnames. A word that takes endings is an everyday one."""
    return sum(stem + ending in lexicon for stem in {word, word.removesuffix("e")} for ending in _ENDINGS)


def save_lexicon(path: Path, readings: Mapping[str, Sequence[Reading]]) -> None:
    """Store words and their readings for `Lexicon.load`."""
    words = sorted(readings)
    lines = [f"\n{word}\t" + " ".join(_encode(reading) for reading in readings[word]) for word in words]
    blocks = [
        zlib.compress("".join(lines[start : start + _WORDS_IN_BLOCK]).encode(), 9)
        for start in range(0, len(words), _WORDS_IN_BLOCK)
    ]
    arrays = {
        "first_words": np.frombuffer("\n".join(words[::_WORDS_IN_BLOCK]).encode(), np.uint8),
        "offsets": np.cumsum([0, *map(len, blocks)]),
        "blocks": np.frombuffer(b"".join(blocks), np.uint8),
    }
    save_arrays(path, _VERSION, arrays)


def _encode(reading: Reading) -> str:
    return "".join(_CODE[phone] for phone in reading)


def _decode(codes: str) -> tuple[Reading, ...]:
    return tuple(tuple(_PHONE[code] for code in reading) for reading in codes.split(" "))
