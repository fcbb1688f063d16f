"""This is said, and that is typed."""

from contextlib import closing
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.desktop.interface import Area, FocusedWindow
from app.loop import events
from app.loop.listening.mimic import written_utterance
from app.loop.output.grid import MouseGrid
from tests.app.loop.rig import Rig, library_of


@pytest.mark.parametrize(
    ("said", "sent"),
    [
        (["new tab"], ["+ctrl", "+t", "-t", "-ctrl"]),
        (["alpha bravo enter"], ["a", "b", "+enter", "-enter"]),
        (["alpha bravo five times"], ["a", *"bbbbb"]),
        (["alpha bravo", "repeat that", "repeat that five times", "repeat that"], ["a", *"b" * 8]),
        (["bravo five times", "help", "repeat that"], [*"b" * 10]),
        (["hold control", "alpha", "new tab", "release"], ["+ctrl", "+a", "-a", "+t", "-t", "-ctrl"]),
        (["shift click"], ["+shift", "+left button", "-left button", "-shift"]),
        (["hold shift drag", "release"], ["+shift", "+left button", "-left button", "-shift"]),
        (["scroll"], [("scroll", 0, 2)]),
        (["switch and type"], ["+alt", "+tab", "-tab", "-alt", "x"]),
    ],
)
def test_phrases_send_their_keys(rig, said, sent):
    assert all(rig.say(words).acted for words in said)
    assert rig.desktop.sent == sent


@pytest.mark.parametrize(
    ("said", "reason"),
    [
        ("repeat that", "nothing to repeat"),
        ("five times", "must follow a phrase"),
        ("alpha hundred left hundred times five times", "more than 10,000"),
        ("slowly five times", "more than 10 seconds"),
    ],
)
def test_what_makes_no_sense_sends_nothing_and_says_why(rig, said, reason):
    heard = rig.say(said)
    assert (heard.acted, rig.desktop.sent) == (False, [])
    assert reason in heard.reason


def test_a_doubtful_chain_does_nothing(rig):
    heard = rig.say(
        replace(written_utterance("alpha bravo", rig.room.listened, {}), start=1.0, accepted=False, reason="unsure")
    )
    assert (heard.phrase, heard.reason, rig.desktop.sent) == ("alpha bravo", "unsure", [])


def test_the_tail_of_speech_that_began_before_the_listening_does_nothing(rig):
    heard = rig.say(replace(written_utterance("enter", rig.room.listened, {}), start=0.02))
    assert "began before" in heard.reason and not rig.desktop.sent


def test_what_is_held_is_always_told(rig):
    for words in ("hold shift", "drag", "drop", "release"):
        rig.say(words)
    assert [held.names for held in rig.told(events.Held)] == [("shift",), ("shift", "left button"), ("shift",), ()]


def test_the_grid_narrows_clicks_and_closes(rig):
    assert not rig.say("five").acted
    rig.say("grid")
    rig.say("five one bigger one")
    assert rig.told(events.GridShown)[-1].cells[0] == Area(300, 300, 33, 33)
    rig.say("other monitor one click")
    assert rig.desktop.sent[-3:] == [("to", -225, 45), "+left button", "-left button"]
    assert rig.told(events.GridShown)[-1].cells == ()
    assert "five" not in rig.room.phrases


@settings(derandomize=True, max_examples=50, deadline=None)
@given(st.integers(-3840, -1), st.integers(0, 2159))
def test_eight_digits_reach_any_pixel_of_a_4k_monitor(x, y):
    grid = MouseGrid()
    area = grid.open([Area(-3840, 0, 3840, 2160)])
    for _ in range(8):
        inside = [0 <= x - cell.x < cell.width and 0 <= y - cell.y < cell.height for cell in grid.cells]
        area = grid.narrow(inside.index(True) + 1)
    assert area.centre == (x, y)


def test_use_chooses_a_dictionary_that_wins_a_clash(rig):
    for words in ("number mode", "alpha", "one", "normal", "alpha", "missing mode"):
        rig.say(words)
    assert rig.desktop.text == "first1a"
    assert [chosen.name for chosen in rig.told(events.DictionaryChosen)] == ["numbers", ""]
    assert 'no dictionary called "nothing"' in rig.told(events.Heard)[-1].reason


def test_dictionaries_follow_the_window_and_were_prepared_for(rig):
    rig.wait(2)
    assert any("list files" in phrases for phrases in rig.room.prepared)
    rig.desktop.window = FocusedWindow(2, "xterm")
    assert rig.say("new tab").keys == "{ctrl+shift+t}"
    assert rig.told(events.AvailablePhrases)[-1].dictionaries == ("terminal", "common")


def test_a_changed_file_is_reloaded_and_its_bad_line_told_once(rig):
    (rig.library.user_folder / "mine.txt").write_text("@always\nhello = hi\nbad = {entr}\n<pop> = x")
    rig.wait(1)
    assert rig.say("hello").acted and rig.say("number mode").acted
    (notice,) = rig.told(events.Notice)
    assert "mine.txt:3:" in notice.text and "<pop> has not been taught" in notice.text


def test_mimic_needs_no_audio(rig):
    rig.service.mimic("Alpha back space bravo")
    rig.settle()
    assert rig.desktop.text == "b"


def test_a_count_that_comes_after_its_phrase_was_acted_on_adds_the_rest(tmp_path):
    text = "@always\n@chain\nstar = *\nno star = {nothing}\nthree times = {times 3}\nagain = {repeat}"
    with closing(Rig(library_of(tmp_path, {"own": text}))) as rig:
        rig.say("star")
        count = replace(written_utterance("three times", rig.room.listened, {}), start=1.0, continues=True)
        assert rig.say(count).acted and rig.desktop.text == "***"
        rig.say("again")
        assert rig.desktop.text == "******"
        rig.say("no star")
        assert not rig.say(count).acted
