import csv
import io
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.dictionary.editing.document import Document
from engine.dictionary.syntax.parser import load_dictionary, parse_dictionary
from engine.errors import DemivoxError
from engine.readings.pronouncer import Pronouncer

FILES = Path(__file__).parents[2] / "files"
PRONOUNCER = Pronouncer()
SHEETS = {
    "comma.csv": {"save file": "{ctrl+s}", "sample text": "Hello, you", "new tab": "x=1"},
    "semicolon.csv": {"save file": "{ctrl+s}", "sample text": "a=b"},
    "title.tsv": {"save file": "{ctrl+s}"},
    "notes.tsv": {"sample text": "hello"},
    "multiline.tsv": {"sample text": "Best wishes,{line break}Sam", "save file": "{ctrl+s}"},
}


def parse(text, name="test.txt"):
    return parse_dictionary(text, "test", Path(name), PRONOUNCER)


def outputs(dictionary):
    assert dictionary.problems == ()
    return {entry.phrase.text: entry.output for entry in dictionary.entries}


@pytest.mark.parametrize("name", SHEETS)
def test_a_sheet_is_read_alike_as_a_file_and_in_the_editor(name):
    assert outputs(load_dictionary(FILES / name, PRONOUNCER)) == SHEETS[name]
    edited = Document.load(FILES / name).with_new_rows([("last one", "", "a, b; c")])
    assert outputs(parse(edited.text)) == SHEETS[name] | {"last one": "a, b; c"}


def test_the_editor_keeps_notes_and_titles_as_comments():
    assert Document.load(FILES / "notes.tsv").text.endswith("# my greeting\r\nsample text = hello\r\n")
    assert Document.load(FILES / "title.tsv").text.startswith("# My commands\r\n")


def test_the_editor_leaves_a_table_of_the_usual_columns_as_it_is(tmp_path):
    text = 'phrase\treading\toutput\n"@window a, b"\t\t\nsql\tsequel\tSQL\nnew tab\t\t"a, b"\nold = x\n'
    (tmp_path / "d.txt").write_text(text)
    assert Document.load(tmp_path / "d.txt").text == text


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Notes;Output;Phrase\nmine;x=1;new tab\n;#;hash sign", {"new tab": "x=1", "hash sign": "#"}),
        ("output,phrase\n@,at sign\n# a remark, of mine", {"at sign": "@"}),
        ("sep=;\nExported:;today\nSay;Keys\nnew tab;a\nSay;Keys\n;\n", {"new tab": "a"}),
        ("phrase,output\nnew tab,a\nsign off = Best, Sam", {"new tab": "a", "sign off": "Best, Sam"}),
        ("phrase\toutput\t\nnew tab\ta\ta note", {"new tab": "a"}),
        ("phrase\t\toutput\nnew tab\t\ta\na far longer one\tb", {"new tab": "a", "a far longer one": "b"}),
        (
            'sign off\t"Best,\n\n# Sam = ""me"""\nnew tab\ta',
            {"sign off": 'Best,{line break}{line break}# Sam = "me"', "new tab": "a"},
        ),
        ('open quote\t"\nclose quote\t"', {"open quote": '"', "close quote": '"'}),
        ('open it\t"a\nclose it\tb"', {"open it": '"a', "close it": 'b"'}),
        ('open it = "a\nclose it = b"', {"open it": '"a', "close it": 'b"'}),
        ("new tab\ta\nsay\ttext", {"new tab": "a", "say": "text"}),
        ("new tab\ta\nphrase\toutput\nold tab\tb", {"new tab": "a", "old tab": "b"}),
        ("hello, you = a, b", {"hello, you": "a, b"}),
    ],
)
def test_other_shapes(text, expected):
    assert outputs(parse(text)) == expected


def test_a_csv_file_needs_no_headings():
    dictionary = parse('@window a, b\nnew tab;x=1, y\n"@chain";\nold tab;b', "d.CSV")
    assert outputs(dictionary) == {"new tab": "x=1, y", "old tab": "b"}
    assert (dictionary.windows, dictionary.chain) == (("a", "b"), True)


@pytest.mark.parametrize(
    ("row", "cause"),
    [("sign off,Best, x=1", "more cells than"), ('sign off,"Best', "never closed"), ("sign off,", "nothing to type")],
)
def test_a_doubtful_row_types_nothing_and_is_named_by_its_line(tmp_path, row, cause):
    (tmp_path / "d.csv").write_text(f'phrase,output\nnew tab,"a\nb"\n{row}\nold tab,"c, d"\n')
    dictionary = load_dictionary(tmp_path / "d.csv", PRONOUNCER)
    assert [(problem.line, cause in problem.message) for problem in dictionary.problems] == [(4, True)]
    imported = parse(Document.load(tmp_path / "d.csv").text)
    assert [entry.output for entry in imported.entries] == ["a{line break}b", "c, d"] and len(imported.problems) == 1


def test_a_workbook_is_named_as_one(tmp_path):
    (tmp_path / "d.xlsx").write_bytes(b"PK\x03\x04" + bytes(50))
    with pytest.raises(DemivoxError, match="save it as CSV"):
        load_dictionary(tmp_path / "d.xlsx")


@settings(derandomize=True, deadline=None, max_examples=200)
@given(
    cells=st.lists(st.text('a,;="#@ \n', min_size=1, max_size=6).map(str.strip).filter(bool), min_size=4, max_size=4),
    columns=st.permutations(["phrase", "output", "notes"]),
    delimiter=st.sampled_from(",;\t"),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
)
def test_what_a_spreadsheet_saves_is_read_back(cells, columns, delimiter, quoting):
    rows = [{"phrase": "one", "output": cells[0], "notes": "n" + cells[1]}]
    rows += [{"phrase": "two", "output": "a" + cells[2], "notes": "n" + cells[3]}]
    writer = csv.DictWriter(saved := io.StringIO(), columns, delimiter=delimiter, quoting=quoting, lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    expected = {row["phrase"]: row["output"].replace("\n", "{line break}") for row in rows}
    assert outputs(parse(saved.getvalue())) == expected
