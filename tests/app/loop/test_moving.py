"""Cutting, pasting and moving, and what a correction teaches."""

from contextlib import closing

import pytest

from app.loop.events import Hint
from app.store.dictionaries import Library
from app.store.folders import replacements_file
from app.store.replacements import load_replacements, replacement_problems
from tests.app.loop.dictating import dictate
from tests.app.loop.test_looking import new_rig, say
from tests.engine.editing.marked import field_of


@pytest.fixture
def rig(tmp_path):
    with closing(new_rig(Library(tmp_path))) as rig:
        yield rig


@pytest.mark.parametrize("is_plain", [False, True])
@pytest.mark.parametrize(
    ("before", "said", "after"),
    [
        ("On|e.\nTwo.\nThree.", ["move this paragraph down"], "Two.\nOne.|\nThree."),
        ("One.\n\nTw|o.\n\nThree.", ["move this paragraph down"], "One.\n\nThree.\n\nTwo.|"),
        ("One.\nTwo.\nThr|ee.", ["move this line up"], "One.\nThree.|\nTwo."),
        ("It rains. We st|ay. Come.", ["move this sentence up"], "We stay.| It rains. Come."),
        ("Yesterday we painted the fence.|", ["move yesterday after fence"], "We painted the fence yesterday|."),
        ("We painted the fence today.|", ["move today before we"], "Today| we painted the fence."),
        ("We left. It rained hard. Come.|", ["move we left after rained"], "It rained hard. We left.| Come."),
        ("On|e.\nTwo.\nThree.", ["cut this line", "go after three", "paste that"], "Two.\nThree.\nOne.|"),
        ("One.\nTwo.\nThr|ee.", ["cut this line", "go before one", "paste that"], "Three.\n|One.\nTwo."),
        ("A big red car.|", ["cut big", "go after red", "paste that"], "A red big| car."),
    ],
)
def test_text_moves_with_its_breaks_and_spaces_and_moves_back(rig, is_plain, before, said, after):
    rig.desktop.field, rig.desktop.is_plain = field_of(before), is_plain
    for words in said:
        assert say(rig, words).reason == ""
    assert rig.desktop.marked == after
    for _ in said:
        assert say(rig, "scratch that").reason == ""
    assert rig.desktop.marked == before


@pytest.mark.parametrize(
    ("before", "words"),
    [
        ("Bring gloves, [hammers], and rope.", "hammers"),
        ("[Last week the boys] painted it.", "last week the boys"),
        ("The room ([upstairs]) is free.", "upstairs"),
        ("It rained. [Nobody came at all]. We left.", "nobody came at all"),
    ],
)
def test_words_that_are_deleted_and_dictated_again_give_the_original(rig, before, words):
    rig.desktop.field = field = field_of(before)
    say(rig, "delete that")
    say(rig, f"say {words}")
    assert rig.desktop.field.text == field.text


def test_that_means_the_words_that_were_just_put_in(rig):
    rig.desktop.field = field_of("Leave the gate open.|")
    say(rig, "replace gate with side gates")
    say(rig, "upper case that")
    assert rig.desktop.marked == "Leave the SIDE GATES open.|"


def test_a_correction_can_fill_the_table_of_replacements(rig):
    dictate(rig, "say …", "Say we go to Lester.")
    say(rig, "correct lester")
    dictate(rig, "say …", "Say Leicester.")
    assert "always write that" in rig.told(Hint)[-1].text
    say(rig, "always write that")
    say(rig, "say they love lester too")
    assert rig.desktop.field.text.endswith("They love Leicester too.")


def test_a_table_as_people_save_it_is_read_and_a_bad_line_is_named():
    text = "Lester = Leicester\r\n\r\nsean\tSiân\r\n,\r\nSequel,SQL\r\nnothing here\r\nLESTER -> Lister\r\n"
    replacements_file().write_bytes(text.encode("utf-16"))
    assert load_replacements() == {"lester": "Leicester", "sean": "Siân", "sequel": "SQL"}
    assert [problem.split(":")[1] for problem in replacement_problems()] == ["6", "7"]
