"""Code, snippets, modes and macros, with the shipped dictionaries."""

import pytest

from app.desktop.interface import FocusedWindow
from app.loop.events import CommandMade, DictionaryChosen
from app.store.editors import set_editor
from engine.actions.output import parse_output
from tests.app.loop.dictating import dictate, dictating_rig
from tests.engine.editing.marked import field_of

rig = pytest.fixture(dictating_rig, name="rig")


def after(rig, before, *utterances, file="a.py", program="mousepad"):
    rig.desktop.window, rig.desktop.field = FocusedWindow(5, program, file), field_of(before)
    for words in utterances:
        heard = rig.say(words)
        assert heard.acted, (words, heard.reason)
    return rig.desktop.marked


@pytest.mark.parametrize(
    ("before", "said", "expected"),
    [
        ("total_price = 1\n|", ["name total price plus equals four two"], "total_price = 1\ntotal_price += 42|"),
        ("|", ["keyword return keyword not alpha"], "return not a|"),
        ("f|", ["round brackets square brackets one next place comma space two next place colon"], "f([1], 2):|"),
        ("if a|:", ["new line bravo", "new line indent less charlie"], "if a:\n    b\nc|"),
        ("if a:\n\tb|", ["new line snippet condition"], "if a:\n\tb\n\tif |:\n\t\t"),
        ("x = [totalPrice]", ["snake case that"], "x = total_price|"),
    ],
)
def test_code_is_written(rig, before, said, expected):
    assert after(rig, before, *said) == expected


@pytest.mark.parametrize("indents", [False, True])
@pytest.mark.parametrize("is_readable", [False, True])
def test_indentation_is_right_in_any_editor(rig, indents, is_readable):
    rig.desktop.indents, rig.desktop.is_readable = indents, is_readable
    set_editor("mousepad", is_one=True)
    said = (
        "snippet function foxtrot",
        "next place alpha",
        "next place snippet try",
        "one next place echo next place two",
    )
    assert after(rig, "|", *said) == "def f(a):\n    try:\n        1\n    except e:\n        2|"


def test_operators_that_only_the_engine_has_heard_are_no_part_of_the_name(rig):
    after(rig, "|")
    rig.settle()
    dictate(rig, "snake case …", "Snake case total price = 0.")
    assert rig.desktop.marked == "total_price = 0|"


def test_snippets_follow_the_name_of_the_file(rig):
    assert after(rig, "|", "snippet condition alpha next place", file="a.js") == "if (a) {\n    |\n}"
    assert after(rig, "|", "snippet condition", file="a.sh") == "if [ | ]; then\n    \nfi"


def test_no_snippet_runs_a_line_in_a_terminal(rig):
    rig.desktop.window = FocusedWindow(5, "xterm", "nano a.py")
    assert "would send this, or run it" in rig.say("snippet condition").reason and not rig.desktop.sent


def test_a_mode_is_left_for_the_one_before_it(rig):
    for words in ("start dictating", "spelling mode", "back to normal", "stop dictating", "back to normal"):
        rig.say(words)
    assert [each.name for each in rig.told(DictionaryChosen)] == ["dictation", "spelling", "dictation", "", ""]


def test_the_selection_becomes_a_snippet(rig):
    after(rig, "def f():\n    [if {a}:\n        b]", "make that a command")
    assert rig.told(CommandMade) == [CommandMade("if {{a}:{line break}    b")]


def test_what_was_done_becomes_a_macro_that_does_the_same(rig, tmp_path):
    said = "start recording", "alpha three times round brackets", "bravo", "charlie", "scratch that", "stop recording"
    done = after(rig, "|", *said)
    (made,) = rig.told(CommandMade)
    assert done == "aaa(b|)" and parse_output(made.output)
    (tmp_path / "own.txt").write_text(f"@always\ndo it again = {made.output}")
    rig.wait(1)
    assert after(rig, "|", "do it again") == done
