"""Text files in every encoding that 3.0.0 read open whole."""

import pytest

from app import api
from app.store.dictionaries import Library
from app.store.folders import dictionaries_folder, word_list_file
from app.store.upgrade import upgrade_text_files
from app.store.word_list import load_words


def store(content):
    dictionaries_folder().mkdir(parents=True, exist_ok=True)
    (dictionaries_folder() / "mine.txt").write_bytes(content)
    return dictionaries_folder() / "mine.txt"


def mine():
    return Library(dictionaries_folder()).get("mine")


@pytest.mark.parametrize(
    ("output", "encoding"),
    [
        ("保存 ほぞん", "shift_jis"),
        ("ｺﾋﾟｰ", "shift_jis"),
        ("ほぞん", "euc_jp"),
        ("Привет", "cp1251"),
        ("Łódź, dziękuję", "cp1250"),
        ("café für", "cp850"),
        ("Mit freundlichen Grüßen", "mac_roman"),
        ("café", "utf-16-le"),
        ("café", "utf-16-be"),
    ],
)
def test_a_dictionary_types_what_it_did_and_its_original_is_kept(output, encoding):
    content = f"@always\r\nhello = {output}\r\n".encode(encoding)
    path = store(content)
    upgrade_text_files()
    assert ([entry.output for entry in mine().entries], list(mine().problems)) == ([output], [])
    assert path.with_name("mine.txt.original").read_bytes() == content


def test_a_program_that_uses_the_api_gets_the_same_text():
    store("@always\nhello = Привет\n".encode("cp1251"))
    assert [each.keys for each in api.mimic("hello")] == ["Привет"]


def test_a_stray_byte_in_utf_8_spoils_only_its_line():
    store("one = é\ntwo = ü\n".encode() + b"three = \xe9\n")
    upgrade_text_files()
    assert [entry.output for entry in mine().entries] == ["é", "ü"]
    assert [problem.line for problem in mine().problems] == [3]


def test_the_word_list_is_upgraded_too():
    store(b"")
    word_list_file().write_bytes("Müller\nFrançois\n".encode("mac_roman"))
    upgrade_text_files()
    assert load_words() == ["Müller", "François"]


@pytest.mark.parametrize(
    "content",
    [
        *("pound = £ café\n".encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252")),
        b"hello = h\0\0\0\0\n",
        bytes(range(256)),
    ],
    ids=range(7),
)
def test_what_reads_as_before_or_was_never_text_is_left_alone(content):
    path = store(content)
    upgrade_text_files()
    assert (path.read_bytes(), list(path.parent.iterdir())) == (content, [path])


def test_a_file_that_comes_later_is_left_alone():
    upgrade_text_files()
    content = "hello = café für".encode("cp850")
    path = store(content)
    upgrade_text_files()
    assert path.read_bytes() == content
