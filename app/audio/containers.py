"""What a recording's first bytes say: which format it has, and whether its header was left unfinished."""

import io
import re
from typing import BinaryIO, Literal, NamedTuple

_MOST_CHUNKS = 1000
_CHUNK_NAME = re.compile(rb"[A-Za-z_][ -~]{3}")


class Format(NamedTuple):
    name: str
    demuxer: str  # what ffmpeg calls it


_SIGNATURES = {
    rb"....(ftyp|moov|mdat|wide)": Format("an MP4 (M4A, MOV or 3GP)", "mov"),
    rb"\x1a\x45\xdf\xa3": Format("a WebM or Matroska", "matroska"),
    rb"\x30\x26\xb2\x75": Format("a Windows Media", "asf"),
    rb"#!AMR": Format("an AMR", "amr"),
    rb"\xff[\xf0\xf1\xf8\xf9]": Format("an AAC", "aac"),
    rb"\x0b\x77": Format("an AC-3", "ac3"),
    rb"wvpk": Format("a WavPack", "wv"),
    rb"RIFF....AVI ": Format("an AVI", "avi"),
    # libsndfile reads these, but not with every codec, nor when they were cut off.
    rb"caff": Format("an unusual or damaged CAF", "caf"),
    rb"OggS": Format("an unusual or damaged Ogg", "ogg"),
    rb"fLaC": Format("an unusual or damaged FLAC", "flac"),
    rb"RIFF....WAVE": Format("an unusual or damaged WAV", "wav"),
}


def find_format(start: bytes) -> Format | None:
    """The format of a file that libsndfile could not read."""
    return next((found for signature, found in _SIGNATURES.items() if re.match(signature, start, re.DOTALL)), None)


def with_true_sizes(file: BinaryIO) -> io.RawIOBase | None:
    """A WAV or AIFF file as it would be had its recorder not been cut off. None if its header needs no mending."""
    length = file.seek(0, io.SEEK_END)
    file.seek(0)
    kind = file.read(4)
    if kind not in (b"RIFF", b"RIFX", b"FORM"):
        return None
    order: Literal["little", "big"] = "little" if kind == b"RIFF" else "big"
    place = 12
    for _ in range(_MOST_CHUNKS):
        file.seek(place)
        name, size = file.read(4), int.from_bytes(file.read(4), order)
        end = place + 8 + size
        if name in (b"data", b"SSND"):
            if any(_is_end_of_sound(file, after, length, order) for after in (end, end + size % 2)):
                break
            sizes = {4: length - 8, place + 4: length - place - 8}
            return _Patched(file, {at: min(size, 0xFFFFFFFF).to_bytes(4, order) for at, size in sizes.items()})
        if end >= length:
            break
        place = end + size % 2
    return None


def _is_end_of_sound(file: BinaryIO, place: int, length: int, order: Literal["little", "big"]) -> bool:
    """Whether the file ends here, or goes on with a tag or another chunk."""
    file.seek(place)
    head = file.read(8)
    if len(head) < 8 or re.match(rb"ID3[\x02-\x04]|LIST|APETAGEX", head) or (head[:3], length - place) == (b"TAG", 128):
        return True
    return bool(_CHUNK_NAME.match(head)) and place + 8 + int.from_bytes(head[4:], order) <= length


class _Patched(io.RawIOBase):
    """Reads a file with a few bytes replaced."""

    def __init__(self, file: BinaryIO, patches: dict[int, bytes]) -> None:
        self._file = file
        self._bytes = {at + index: byte for at, patch in patches.items() for index, byte in enumerate(patch)}
        file.seek(0)

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        return self._file.seek(offset, whence)

    def tell(self) -> int:
        return self._file.tell()

    def readinto(self, buffer: bytearray) -> int:  # type: ignore[override]
        start = self._file.tell()
        content = bytearray(self._file.read(len(buffer)))
        for at, byte in self._bytes.items():
            if start <= at < start + len(content):
                content[at - start] = byte
        buffer[: len(content)] = content
        return len(content)
