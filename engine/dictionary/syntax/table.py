"""Reads a spreadsheet's rows as the lines of a dictionary."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from engine.dictionary.syntax.lines import LINE_ENDS, Cells, is_entry, join_entry, split_entry, tidy, visible
from engine.dictionary.syntax.lists import row_of
from engine.errors import DemivoxError

_DELIMITERS = "\t;,|"
_PHRASE_HEADINGS = ("phrase", "say", "spoken form", "spoken", "what to say", "voice command", "trigger", "command")
_READING_HEADINGS = ("reading", "pronunciation", "sounds like")
_OUTPUT_HEADINGS = ("output", "key", "keystroke", "shortcut", "written form", "what to type", "action", "text")
_DAMAGED = "there are NUL bytes here, so text may be lost; type the line again, and save the file as UTF-8"
_MOST_TITLE_LINES = 30
_MOST_LINES_IN_ROW = 500


class Line(NamedTuple):
    """What one line of a file stands for. A row of several lines stands on its first."""

    text: str  # tidy, and readable with no regard to the other lines
    rewritten: bool = False  # the file's own line would mean something else, if it were read alone
    note: str = ""  # what the row holds besides
    problem: str = ""


@dataclass(frozen=True)
class _Columns:
    delimiter: str
    headings: tuple[str, ...] = ()
    phrase: int = 0
    reading: int | None = None
    output: int = 1

    @property
    def needs_no_headings(self) -> bool:
        """Whether these are the columns that a line with tabs has when there are no headings."""
        used = [place for place in (self.phrase, self.reading, self.output) if place is not None]
        named = [place for place, heading in enumerate(self.headings) if heading]
        return self.delimiter == "\t" and (not named or named == used)


def read_lines(lines: Sequence[str], path: Path | None = None) -> list[Line]:
    """A `Line` for each line of a file, table or not. Commas separate cells only under headings, or in a .csv file."""
    is_csv = path is not None and path.suffix.lower() == ".csv"
    damaged = [index for index, line in enumerate(lines) if "\0" in line]
    lines = [visible(line).rstrip(LINE_ENDS) for line in lines]
    start, columns = _find_headings(lines) or (0, _Columns(_commonest_delimiter(lines) if is_csv else "\t"))
    read = [_above_headings(line, columns) for line in lines[:start]]
    for cells, written in _rows(lines[start:], columns.delimiter):
        if columns.headings and (again := _columns(cells, columns.delimiter)) and _same_headings(again, columns):
            columns, line = again, _passed_over(written[0])
            if _may_be_a_phrase(cells, columns):
                advice = f'if it is a phrase, write "{cells[0]} = {cells[1]}"; if not, give the headings capitals'
                line = line._replace(problem=f"this row is read as the table's headings; {advice}")
        else:
            line = _row(cells, written, columns)
        read += [line, *[Line("", rewritten=True)] * (len(written) - 1)]
    for index in damaged:  # also a comment: the NUL bytes may stand where other lines were
        read[index] = read[index]._replace(problem=_DAMAGED)
    return read


def split_pasted(text: str) -> list[Cells]:
    """Rows from the clipboard: a spreadsheet's cells, or lines of a dictionary."""
    lines = read_lines(re.split(r"\r\n|[\r\n\x85\u2028]", text))
    for number, line in enumerate(lines, 1):
        if line.problem:
            raise DemivoxError(f"line {number} of the pasted table: {line.problem}")
    return [cells for line in lines if (cells := row_of(line.text))]


def _find_headings(lines: Sequence[str]) -> tuple[int, _Columns] | None:
    below_phrases = False
    for index, line in enumerate(lines[:_MOST_TITLE_LINES]):
        # A line with "=" or a tab has its cells already, whatever other signs it holds.
        delimiters = "\t" if "\t" in line or "=" in line else _DELIMITERS
        for delimiter in (each for each in delimiters if each in line):
            columns = _columns(_cells(line, delimiter)[0], delimiter)
            # Further down, "say<tab>text" is more likely a phrase than headings.
            if columns and (not below_phrases or "phrase" in columns.headings):
                return index, columns
        below_phrases = below_phrases or _is_whole_entry(tidy(line))
    return None


def _columns(cells: Sequence[str], delimiter: str) -> _Columns | None:
    """The columns that these cells name, if they are headings."""
    headings = tuple(" ".join(cell.lower().replace("_", " ").split()).rstrip(":") for cell in cells)

    def find(names: Sequence[str], taken: int | None = None) -> int | None:
        places = (place for name in names for place, heading in enumerate(headings) if heading in (name, f"{name}s"))
        return next((place for place in places if place != taken), None)

    if headings[0].startswith("@") or (delimiter == "|" and headings[0].count("(") > headings[0].count(")")):
        return None  # the values of a list, or the choices of a pattern
    phrase = find(_PHRASE_HEADINGS)
    output = find((*_OUTPUT_HEADINGS, "command"), taken=phrase)
    if phrase is None or output is None or (headings[0].startswith("#") and headings[0] != "#"):
        return None
    return _Columns(delimiter, headings, phrase=phrase, reading=find(_READING_HEADINGS), output=output)


def _may_be_a_phrase(cells: Sequence[str], columns: _Columns) -> bool:
    """Whether these headings could as well be a phrase and its output, as `say<tab>text` could."""
    is_plain = columns.delimiter == "\t" and len(cells) == 2 and cells[0].islower() and cells[0] != "phrase"
    return is_plain and is_entry("\t".join(cells))


def _same_headings(one: _Columns, other: _Columns) -> bool:
    return set(one.headings) - {""} == set(other.headings) - {""}


def _commonest_delimiter(lines: Sequence[str]) -> str:
    def rows_split_by(delimiter: str) -> int:
        rows = (_cells(line, delimiter)[0] for line in lines[:200])
        return len([cells for cells in rows if len(cells) > 1 and not re.search("[={@#]", cells[0])])

    return max(_DELIMITERS, key=rows_split_by)


def _rows(lines: Sequence[str], delimiter: str) -> Iterator[tuple[list[str], Sequence[str]]]:
    """Each row's cells, and its lines. The csv module would let one stray quote swallow the rows after it."""
    index = 0
    while index < len(lines):
        may_go_on = lines[index].count('"') % 2 and not lines[index].lstrip().startswith("#")
        cells, used = _cells("\n".join(lines[index : index + (_MOST_LINES_IN_ROW if may_go_on else 1)]), delimiter)
        if used > 1 and len(cells) == 1:  # a lone cell is no row of a table, so its quote does not span lines
            cells, used = _cells(lines[index], delimiter)
        yield cells, lines[index : index + used]
        index += used


def _cells(text: str, delimiter: str) -> tuple[list[str], int]:
    """The cells of the row that the text starts with, and the number of its lines."""
    border = re.escape(delimiter)
    # A quote that ends its line, or that is closed only beyond a later row's tab, is a character to type.
    quoted = r'"(?!\n)(?P<quoted>(?:[^"\n]|"")*+(?:\n(?:[^"\t]|"")*+)?)"'
    cell = re.compile(rf"(?: *{quoted} *|(?P<bare>[^{border}\n]*))(?P<end>{border}|\n|\Z)")
    cells = []
    for found in cell.finditer(text):
        cells.append((found["bare"] if found["quoted"] is None else found["quoted"].replace('""', '"')).strip())
        if found["end"] != delimiter:
            break
    return cells, text.count("\n", 0, found.start("end")) + 1


def _above_headings(written: str, columns: _Columns) -> Line:
    cells, text = _cells(written, columns.delimiter)[0], tidy(written)
    if not any(cells) or cells[0].startswith(("@", "#", "＃")):
        return _without_cells(cells, written)
    if _is_whole_entry(text) and (columns.needs_no_headings or columns.delimiter not in text):
        return Line(text)
    return _passed_over(written)


def _is_whole_entry(text: str) -> bool:
    """Whether the line has a phrase and an output. Excel's "sep=;" and a title's "Author:<tab>Kim" have not."""
    return is_entry(text) and bool(split_entry(text).output) and not re.match("sep=.?$|[^=\t]*:\t", text)


def _passed_over(written: str) -> Line:
    text = tidy(written)
    return Line("", rewritten=is_entry(text), note=text)


def _without_cells(cells: Sequence[str], written: str) -> Line:
    """A blank row, a comment or a directive."""
    text = " ".join(", ".join(filter(None, cells)).split())
    return Line(text, rewritten=text != " ".join(tidy(written).split()))


def _row(cells: list[str], written: Sequence[str], columns: _Columns) -> Line:
    text = tidy(written[0])
    if len(written) == 1 and _stands_alone(cells, text, columns):
        return Line(text)
    if not any(cells) or _is_comment_or_directive(cells, columns):
        return _without_cells(cells, written[0])
    if not columns.headings and columns.delimiter == "\t" and len(cells) > 2 and cells[2]:
        columns = _Columns("\t", reading=1, output=2)
    used = (columns.phrase, columns.reading, columns.output)
    phrase, reading, output = (cells[place] if place is not None and place < len(cells) else "" for place in used)
    note = " ".join(" ".join(cell for place, cell in enumerate(cells) if place not in used).split())
    if not phrase and not output:
        return Line("", rewritten=True, note=f"{reading} {note}".strip())
    try:
        _check_shape(cells, "\n".join(written), columns)
        joined = join_entry(Cells(phrase, reading.strip("[]"), output))
    except DemivoxError as error:
        unfinished = " ".join(re.sub('[=＝#@＃"]', " ", phrase).split()) + " ="
        return Line(unfinished, rewritten=True, note=" ".join(written), problem=str(error))
    same = len(written) == 1 and is_entry(text) and split_entry(text) == split_entry(joined)
    return Line(joined, rewritten=not same, note=note)


def _stands_alone(cells: Sequence[str], text: str, columns: _Columns) -> bool:
    """Whether the line needs no headings: it is written "phrase = output", or its tabs leave no doubt."""
    if len(cells) == 1 or (columns.phrase == 0 and re.match('[^"=＝]+[=＝]', cells[0]) and text[0] != '"'):
        return True
    if not columns.needs_no_headings:
        return False
    typed_by_hand = len(cells) != len(columns.headings)  # a spreadsheet gives every row as many cells
    return typed_by_hand or bool(re.match(r"[^\t]*\t\s*=(?: +\S|\{)", text))


def _is_comment_or_directive(cells: Sequence[str], columns: _Columns) -> bool:
    """An output in the first column may start with # or @ too."""
    has_phrase = 0 < columns.phrase < len(cells) and cells[columns.phrase]
    return bool(re.match("[#＃] |@window " if has_phrase else "[#＃@]", cells[0]))


def _check_shape(cells: Sequence[str], written: str, columns: _Columns) -> None:
    if any(cells[max(len(columns.headings), columns.output + 1) :]):
        cure = "" if columns.delimiter == "\t" else f', or put a cell that holds "{columns.delimiter}" in quotes'
        if columns.headings:
            raise DemivoxError(f"the row has more cells than there are headings; give each column a heading{cure}")
        raise DemivoxError(f'the row has more than two cells; add a row of headings with "phrase" and "output"{cure}')
    unclosed = re.compile(r'"[^"]+')
    if columns.delimiter != "\t" and any(unclosed.fullmatch(cell) and f'""{cell[1:]}' not in written for cell in cells):
        raise DemivoxError('a quote is never closed; to type one, write the cell as "say ""hello"""')
