"""The shape of one line of a dictionary: `phrase [reading] = output`, or the same in tab-separated cells."""

import re
import unicodedata
from typing import NamedTuple

from engine.errors import DemivoxError

LINE_ENDS = "\r\n\x85\u2028"
_LINE = re.compile(r"[^\r\n\x85\u2028]*(?:\r{0,2}\n|[\r\x85\u2028])|[^\r\n\x85\u2028]+")
_SPACES = str.maketrans(
    dict.fromkeys("\xa0\u2002\u2003\u2007\u2009\u202f", " ") | dict.fromkeys("\ufeff\u200b\u2060\xad\x1a", "")
)
_SEPARATOR = re.compile(r"\t\s*+=(?= +\S|\{)|[=＝\t]")  # tabs that only line up the = are not cell borders
_READING = re.compile(r"([^\[\]]*)\[([^\[\]]*)\]")
_HEADINGS = {"phrase", "say", "command", "reading", "output", "keys", ""}


class Cells(NamedTuple):
    phrase: str
    reading: str
    output: str


def split_lines(text: str) -> list[str]:
    """The lines, each with its own line end."""
    return _LINE.findall(text)


def visible(line: str) -> str:
    """The line without the invisible differences that editors and web pages bring. Damage shows as U+FFFD."""
    return unicodedata.normalize("NFC", re.sub("[\ud800-\udfff]|\0+", "\ufffd", line).translate(_SPACES))


def tidy(line: str) -> str:
    line = visible(line).strip()
    return _unquoted(line) if "\t" not in line else line  # a spreadsheet quotes a lone cell that has a comma


def is_entry(line: str) -> bool:
    """Whether a tidy line is meant as a phrase, and not blank, a comment, a directive or a spreadsheet's headings."""
    cells = {cell.strip(' "').lower() for cell in line.split("\t")}
    is_heading = "\t" in line and cells <= _HEADINGS and bool(cells & {"output", "keys"})
    return bool(line) and not re.match('"?[#@＃]', line) and not is_heading


def is_list(line: str) -> bool:
    return bool(re.match(r"@list\b", line, re.IGNORECASE))


def split_entry(line: str) -> Cells:
    """The cells of a tidy line. What cannot be told apart is left in the phrase, for the parser to report."""
    separator = _SEPARATOR.search(line)
    if not separator:
        left, output = line, ""
    else:
        left, output = line[: separator.start()], line[separator.end() :]
        if separator[0] == "\t":
            left = _unquoted(left.strip())
            first, tab, second = output.partition("\t")
            if tab and "[" not in left:
                return Cells(" ".join(left.split()), _unquoted(first.strip()).strip("[]"), _unquoted(second.strip()))
            output = _unquoted(output.strip())
    left = " ".join(left.replace("［", "[").replace("］", "]").split())
    with_reading = _READING.fullmatch(left)
    phrase, reading = with_reading.groups() if with_reading else (left, "")
    return Cells(phrase.strip(), reading.strip(), output.strip())


def join_entry(cells: Cells) -> str:
    """The line for these cells. Raises DemivoxError if it would be read back as something else."""
    phrase, reading = (" ".join(cell.split()) for cell in cells[:2])
    if is_list(phrase) and reading:
        raise DemivoxError('a list has no reading of its own; give one to a value, as in "lima [leema]: l"')
    if re.search(r"[=＝]|^(?!@list\b)\"?[#@＃]", phrase) or re.search(r"[=＝\[\]]", reading):
        raise DemivoxError("a phrase cannot hold = or start with # or @, and a reading cannot hold = or brackets")
    output = re.sub(r"\r\n|[\r\n\x85\u2028]", "{line break}", cells.output).replace("\t", "{tab character}").strip()
    return f"{phrase}{f' [{reading}]' if reading else ''} = {output}".strip()


def _unquoted(cell: str) -> str:
    quoted = re.fullmatch(r'"((?:[^"]|"")*+)"', cell)
    return quoted[1].replace('""', '"').strip() if quoted else cell
