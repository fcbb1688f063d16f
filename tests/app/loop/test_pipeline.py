"""Slow stages, the held hotkey and the order of requests."""

from contextlib import closing

import pytest

from app.desktop.controls import ProgramIsSlow
from app.desktop.interface import FocusedWindow
from app.loop.events import Asked, Heard, Notice, State
from app.store.dictionaries import Library
from tests.app.loop.dictating import Engine, dictate, finish_all
from tests.app.loop.rig import Postponed, Rig, library_of
from tests.app.loop.test_pointing import Page
from tests.engine.speech import in_a_room, said

TERMINAL = FocusedWindow(7, "xterm")


@pytest.fixture
def make(tmp_path):
    (tmp_path / "mine.txt").write_text("@always\nsend it after all = {type again}{enter}")
    rigs = []

    def make(**settings):
        engine, worker, page = Engine(), Postponed(), Page()
        parts = {"dictation_engine": engine, "workers": {"engine": worker}, "open_controls": lambda: page}
        rigs.append(rig := Rig(Library(tmp_path), parts=parts, **settings))
        rig.engine, rig.worker, rig.page = engine, worker, page
        rig.settle()
        return rig

    yield make
    for rig in rigs:
        rig.close()


def hold(rig, down):
    rig.hotkey.changed(down)
    rig.settle()


def test_a_sentence_keeps_its_window_through_a_second_hold(make):
    rig = make(hotkey="ctrl+f9", hotkey_mode="hold")
    hold(rig, True)
    dictate(rig, "say …", "Say remove all files.", finish=False)
    hold(rig, False)
    rig.desktop.window = TERMINAL
    hold(rig, True)
    rig.worker.run()
    rig.settle()
    hold(rig, False)
    assert not rig.desktop.text and "focus moved" in rig.told(Heard)[-1].reason


def test_what_waits_behind_the_hotkey_has_an_outcome_after_a_gap(make):
    rig = make(hotkey="ctrl+f9", hotkey_mode="hold")
    hold(rig, True)
    assert rig.say("comma") is None
    rig.room.gap = True
    hold(rig, False)
    (heard,) = rig.told(Heard)
    assert "broke off" in heard.reason and not rig.desktop.sent


@pytest.mark.parametrize("is_speaking", [False, True])
def test_speech_that_breaks_off_has_an_outcome(make, is_speaking):
    rig = make()
    rig.room.hearing, rig.room.gap = is_speaking, True
    rig.settle()
    assert ["broke off" in each.reason for each in rig.told(Heard)] == [True] * is_speaking


@pytest.mark.parametrize("is_spoken", [False, True])
def test_speech_in_sound_that_came_too_late_has_an_outcome(make, is_spoken):
    rig = make()
    rig.room.gap, rig.room.dropped = True, in_a_room(said("new tab") * is_spoken)
    rig.settle()
    assert ["too busy" in each.reason for each in rig.told(Heard)] == [True] * is_spoken and not rig.desktop.sent


def test_text_that_is_typed_again_comes_before_the_keys_after_it(make):
    rig = make()
    assert not rig.say("send it after all").acted and not rig.desktop.sent
    dictate(rig, "say …", "Say one two three.", finish=False)
    rig.say("stop")
    finish_all(rig)
    assert rig.say("send it after all").acted and rig.desktop.text == "One two three.\n"


def test_a_draft_is_not_sent_before_the_sentence_that_is_on_its_way_into_it(make):
    rig = make()
    dictate(rig, "say …", "Say one two three.", finish=False)
    rig.say("send draft")
    assert not rig.told(Asked)
    finish_all(rig)
    assert rig.told(Asked) and rig.desktop.text


def test_a_hung_engine_is_shown_and_holds_keys_up_for_seconds_only(make):
    rig = make()
    dictate(rig, "say …", "Say one two three.", finish=False)
    rig.worker.waiting[0][0].set_running_or_notify_cancel()
    rig.say("enter")
    rig.wait(2)
    assert rig.state is State.BUSY
    rig.wait(5)
    assert [heard.acted for heard in rig.told(Heard)] == [False, False] and rig.state is State.LISTENING
    assert rig.say("comma").acted and rig.desktop.text == ","
    rig.worker.run()  # it was only slow
    assert "type it here" in rig.told(Notice)[-1].text and rig.say("type it here").acted


def test_stop_frees_the_keys_at_once(make):
    rig = make()
    dictate(rig, "say …", "Say one two three.", finish=False)
    rig.say("stop")
    assert rig.say("comma").acted


def test_names_are_read_only_for_speech_that_needs_them_and_a_click_waits_for_them(make):
    rig = make()
    rig.room.hearing = True
    rig.settle()
    for words in ("some other talk", "comma", "switch to other"):
        rig.say(words)
    assert rig.page.readings == 0
    rig.hear("click save")
    rig.hear("comma")
    rig.clock.sleep(3)
    rig.settle()
    assert [heard.phrase for heard in rig.told(Heard)[-2:] if heard.acted] == ["click save", "comma"]
    assert rig.page.pressed == [0] and rig.page.readings == 1


def test_a_program_that_did_not_answer_is_left_alone_for_a_while(make):
    def hang(window):
        rig.page.readings += 1
        raise ProgramIsSlow

    rig = make()
    rig.page.showing = hang
    reasons = [rig.say("click save").reason for _ in range(3)]
    assert rig.page.readings == 1 and "does not answer" in reasons[0] and "left alone" in reasons[2]
    del rig.page.showing
    rig.wait(5)
    assert rig.say("click save").acted


def test_a_setting_does_not_undo_a_mode_that_was_chosen_meanwhile(make):
    rig = make()
    rig.say("spelling mode")
    rig.service.change(overlay=False)
    assert rig.say("alpha").acted


def test_the_old_dictionaries_are_heard_while_a_changed_one_is_read_elsewhere(tmp_path):
    worker = Postponed()
    with closing(
        Rig(library_of(tmp_path, {"mine": "@always\nalpha = a"}), parts={"workers": {"dictionaries": worker}})
    ) as rig:
        rig.settle()
        (tmp_path / "mine.txt").write_text("@always\nalpha = changed")
        rig.wait(2)
        rig.say("alpha")
        worker.run()
        rig.say("alpha")
        assert rig.desktop.text == "achanged"
