import pytest
from PySide6.QtGui import QGuiApplication

from app.gui.editor.rows import NOTES, OUTPUT, PHRASE, READING
from app.gui.editor.window import Editor
from app.gui.widgets.table import Role
from app.loop.events import Captured
from app.store.folders import dictionaries_folder
from app.store.own_commands import set_command
from engine.storage import DICTIONARIES
from tests.app.gui.driving import (
    activate,
    active,
    answer,
    heard,
    press,
    push,
    question,
    recording,
    settle,
    tell,
    until,
    words_in,
    write,
)

TEXT = "# Mine\r\n@always\r\n\r\nsign   off =  Zoë\r\n# keep me\r\nbanana split = {ctrl+b}\r\napple pie\t{ctrl+a}\r\n"


@pytest.fixture
def file(session):
    path = dictionaries_folder() / "mine.txt"
    path.parent.mkdir(parents=True)
    path.write_bytes(TEXT.encode("utf-16"))
    session.library.rescan()
    return path


@pytest.fixture
def editor(file, show):
    return show("editor")


def column(editor, number):
    return [editor.rows.index(place, number).data() for place in range(editor.rows.rowCount())]


def replace_output(editor, place, text):
    editor.table.setFocus()
    editor.table.setCurrentIndex(editor.rows.index(place, OUTPUT))
    press("Return")
    write(text)
    press("Return")


def paste(text):
    QGuiApplication.clipboard().setText(text)
    press("Ctrl+V")


def test_saving_keeps_every_untouched_byte(editor, file):
    replace_output(editor, 1, "{alt+b}")
    press("Ctrl+S")
    assert file.read_bytes() == TEXT.replace("{ctrl+b}", "{alt+b}").encode("utf-16")
    assert not editor.draft.modified


def test_a_row_is_added_by_keyboard_and_undone(editor):
    press("Ctrl+Return")
    write("thank you")
    press("Return")
    write("Thanks!")
    press("Return")
    assert "Zoë\r\nthank you = Thanks!\r\n# keep me" in editor.draft.document.text
    press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert editor.draft.document.text == TEXT
    editor.menus.redo.trigger()
    assert editor.rows.rowCount() == 4


def test_an_error_shows_in_the_row_while_it_is_typed(editor):
    editor.table.setCurrentIndex(editor.rows.index(0, OUTPUT))
    press("F2")
    write("{entr")
    assert "never closed" in column(editor, NOTES)[0]
    write("}")
    assert 'did you mean "enter"' in column(editor, NOTES)[0]
    press("Escape")
    assert (column(editor, NOTES)[0], editor.draft.modified, editor.isVisible()) == ("", False, True)


def test_a_phrase_that_no_line_can_hold_is_refused(editor):
    press("F2")
    write("a = b")
    assert "cannot hold" in column(editor, NOTES)[0]
    press("Return")
    assert "was not entered" in editor.message.text()
    assert not editor.draft.modified


def test_edits_reach_the_right_line_while_sorted_and_searched(editor):
    press("Ctrl+1")
    assert column(editor, PHRASE) == ["apple pie", "banana split", "sign off"]
    press("Ctrl+F")
    write("ctrl")
    press("Return")
    assert column(editor, PHRASE) == ["apple pie", "banana split"]
    press("Ctrl+Home", "Del")
    assert editor.draft.document.text == TEXT.replace("apple pie\t{ctrl+a}\r\n", "")


def test_rows_come_from_a_spreadsheet_and_go_back(editor):
    paste('Phrase\tOutput\r\ngreeting\t"Say ""hi"""\r\nkubectl\tcube control\tkubectl\r\n')
    added = [("greeting", "", 'Say "hi"'), ("kubectl", "cube control", "kubectl")]
    assert [row[1:] for row in editor.rows.shown[1:3]] == added
    press("Shift+Down", "Ctrl+X")
    assert editor.draft.document.text == TEXT
    press("Ctrl+V")
    assert [row[1:] for row in editor.rows.shown[-2:]] == added


@pytest.mark.parametrize(("keys", "output"), [("Ctrl+S", "{ctrl+s}"), ("Tab", "{tab}"), ("Escape", "{escape}")])
def test_a_shortcut_is_recorded_and_does_nothing_else(editor, keys, output):
    push(editor.shortcut)
    press(keys)
    assert (column(editor, OUTPUT)[0], editor.draft.modified, editor.table.hasFocus()) == (output, True, True)


def test_guesses_rivals_and_untaught_sounds_are_marked(editor):
    paste("zorblax\tz\nright now\ta\nwrite now\tb\nknew tab\tc\n<pop>\td")
    assert column(editor, READING)[1].startswith("≈ ")
    assert "Guessed" in column(editor, NOTES)[1]
    until(lambda: editor.rows.doubts)
    notes = column(editor, NOTES)
    assert "“write now”" in notes[2] and "“right now”" in notes[3]
    assert "“new tab” in windows" in notes[4]
    assert "Not taught" in notes[5]


def test_the_directives_are_edited(editor):
    push(editor.scope.always)
    editor.scope.windows.setFocus()
    write("firefox,  my mail")
    press("Ctrl+S")
    assert editor.session.library.get("mine").windows == ("firefox", "my mail")
    assert not editor.session.library.get("mine").always


def test_test_mode_lights_the_row_and_ends_by_voice(editor, session):
    replace_output(editor, 1, "unsaved")
    press("F5")
    _, banana, _, stop = session.service.tested
    assert (session.service.task, banana.output) == ("test", "unsaved")
    tell(session, heard(banana, 0.93, acted=False))
    assert column(editor, NOTES)[1] == "✓ Heard, 93 %"
    assert editor.rows.index(1, PHRASE).data(Role.BackgroundRole)
    tell(session, heard(stop, acted=False))
    assert session.service.task == "keys"


def test_test_mode_ends_when_another_window_takes_the_keyboard(editor, session, show):
    press("F5")
    show("history")
    assert (session.service.task, editor.phrase_test.switch.isChecked()) == ("keys", False)


def test_say_it_fills_in_the_reading(editor, session):
    editor.say_it()
    window = question(editor)
    tell(session, Captured(recording("abracadabra-1")), Captured(recording("abracadabra-2")))
    assert session.service.task == "keys"
    until(lambda: window.list.count() > 1)
    press("Down")
    picked = window.list.currentItem().text()
    press("Return")
    assert picked.endswith(f"[{editor.rows.shown[0].reading.split(' | ')[0]}]")
    assert not editor.rows.review.errors


def test_editing_a_shipped_dictionary_makes_a_copy(session, show):
    editor = show("editor")
    editor.dictionary_list.setFocus()
    press("Down")
    shipped = DICTIONARIES / f"{editor.draft.name}.txt"
    before = shipped.read_bytes()
    replace_output(editor, 0, "mine")
    press("Ctrl+S")
    assert shipped.read_bytes() == before
    assert "= mine" in (dictionaries_folder() / shipped.name).read_text(encoding="utf-8")
    assert "Your own" in words_in(editor)


def test_create_copy_rename_export_delete_and_import(editor, session, tmp_path):
    def name(ask, text):
        ask()
        question(editor)
        write(text)
        press("Return")

    name(editor.dictionary_list.copy, "../up")
    assert "cannot name" in words_in(question(editor))
    answer(editor, "Cancel")
    name(editor.dictionary_list.copy, "second")
    name(editor.dictionary_list.rename, "third")
    assert (editor.draft.name, editor.draft.document.text) == ("third", TEXT)
    editor.dictionary_list.export_file(tmp_path / "out.txt")
    editor.dictionary_list.delete()
    answer(editor, "Delete")
    editor.dictionary_list.import_file(tmp_path / "out.txt")
    settle()
    assert (editor.draft.name, editor.draft.document.text) == ("out", TEXT)
    name(editor.dictionary_list.create_new, "empty")
    assert editor.rows.rowCount() == 0
    assert sorted(path.stem for path in dictionaries_folder().glob("*.txt")) == ["empty", "mine", "out"]
    editor.dictionary_list.import_file(tmp_path / "missing.txt")
    settle()
    assert "missing.txt: cannot be read" in editor.message.text()


def test_a_file_changed_elsewhere_is_read_again(editor, file):
    file.write_text("other words = x\n")
    until(lambda: column(editor, PHRASE) == ["other words"])
    assert not editor.draft.modified


@pytest.mark.parametrize("keep_mine", [True, False])
@pytest.mark.parametrize("seen_before_saving", [True, False])
def test_a_clash_asks_and_loses_neither_side(editor, file, session, keep_mine, seen_before_saving):
    replace_output(editor, 0, "MINE")
    if not seen_before_saving:
        editor.draft.watch.stop()
    file.write_text("other words = THEIRS\n")
    until(lambda: editor.clash.isVisible() or not seen_before_saving)
    press("Ctrl+S")
    assert editor.clash.isVisible() and "THEIRS" in file.read_text()
    push(editor.keep_mine if keep_mine else editor.take_theirs)
    (copy,) = (file.parent / "clashes").glob("*.txt")
    texts = [session.library.open("mine").text, session.library.resolve(copy).entries[0].output]
    kept, dropped = ("MINE", "THEIRS") if keep_mine else ("THEIRS", "MINE")
    assert kept in texts[0] and dropped == texts[1]
    assert not editor.clash.isVisible() and not editor.draft.modified


def test_a_half_typed_cell_counts_as_an_unsaved_edit(editor, file):
    press("F2")
    write("half typed")
    file.write_text("other words = x\n")
    until(editor.clash.isVisible)
    assert column(editor, PHRASE)[0] == "half typed"


@pytest.mark.parametrize(
    ("reply", "saved", "open_"), [("Save", True, False), ("Discard", False, False), ("Cancel", False, True)]
)
def test_closing_asks_about_unsaved_edits(editor, session, reply, saved, open_):
    replace_output(editor, 0, "CHANGED")
    editor.close()
    answer(editor, reply)
    assert ("CHANGED" in session.library.open("mine").text, editor.isVisible()) == (saved, open_)


def test_switching_dictionary_asks_too(editor):
    replace_output(editor, 0, "CHANGED")
    editor.dictionary_list.setFocus()
    press("Down")
    answer(editor, "Cancel")
    assert editor.dictionary_list.currentItem().text() == editor.draft.name == "mine"
    press("Down")
    answer(editor, "Discard")
    assert editor.dictionary_list.currentItem().text() == editor.draft.name != "mine"


def test_unsaved_edits_outlive_the_app(editor, session):
    replace_output(editor, 0, "CHANGED")
    editor.hide()
    reborn = Editor(session)
    reborn.present()
    activate(reborn)
    assert (column(reborn, OUTPUT)[0], reborn.draft.modified, reborn.clash.isVisible()) == ("CHANGED", True, False)


def test_a_list_is_edited_a_value_a_line_and_its_pattern_shows_examples_and_slots(editor, file, session):
    editor.table.setFocus()
    paste("go {$way} = {press $way}\n")
    assert any('no list called "way"' in note and "column 4" in note for note in column(editor, NOTES))
    editor.edit_list()
    dialog = question(editor)
    write("way")
    dialog.values.setPlainText("north: up\n\nsouth: down, west: left")
    answer(editor, "OK")
    assert "north: up, south: down, west: left" in column(editor, OUTPUT)
    editor.tabs.setCurrentIndex(0)
    assert any(note.startswith("Such as “go ") for note in column(editor, NOTES))
    push(editor.phrase_test.switch)
    (pattern,) = (entry for entry in session.service.tested if entry.template)
    tell(session, heard(pattern.sentences[1], acted=False))
    assert "way = down. It would give Down arrow" in editor.phrase_test.text()


def test_it_opens_on_the_users_own_commands_with_the_shipped_ones_by_topic(session, show):
    editor = show("editor")
    listed = [editor.dictionary_list.item(place).text() for place in range(4)]
    assert (editor.draft.name, listed) == ("my commands", ["Your own", "my commands", "The basics", "common"])


def test_lists_have_a_tab_of_their_own(editor):
    paste("@list side = left, right\nlook {$side} = {$side}")
    assert column(editor, PHRASE) == ["@list side"]
    editor.tabs.setCurrentIndex(0)
    assert "look {$side}" in column(editor, PHRASE) and "@list side" not in column(editor, PHRASE)


def test_a_new_row_is_no_error_until_it_is_saved_unfilled(editor):
    editor.table.add_blank()
    write("hello there")
    editor.table.commit_edit()
    settle()
    assert editor.rows.note(editor.table.current())[1] == ""
    press("Ctrl+S")
    assert editor.rows.note(editor.table.current())[1] == "error"


def test_an_import_says_how_much_was_left_out(editor, tmp_path):
    (tmp_path / "old.talon").write_text("save it: key(ctrl-s)\nrun it: user.run()")
    editor.dictionary_list.import_file(tmp_path / "old.talon")
    until(editor.message.text)
    assert column(editor, OUTPUT) == ["{ctrl+s}"] and "1 command; 1 more" in editor.message.text()


@pytest.mark.parametrize("is_tested_too", [False, True])
def test_stop_ends_test_mode(file, session, show, is_tested_too):
    file.write_text("@always\nalpha = a\n" + ("stop = {stop}" if is_tested_too else ""))
    session.library.rescan()
    tell(session, active("stop (typing)? = {stop}"))
    show("editor")
    press("F5")
    (stop,) = [entry for entry in session.service.tested if entry.key == "stop"]
    tell(session, heard(stop, acted=False))
    assert session.service.task == "keys"


@pytest.mark.parametrize("noticed_by", ["watching", "saving"])
def test_a_command_made_by_voice_joins_the_unsaved_edits(session, show, noticed_by):
    set_command(session.library, "alpha", "a")
    editor = show("editor")
    replace_output(editor, 0, "edited")
    press("Return")
    set_command(session.library, "bravo", "b")
    if noticed_by == "watching":
        until(lambda: len(editor.rows.shown) == 2, 20)
    else:
        editor.draft.watch.stop()
    press("Ctrl+S")
    assert [row[1:] for row in session.library.open("my commands").rows] == [
        ("alpha", "", "edited"),
        ("bravo", "", "b"),
    ]
    assert (editor.clash.isVisible(), editor.message.text(), editor.draft.modified) == (False, "", False)
    editor.draft.undo()
    assert column(editor, OUTPUT) == ["a", "b"]


def test_demivox_s_own_save_is_shown_with_no_word_of_another_program(session, show):
    editor = show("editor")
    set_command(session.library, "bravo", "b")
    until(lambda: column(editor, PHRASE) == ["bravo"], 20)
    assert (editor.message.text(), editor.draft.modified) == ("", False)
