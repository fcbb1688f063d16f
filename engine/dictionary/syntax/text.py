"""The one place where users' text files are decoded."""

import codecs
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from engine.dictionary.syntax.limits import FILE_BYTES
from engine.errors import DemivoxError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",  # before UTF-16's, which it starts with
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_OFFICE_FILES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
CODE_PAGES = {  # the first wins a tie
    "cp1252": "Windows-1252",
    "cp932": "Shift-JIS",
    "cp1250": "Windows-1250",
    "cp1251": "Windows-1251",
    "mac_roman": "Mac Roman",
    "cp850": "DOS 850",
    "euc_jp": "EUC-JP",
}
_USUAL_LETTERS = "àáâãäåæçèéêëìíîïñòóôõöøùúûüýßœąćęłńśźżčďěňřšťůžőűăşţ"
_USUAL_SIGNS = "‘“„«¿¡”»…•€£¥¢§©®™°±²³µ·¼½¾×÷ºª"
_SAMPLE = 4000  # characters outside ASCII that are enough to judge by


@dataclass(frozen=True)
class Encoding:
    """How a file was saved, so that it can be saved that way again."""

    codec: str = "utf-8"
    mark: bytes = b""

    def encode(self, text: str) -> bytes:
        """The text in this encoding; in UTF-8 if this one lacks a character or would be read back wrongly."""
        try:
            content = self.mark + text.encode(self.codec, "surrogateescape")
            if self.codec not in CODE_PAGES or decode(content, "")[0] == text:
                return content
        except UnicodeEncodeError:
            pass
        return text.encode("utf-8", "replace")


def read_text(path: Path) -> str:
    """A text file in any usual encoding, with plain line ends."""
    return re.sub(r"\r\n?", "\n", decode(read_bytes(path), str(path))[0])


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(FILE_BYTES + 1)
    except OSError as error:
        raise DemivoxError(f"{path}: cannot be read: {error.strerror or error}") from error
    if len(content) > FILE_BYTES:
        raise DemivoxError(f"{path}: the file is larger than {FILE_BYTES // 1_000_000} MB")
    return content


def decode(content: bytes, source: str) -> tuple[str, Encoding]:
    """The text, and its encoding. Stray bytes in UTF-8 become lone surrogates, so that they can be saved again."""
    if content.startswith(_OFFICE_FILES):
        raise DemivoxError(f"{source}: this is a workbook or document, not plain text; save it as CSV or text (UTF-8)")
    mark = next((mark for mark in _MARKS if content.startswith(mark)), b"")
    codec = _MARKS[mark] if mark else _detect(content)
    text = content[len(mark) :].decode(codec, "surrogateescape" if codec == "utf-8" else "replace")
    if text.startswith("{\\rtf") or "\0" in text.rstrip("\0") or _is_binary(text):
        raise DemivoxError(f"{source}: this is not a plain text file; save it as text (UTF-8)")
    return text, Encoding(codec, mark)


def _is_binary(text: str) -> bool:
    return len(re.findall("[\0-\x08\x0e-\x19\ufffd]", text[:_SAMPLE])) > 2 + len(text[:_SAMPLE]) // 50


def _detect(content: bytes) -> str:
    even, odd = content[0::2].count(0), content[1::2].count(0)
    if abs(even - odd) > len(content) // 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    as_utf8 = content.decode("utf-8", "replace")
    broken = as_utf8.count("\ufffd")
    if 2 * broken <= len(re.findall("[^\0-\x7f]", as_utf8)):
        return "utf-8"
    return max(CODE_PAGES, key=lambda codec: _plausibility(content.decode(codec, "replace")))


def _plausibility(text: str) -> float:
    """How much the characters outside ASCII look like writing. General detectors need more text than a few words."""
    text = f"  {text} "
    places = (match.start() for match in re.finditer("[^\0-\x7f]", text))
    return sum(_fit(*text[place - 2 : place + 2]) for place, _ in zip(places, range(_SAMPLE), strict=False))


def _fit(earlier: str, before: str, character: str, after: str) -> float:
    script = unicodedata.name(character, "").partition(" ")[0]
    beside_latin = any(side.isascii() and side.isalpha() for side in (before, after))
    in_a_run = not (before.isascii() and after.isascii())
    if script in ("HIRAGANA", "KATAKANA", "KATAKANA-HIRAGANA"):
        return 3
    if script in ("CJK", "IDEOGRAPHIC", "FULLWIDTH", "HALFWIDTH"):
        return -1 if beside_latin or not in_a_run else 1.1 if script == "HALFWIDTH" else 1.5
    if character.isupper() and before.islower():
        return -1
    if script == "CYRILLIC":
        return -1 if beside_latin or not in_a_run else 1.2 if "а" <= character <= "я" else 0.6
    if character.lower() in _USUAL_LETTERS:
        return 0 if not (earlier.isascii() or before.isascii()) else 1
    if character in "’–—\xa0":
        return 1
    if character in _USUAL_SIGNS:
        misplaced = before.isalpha() and (after.isalpha() or character in "‘“„«¿¡")
        return -1 if misplaced else 1
    return -3 if character == "\ufffd" else 0
