"""Saves as UTF-8, once, the user's text files that 3.0.0 read in another encoding than this version would."""

import re
import unicodedata
from contextlib import suppress
from pathlib import Path

from app.store.dictionaries import dictionary_files
from app.store.folders import dictionaries_folder, scripts_folder, settings_file, word_list_file
from app.store.locking import locked
from engine.dictionary.syntax.text import decode, read_bytes
from engine.errors import DemivoxError
from engine.storage import write_atomically

_DONE = ".text-format-2"
_CODE_PAGES = ("cp1252", "cp932", "cp1250", "cp1251", "mac_roman", "cp850", "euc_jp")  # the first wins a tie
_BYTE_ORDER_MARKS = (b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff", b"\0\0\xfe\xff")
_USUAL_LETTERS = "àáâãäåæçèéêëìíîïñòóôõöøùúûüýßœąćęłńśźżčďěňřšťůžőűăşţ"
_USUAL_SIGNS = "‘“„«¿¡”»…•€£¥¢§©®™°±²³µ·¼½¾×÷ºª"
_NOT_ASCII = re.compile("[^\0-\x7f]")


def upgrade_text_files() -> None:
    """The original stays beside each file. If one cannot be written, the next start tries again."""
    folder = settings_file().parent
    if (folder / _DONE).exists():
        return
    paths = [
        settings_file(),
        word_list_file(),
        *dictionary_files(dictionaries_folder()),
        *scripts_folder().glob("*.py"),
    ]
    with suppress(DemivoxError), locked(folder):
        for path in paths:
            _upgrade(path)
        write_atomically(folder / _DONE, b"")


def _upgrade(path: Path) -> None:
    try:
        content = read_bytes(path)
    except DemivoxError:  # its reader will report that
        return
    if content.startswith(_BYTE_ORDER_MARKS):
        return
    text = content.decode(_former_encoding(content), "replace")
    if re.search("[\0-\x08]", text):  # it was no text to 3.0.0 either
        return
    with suppress(DemivoxError):
        if decode(content, str(path))[0] == text:
            return
    write_atomically(path.with_name(f"{path.name}.original"), content)
    write_atomically(path, text.encode())


def _former_encoding(content: bytes) -> str:
    even_nuls, odd_nuls = content[0::2].count(0), content[1::2].count(0)
    if abs(even_nuls - odd_nuls) > len(content) // 20:
        return "utf-16-le" if odd_nuls > even_nuls else "utf-16-be"
    as_utf8 = content.decode("utf-8", "replace")
    if 2 * as_utf8.count("\ufffd") <= len(_NOT_ASCII.findall(as_utf8)):
        return "utf-8"
    return max(_CODE_PAGES, key=lambda codec: _plausibility(content.decode(codec, "replace")))


def _plausibility(text: str) -> float:
    """How much the characters outside ASCII look like writing. These scores are those of 3.0.0, and must not change."""
    text = f"  {text} "
    return sum(_score(*text[match.start() - 2 : match.start() + 2]) for match in _NOT_ASCII.finditer(text))


def _score(earlier: str, before: str, character: str, after: str) -> float:
    script = unicodedata.name(character, "").partition(" ")[0]
    is_beside_latin = any(side.isascii() and side.isalpha() for side in (before, after))
    is_out_of_place = is_beside_latin or (before.isascii() and after.isascii())
    if script in ("HIRAGANA", "KATAKANA", "KATAKANA-HIRAGANA"):
        return 3
    if script in ("CJK", "IDEOGRAPHIC", "FULLWIDTH"):
        return -1 if is_out_of_place else 1.5
    if script == "HALFWIDTH":
        return -1 if is_out_of_place else 1.1
    if (character.isupper() and before.islower()) or (script == "CYRILLIC" and is_out_of_place):
        return -1
    if script == "CYRILLIC":
        return 1.2 if "а" <= character <= "я" else 0.6
    if character.lower() in _USUAL_LETTERS:
        return 1 if earlier.isascii() or before.isascii() else 0
    if character in "’–—\xa0":
        return 1
    if character in _USUAL_SIGNS:
        return -1 if before.isalpha() and (after.isalpha() or character in "‘“„«¿¡") else 1
    return -3 if character == "\ufffd" else 0
