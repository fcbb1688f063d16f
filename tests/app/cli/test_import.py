import sys
from pathlib import Path

import pytest

from app.api import mimic
from app.cli import main
from app.store.folders import dictionaries_folder
from engine.dictionary.syntax.parser import load_dictionary
from tests.engine.dictionary.saying import active_from, meant

FILES = Path(__file__).parents[2] / "files"
TALON = r"""app.name: Text Editor
app: /mousepad/i
-
tag(): user.tabs
# Moving
^go [to] top$: key(ctrl-home)
(drop | bin) <number_small> lines:
    key(ctrl-k)

    repeat(number_small - 1)
sign off | goodbye: "Yours,\n{{me}} "
swap {user.way} with {user.way}: insert("{way_2}/{way_1}")
nudge {user.way}: key("shift-{way}")
shrink:
	key(ctrl:down ctrl-- down:3 ctrl:up)
	sleep(50ms)
	edit.copy()
launch it: user.launch("it")
key(f9): speech.toggle()
find <user.unknown>: key(ctrl-f)
保存: key(ctrl-s)
"""
LIST = "list: user.way\n-\n# sides\nleft\nstarboard: right\n"
NUMEN = """# Keys
@instant wipe: press ctrl+BackSpace Return
hello:type Hi, {you}
both: type a\\
press Tab
again: repeat 2
@transcribe scribe: pen cat
date: pen date +%D\\
press Return
troll: mod ctrl
"""


def outputs(text, *said):
    return [meant(words, active_from(text))[0].output for words in said]


@pytest.mark.parametrize(("encoding", "end"), [("utf-8", "\n"), ("utf-16", "\r\n"), ("utf-8-sig", "\r")])
def test_talon_commands_come_with_their_lists_and_what_needs_a_script_is_counted(tmp_path, capsys, encoding, end):
    (tmp_path / "edit.TALON").write_bytes(TALON.replace("\n", end).encode(encoding))
    (tmp_path / "way.talon-list").write_bytes(LIST.replace("\n", end).encode(encoding))
    assert main(["import", str(tmp_path)]) == 0
    assert "6 commands; 4 more kept as comments" in capsys.readouterr().out
    path = dictionaries_folder() / "edit.txt"
    text = path.read_text("utf-8")
    assert load_dictionary(path).windows == ("class:text editor", "class:mousepad")
    said = "go top", "bin four lines", "goodbye", "swap left with starboard", "nudge starboard", "shrink"
    assert outputs(text, *said) == [
        *("{ctrl+home}", "{ctrl+k*4}", "Yours,{enter}{{me}{space}", "right/left", "{shift+right}"),
        "{hold ctrl}{ctrl+-}{down*3}{release ctrl}{wait 50}{as: copy that}",
    ]
    for kept in ('#   launch it: user.launch("it")', "(it needs <user.unknown>)", "#   保存: key(ctrl-s)", "# Moving"):
        assert kept in text


def test_numen_phrases_and_a_list_alone_wait_until_they_are_chosen(tmp_path, capsys):
    (tmp_path / "keys.phrases").write_text(NUMEN)
    (tmp_path / "way.talon-list").write_text(LIST)
    assert main(["import", str(tmp_path / "keys.phrases"), "--output", "-"]) == 0
    text, told = capsys.readouterr()
    assert "4 commands; 3 more" in told and "@always" not in text and "#   press Return" in text
    expected = ["{ctrl+backspace}{enter}", "Hi, {{you}", "a{tab}", "{repeat*2}"]
    assert outputs(text, "wipe", "hello", "both", "again") == expected
    assert main(["import", str(tmp_path / "way.talon-list"), "-o", str(tmp_path / "way.txt")]) == 0
    assert outputs((tmp_path / "way.txt").read_text(), "starboard") == ["right"]


def test_a_context_that_cannot_be_told_is_not_made_global(tmp_path, capsys):
    (tmp_path / "a.talon").write_text("tag: user.git\n-\npush it: 'git push'")
    assert main(["import", str(tmp_path / "a.talon")]) == 0
    assert "active once you choose it" in capsys.readouterr().out


def test_nothing_is_overwritten_and_a_bad_file_does_not_stop_the_rest(tmp_path, capsys):
    good, empty = tmp_path / "keys.phrases", tmp_path / "empty.talon"
    good.write_text(NUMEN)
    empty.write_text("# nothing\n")
    assert main(["import", str(empty), str(tmp_path / "gone.talon"), str(good)]) == 1
    assert [path.name for path in dictionaries_folder().glob("*.txt")] == ["keys-2.txt"]
    assert main(["import", str(good), "-o", str(empty)]) == 1
    assert empty.read_text() == "# nothing\n" and "gone.talon: cannot be read" in capsys.readouterr().err


def imported(folder, capsys, text):
    (folder / "a.talon").write_text(text)
    assert main(["import", str(folder / "a.talon"), "-o", "-"]) == 0
    return capsys.readouterr().out


def test_what_is_not_understood_stays_a_comment_and_the_rest_means_what_talon_means(tmp_path, capsys):
    text = imported(tmp_path, capsys, (FILES / "misread.talon").read_text() + '\nring the bell: "\\a"\nstop it: "a}b"')
    assert outputs(text, "skip the song", "coffee", "two keys") == ["{nexttrack}", "café", "{a}{b}"]
    assert all(f"#   {start}" in text for start in ("stamp the day", "show first", "ring the bell", "stop it"))


def test_an_apps_alias_becomes_its_classes_and_an_unknown_one_is_not_guessed(tmp_path, capsys):
    assert "@window class:code, class:codium" in imported(tmp_path, capsys, "app: vscode\n-\nside bar: key(ctrl-b)")
    assert "\n@window" not in imported(tmp_path, capsys, "app: my_tool\n-\nside bar: key(ctrl-b)")


def test_one_syllable_is_never_always_active(tmp_path, capsys):
    commands = "slap: key(enter)\n[go] up: key(up)\nslap it: key(enter)"
    assert [each.output for each in active_from(imported(tmp_path, capsys, commands)).entries.values()] == ["{enter}"]
    assert "\nslap = " in imported(tmp_path, capsys, f"app: firefox\n-\n{commands}")


@pytest.mark.parametrize("text", ["tag(): user.tabs\n", "launch it: user.launch('it')"])
def test_a_file_with_nothing_to_convert_is_no_failure_and_leaves_nothing(tmp_path, capsys, text):
    (tmp_path / "a.talon").write_text(text)
    assert main(["import", str(tmp_path / "a.talon")]) == 0
    assert "nothing to convert" in capsys.readouterr().out and not list(dictionaries_folder().glob("*.txt"))


@pytest.mark.parametrize("context", ["tag: terminal\n-\n", "app: kitty\n-\n", ""])
def test_copy_presses_the_terminal_s_own_keys(tmp_path, context):
    (tmp_path / "a.talon").write_text(f"{context}grab the output: edit.copy()")
    assert main(["import", str(tmp_path / "a.talon")]) == 0
    assert mimic("grab the output", window="kitty")[0].keys == mimic("copy that", window="kitty")[0].keys


@pytest.mark.parametrize(
    "text",
    [
        "tag: terminal\n-\ntake a word: edit.select_word()",
        "roll this window down:\n    user.mouse_move_center_active_window()\n    user.mouse_scroll_down()",
    ],
)
def test_a_command_that_cannot_be_done_whole_and_right_is_left_out(tmp_path, capsys, text):
    assert "# Not imported" in imported(tmp_path, capsys, text)


@pytest.mark.skipif(sys.platform == "darwin", reason="that program is there")
def test_another_system_s_program_matches_no_window_here(tmp_path, capsys):
    assert "\n@window" not in imported(tmp_path, capsys, "app: apple_terminal\n-\nside bar: key(ctrl-b)")


def test_a_hidden_phrase_is_named(tmp_path, capsys):
    (tmp_path / "a.talon").write_text("close tab: key(ctrl-q)\nnew tab: app.tab_open()\nside bar: key(ctrl-b)")
    assert main(["import", str(tmp_path / "a.talon")]) == 0
    assert "It takes the place of “close tab” of “windows”." in capsys.readouterr().out
