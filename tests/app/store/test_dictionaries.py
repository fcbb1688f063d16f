import pytest

from app.store.dictionaries import Library
from engine.dictionary.editing.document import Document
from engine.dictionary.importing.files import convert
from engine.errors import DemivoxError

SHIPPED = {
    "common": "@always\nnew tab = common\ntwo = common\nwake up = {wake}",
    "terminal": "@window class:kitty\nNew Tab = terminal",
    "mail": "@window inbox\nnew tab = mail",
    "numbers": "new tab = numbers\n2 = numbers",
    "grid": "@grid\ntwo = grid",
}


@pytest.fixture
def library(tmp_path):
    (tmp_path / "shipped").mkdir()
    for name, text in SHIPPED.items():
        (tmp_path / "shipped" / f"{name}.txt").write_text(text)
    return Library(tmp_path / "own", tmp_path / "shipped")


def outputs(active):
    return {entry.key: entry.output for entry in active.entries.values() if entry.key != "wake up"}


@pytest.mark.parametrize(
    ("chosen", "window", "grid", "expected"),
    [
        ("", (), False, {"new tab": "common", "two": "common"}),
        ("", ("Kitty", "Inbox"), False, {"new tab": "terminal", "two": "common"}),
        ("", ("firefox", "Inbox - kitty"), False, {"new tab": "mail", "two": "common"}),
        ("", ("firefox", "Inboxes"), False, {"new tab": "common", "two": "common"}),
        ("Numbers", ("kitty", ""), False, {"new tab": "numbers", "2": "numbers"}),
        ("numbers", (), True, {"new tab": "numbers", "two": "grid"}),
    ],
)
def test_a_clash_has_one_winner(library, chosen, window, grid, expected):
    assert outputs(library.active(chosen, window, "grid" * grid)) == expected


def test_wake_phrases_and_choices(library):
    assert [entry.key for entry in library.active().wake_entries] == ["wake up"]
    assert library.choosable() == ["mail", "numbers", "terminal"]


def test_ones_own_dictionary_beats_a_shipped_one(library):
    library.create("work")
    library.save("work", library.open("work").with_new_rows([("new tab", "", "mine")]))
    assert outputs(library.active())["new tab"] == "mine"


def test_saving_a_shipped_dictionary_makes_a_copy_and_deleting_that_restores_it(library):
    library.save("common", Document.from_text("@always\nnew tab = mine"))
    assert library.is_own("common") and library.is_shipped("common")
    assert outputs(library.active()) == {"new tab": "mine"}
    library.delete("common")
    assert outputs(library.active())["new tab"] == "common"
    assert [path.read_text() for path in (library.user_folder / "deleted").iterdir()] == ["@always\nnew tab = mine"]
    with pytest.raises(DemivoxError, match="comes with demivox"):
        library.delete("common")


def test_a_change_on_disk_is_noticed_and_a_broken_file_is_a_problem(library):
    library.create("work")
    before = library.shelf()
    assert not library.has_changed_since(before)
    library.path("work").write_bytes(bytes(range(256)))
    assert library.has_changed_since(before) and before.changed_in(library.shelf()) == ["work"]
    assert "not a plain text file" in library.get("work").problems[0].message
    assert "new tab" in library.active().entries


def test_copy_rename_export_and_import_never_overwrite(library, tmp_path):
    library.copy("mail", "post")
    library.rename("post", "letters")
    with pytest.raises(DemivoxError, match="already"):
        library.rename("letters", "Mail")
    library.open("letters").save(tmp_path / "letters.txt")
    assert library.add("letters", convert(tmp_path / "letters.txt", library.pronouncer).document) == "letters-2"
    assert library.path("letters-2").read_text() == SHIPPED["mail"]


@pytest.mark.parametrize("name", ["", "../up", "a/b", "CON", "none", ".hidden", "x" * 61])
def test_bad_names_are_refused(library, name):
    with pytest.raises(DemivoxError, match="cannot name"):
        library.create(name)


def test_a_file_from_elsewhere_can_use_the_one_beside_it(library, tmp_path):
    (tmp_path / "first.txt").write_text("other = {use numbers}")
    (tmp_path / "numbers.txt").write_text("one = beside")
    first = library.get(library.follow(tmp_path / "first.txt"))
    assert library.get(library.target("numbers", first)).entries[0].output == "beside"
    assert library.target("Numbers", library.get("common")) == "numbers"
    with pytest.raises(DemivoxError, match='did you mean "numbers"'):
        library.resolve("numbrs")


def test_a_save_does_not_overwrite_a_file_that_cannot_be_read_now(tmp_path):
    library = Library(tmp_path)
    library.create("mine")
    opened = library.open("mine")
    library.path("mine").write_bytes(b"{\\rtf1 new tab = x}")
    with pytest.raises(DemivoxError, match="not a plain text file"):
        library.save("mine", Document.from_text("a = b"), over=opened)
    assert library.path("mine").read_bytes().startswith(b"{")


def test_a_spreadsheet_is_imported_as_lines(tmp_path):
    (tmp_path / "sheet.csv").write_text("new tab;x=1\n")
    library = Library(tmp_path / "own")
    assert convert(tmp_path / "sheet.csv", library.pronouncer).document.text == "new tab = x=1\n"


def test_the_shipped_dictionary_stands_in_for_an_unusable_copy(tmp_path):
    (tmp_path / "common.txt").write_bytes(b"\0" * 4096)
    library = Library(tmp_path)
    (problem,) = library.get("common").problems
    assert (problem.source, "The shipped one is used" in problem.message) == (str(tmp_path / "common.txt"), True)
    assert "go to sleep" in library.active().entries
