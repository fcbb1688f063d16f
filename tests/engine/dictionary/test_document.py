import pytest

from engine.dictionary.editing.document import Document
from engine.dictionary.syntax.directives import Directives
from engine.dictionary.syntax.table import split_pasted
from engine.errors import DemivoxError

UNTIDY = "# Zoë's\r\n@chain\r\n\r\n  new tab\t{ctrl+t}  \r\nbroken line\r\nsql [sequel]=SQL"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_an_edit_keeps_every_other_byte(tmp_path, encoding):
    path = tmp_path / "d.txt"
    path.write_bytes(UNTIDY.encode(encoding))
    Document.load(path).with_row(4, "mended", "", "x").save(path)
    assert path.read_bytes() == UNTIDY.replace("broken line", "mended = x").encode(encoding)


def test_a_stray_byte_survives_an_edit(tmp_path):
    path = tmp_path / "d.txt"
    path.write_bytes("# éé".encode() + b"\xff\n")
    Document.load(path).with_new_rows([("a", "", "b")]).save(path)
    assert path.read_bytes() == "# éé".encode() + b"\xff\na = b\n"


def test_a_code_page_gives_way_when_it_lacks_a_character(tmp_path):
    path = tmp_path / "d.txt"
    path.write_bytes(UNTIDY.encode("cp1252"))
    Document.load(path).with_new_rows([("ほぞん", "", "保存")]).save(path)
    assert path.read_bytes().decode() == UNTIDY + "\r\nほぞん = 保存\r\n"


def test_rows_include_the_broken_ones():
    rows = Document.from_text(UNTIDY).rows
    assert rows == ((3, "new tab", "", "{ctrl+t}"), (4, "broken line", "", ""), (5, "sql", "sequel", "SQL"))


def test_rows_come_and_go():
    document = Document.from_text("a = 1\n# note\nb = 2\n").with_new_rows([("c", "sea", "x\ny")], after=0)
    assert document.without_rows([3]).text == "a = 1\nc [sea] = x{line break}y\n# note\n"


def test_a_cell_cannot_turn_its_row_into_something_else():
    for phrase in ("a = b", "# note", "@chain"):
        with pytest.raises(DemivoxError):
            Document.from_text("a = 1").with_row(0, phrase, "", "x")


def test_directives_are_replaced_in_place():
    document = Document.from_text(UNTIDY).with_directives(Directives(windows=("a", "b")))
    assert document.text == UNTIDY.replace("@chain", "@window a, b")


def test_a_paste_from_a_spreadsheet():
    pasted = 'phrase\treading\toutput\r\nsql\tsequel\tSQL\r\nsign off\t\t"Best,\nZoë"\r\n'
    assert split_pasted(pasted) == [("sql", "sequel", "SQL"), ("sign off", "", "Best,{line break}Zoë")]
