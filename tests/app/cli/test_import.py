import pytest

from app.cli import main
from app.store.folders import dictionaries_folder
from engine.dictionary.syntax.parser import load_dictionary
from tests.engine.dictionary.saying import active_from, meant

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
        "{hold ctrl}{ctrl+-}{down*3}{release ctrl}{wait 50}{mod+c}",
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
    assert empty.read_text() == "# nothing\n" and "there are no commands in it" in capsys.readouterr().err
