"""The one place where users' text files are decoded."""

import locale
import logging
import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from bs4.dammit import UnicodeDammit

from engine.dictionary.syntax.limits import FILE_BYTES
from engine.errors import DemivoxError

CODE_PAGES = {
    "cp1252": "Windows-1252",
    "cp932": "Shift-JIS",
    "cp1250": "Windows-1250",
    "cp1251": "Windows-1251",
    "mac_roman": "Mac Roman",
}
_LANGUAGES = {"cp932": "ja", "cp1250": "bs cs hr hu pl ro sk sl sq", "cp1251": "be bg mk ru sr uk"}
_OFFICE_FILES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_CHARACTERS_CHECKED = 4000

logging.getLogger("bs4.dammit").disabled = True  # it calls an empty file undecodable


@dataclass(frozen=True)
class Encoding:
    """How a file was saved, so that it can be saved that way again."""

    codec: str = "utf-8"
    has_byte_order_mark: bool = False

    def encode(self, text: str) -> bytes:
        """The text in this encoding; in UTF-8 if this one lacks a character or would be read back wrongly."""
        with suppress(UnicodeEncodeError):
            content = (f"\ufeff{text}" if self.has_byte_order_mark else text).encode(self.codec)
            if self.codec not in CODE_PAGES or decode(content, "")[0] == text:
                return content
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
    """By its byte order mark, or else in the first encoding that fits. Mac Roman fits any bytes.

    Statistical detectors need more than the one accented word that a dictionary may have.
    """
    decoded = UnicodeDammit(content, user_encodings=["utf-8", _own_code_page(), "cp1252", "cp932", "mac_roman"])
    text, codec = decoded.unicode_markup or "", decoded.original_encoding or "utf-8"
    if content.startswith(_OFFICE_FILES):
        raise DemivoxError(f"{source}: this is a workbook or document, not plain text; save it as CSV or text (UTF-8)")
    if text.startswith("{\\rtf") or _is_binary(text[:_CHARACTERS_CHECKED]):
        raise DemivoxError(f"{source}: this is not a plain text file; save it as text (UTF-8)")
    if text and not text.strip("\0"):
        raise DemivoxError(f"{source}: the file holds only NUL bytes, as after a power cut")
    return text, Encoding(codec, has_byte_order_mark=codec == decoded.detector.sniffed_encoding)


def _own_code_page() -> str:
    """The one in which Windows saves text for this user. Other systems have none, so there their language decides."""
    if locale.getencoding() in CODE_PAGES:
        return locale.getencoding()
    language = locale.setlocale(locale.LC_CTYPE).partition("_")[0]
    return next((page for page, languages in _LANGUAGES.items() if language in languages.split()), "cp1252")


def _is_binary(text: str) -> bool:
    """More than 2 % are control characters. NUL does not count: a crash can leave runs of it in a text file."""
    return len(re.findall("[\x01-\x08\x0e-\x19]", text)) > 2 + len(text) // 50
