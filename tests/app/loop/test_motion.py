"""Motion that goes on, held sounds, and windows that are snapped."""

from contextlib import closing

import pytest

from app.audio.source import SILENCE
from app.desktop.interface import LOCK_SCREEN, Area
from app.loop.events import Moving
from app.store.dictionaries import Library
from engine.vocabulary import HELD_HISS, Recognition, Utterance
from tests.app.loop.rig import Rig
from tests.app.loop.test_pointing import Page


@pytest.fixture
def rig(tmp_path):
    (tmp_path / "mine.txt").write_text(f"@always\n{HELD_HISS} = {{hold w}}{{keep scrolling}}")
    with closing(Rig(Library(tmp_path), parts={"open_controls": Page})) as rig:
        yield rig


def travel(rig, seconds=2):
    """To the right and down, by the wheel or the pointer."""
    rig.desktop.sent.clear()
    for _ in range(seconds * 20):
        rig.clock.sleep(0.05)
        rig.settle()
    steps = [step for step in rig.desktop.sent if isinstance(step, tuple)]
    return sum(step[1] for step in steps), sum(step[2] for step in steps)


def test_scrolling_goes_on_and_is_steered(rig):
    assert not rig.say("faster").acted
    rig.say("start scrolling down")
    _, usual = travel(rig)
    rig.say("faster")
    assert 0 < usual < travel(rig)[1]
    for words in ("slower", "slower", "up"):
        rig.say(words)
    assert -usual < travel(rig)[1] < 0
    assert [each.what for each in rig.told(Moving)] == ["scroll"]


@pytest.mark.parametrize(
    "end", ["stop", "stop scrolling", "comma", "go to sleep", "voice settings", "focus", "lock", "fault"]
)
def test_anything_else_ends_it(rig, end):
    rig.say("start scrolling down")
    if end in ("focus", "lock"):
        rig.desktop.window = LOCK_SCREEN if end == "lock" else rig.desktop.other_window
    elif end == "fault":
        rig.room.fault = "unplugged"
    else:
        rig.say(end)
    assert travel(rig) == (0, 0) and rig.told(Moving)[-1].what == ""


def test_it_waits_while_a_voice_is_heard_and_after_what_was_not_understood(rig):
    rig.say("start moving left")
    rig.room.hearing = True
    rig.settle()
    assert travel(rig) == (0, 0)
    rig.room.hearing = False
    assert travel(rig)[0] < -200
    rig.say("mumble")
    assert travel(rig) == (0, 0)
    rig.say("keep going")
    assert travel(rig)[0] < -200


def test_stop_ends_the_glide_but_not_the_drag(rig):
    for words in ("start dragging", "start moving right", "stop"):
        rig.say(words)
    assert rig.desktop.down == ["left button"]
    rig.say("stop")
    assert rig.desktop.down == []


@pytest.mark.parametrize("lasts", [True, False])
def test_what_a_hiss_begins_lasts_as_long_as_the_hiss(rig, lasts):
    rig.room.is_hissing = lasts
    assert rig.say(Utterance(1, 1.2, (Recognition(1, 1.2, HELD_HISS, 1, True),), True, "", SILENCE, is_held=True)).acted
    assert (travel(rig)[1] > 0, rig.desktop.down) == (lasts, ["w"] * lasts)
    rig.room.is_hissing = False
    assert (travel(rig), rig.desktop.down) == ((0, 0), [])


def test_the_wheel_follows_to_the_window_that_was_switched_to(rig):
    for words in ("switch to other", "scroll down"):
        rig.say(words)
    assert rig.desktop.sent == [("to", 45, 45), ("scroll", 0, 5)]


def test_windows_are_snapped_moved_and_restored(rig):
    areas, before = rig.desktop.areas, dict(rig.desktop.areas)
    for words in ("snap window left", "snap other top right"):
        assert rig.say(words).acted
    assert areas == {1: Area(0, 0, 450, 900), 2: Area(450, 0, 450, 450)}
    rig.say("move to next screen")
    assert areas[2] == Area(-135, 0, 135, 135)
    for words in ("restore window", "restore editor"):
        rig.say(words)
    assert areas == before
    areas.clear()
    assert "does not let demivox move windows" in rig.say("snap window left").reason


@pytest.mark.parametrize("words", [["drag grow tomatoes to save"], ["show numbers", "drag six to one"]])
def test_a_drag_goes_from_one_control_to_the_other(rig, words):
    for each in words:
        assert rig.say(each).acted
    sent = rig.desktop.sent
    assert sent[:2] == [("to", 10, 510), "+left button"] and sent[-2:] == [("to", 10, 10), "-left button"]


def test_a_drag_that_is_stopped_drops_nothing_elsewhere(rig):
    rig.clock.after(0.3, lambda: rig.hear("stop"))
    rig.say("drag grow tomatoes to save")
    assert rig.desktop.sent[-2:] == [("to", 10, 510), "-left button"] and len(rig.desktop.sent) > 5


def test_a_date_that_does_not_exist_is_not_typed(rig):
    assert "no such date" in rig.say("date February thirtieth twenty twenty seven").reason and not rig.desktop.text
