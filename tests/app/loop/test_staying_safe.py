"""Sleep, the focus guard, rehearsals and faults: no key goes astray, and none stays down."""

import pytest

from app.desktop.interface import FocusedWindow, Refused
from app.loop import events
from app.loop.events import Mode, State
from app.store.log import log_file, start_log


def test_asleep_only_a_wake_phrase_is_heard_and_it_types_nothing(make_rig):
    rig = make_rig(wake_phrase="hello computer")
    for wake_phrase in ("hello computer", "rise and shine"):
        rig.say("go to sleep")
        assert rig.state is State.ASLEEP
        assert rig.room.phrases == ["hello computer", "rise and shine"]
        rig.say("alpha")
        rig.say(wake_phrase)
        rig.say("bravo")
    assert rig.desktop.text == "bb"


def test_a_wake_phrase_that_cannot_be_said_does_not_lock_the_user_out(make_rig):
    rig = make_rig(wake_phrase="", start_asleep=True)
    assert "wake phrase cannot be used" in rig.told(events.Notice)[0].text
    rig.say("computer wake up")
    rig.wait(4)
    assert rig.state is State.LISTENING


@pytest.mark.parametrize(
    "cause",
    [
        lambda rig: rig.say("go to sleep"),
        lambda rig: rig.say("sign and sleep"),
        lambda rig: rig.service.set_mode(Mode.OFF),
        lambda rig: rig.service.capture(),
        lambda rig: rig.service.close(),
        lambda rig: setattr(rig.room, "fault", "unplugged"),
        lambda rig: setattr(rig.room, "gap", True),
        lambda rig: setattr(rig.desktop, "fault", "gone"),
    ],
    ids=["sleep", "sleep after keys", "off", "capture", "exit", "microphone", "suspend", "desktop"],
)
def test_everything_is_released(rig, cause):
    rig.say("hold shift drag grid")
    assert rig.desktop.down == ["shift", "left button"]
    cause(rig)
    rig.settle()
    assert not rig.desktop.down and rig.told(events.GridShown)[-1].cells == ()
    assert rig.told(events.Held)[-1].names == ()


def test_a_key_that_fails_leaves_none_down_and_is_told(rig):
    rig.desktop.broken_key = "t"
    rig.say("hold shift")
    assert rig.say("new tab").reason == rig.told(events.Notice)[0].text == "t is broken"
    assert rig.desktop.down == []


def test_nothing_is_typed_if_the_focus_moves_during_the_speech(rig):
    rig.room.hearing = True
    rig.settle()
    assert rig.state is State.HEARING
    rig.settle()
    rig.desktop.window = FocusedWindow(2, "editor")
    assert "focus moved" in rig.say("alpha").reason
    assert rig.say("bravo").acted
    assert rig.desktop.text == "b"


def test_typing_stops_when_the_focus_moves_under_it(rig):
    rig.desktop.after_press = lambda _: setattr(rig.desktop, "window", FocusedWindow(2))
    assert "focus moved" in rig.say("alpha bravo").reason
    assert rig.desktop.text == "a"


def test_sleep_cuts_a_long_output_short(rig):
    rig.clock.after(1, lambda: rig.hear("go to sleep"))
    rig.say("slowly")
    assert "stopped" in rig.told(events.Heard)[-1].reason
    assert (rig.desktop.text, rig.clock.now()) == ("a", 1)


def test_keys_are_not_sent_after_a_suspend(rig):
    rig.desktop.after_press = lambda _: setattr(rig.clock, "suspended_seconds", 3600)
    assert "too late" in rig.say("alpha bravo").reason
    assert rig.desktop.text == "a"


def test_a_test_sends_no_keys_even_when_off(rig):
    entries = [entry for entry in rig.told(events.AvailablePhrases)[-1].entries if entry.phrase.text == "alpha"]
    rig.service.set_mode(Mode.OFF)
    rig.settle()
    assert rig.state is State.OFF
    assert not rig.room.is_open
    rig.service.test(entries)
    rig.settle()
    heard = rig.say("alpha")
    assert (heard.utterance.accepted, heard.acted, rig.room.phrases, rig.desktop.sent) == (True, False, ["alpha"], [])
    rig.service.resume()
    rig.settle()
    assert rig.state is State.OFF


def test_a_capture_hands_over_takes(rig):
    rig.service.capture()
    rig.settle()
    rig.say("alpha")
    rig.settle()
    assert rig.told(events.Captured)
    assert len(rig.service.recent()) and not rig.desktop.sent


@pytest.mark.parametrize("part", ["room", "desktop"])
def test_a_fault_is_shown_and_ends_by_itself(rig, part):
    getattr(rig, part).fault = "it broke"
    rig.settle()
    assert rig.state is State.FAULTY
    assert rig.service.status.detail == "it broke"
    if part == "desktop":
        assert rig.say("alpha").reason == "it broke"
    getattr(rig, part).fault = ""
    rig.wait(4)
    assert rig.state is State.LISTENING
    assert rig.say("alpha").acted


def test_a_refusal_is_not_asked_again_until_the_user_wants_it(rig):
    def refuse():
        raise Refused("no")

    rig.desktop.focus = refuse
    rig.settle()
    assert rig.state is State.FAULTY
    del rig.desktop.focus
    assert (rig.say("alpha").reason, rig.opened) == ("no", 1)
    rig.service.set_mode(Mode.LISTENING)
    rig.wait(4)
    assert rig.state is State.LISTENING


def test_a_recogniser_that_cannot_be_built_is_tried_again(rig):
    rig.room.tuning_fault = "the model is damaged"
    rig.service.reload()
    rig.settle()
    assert rig.service.status == events.Status(State.FAULTY, "the model is damaged")
    rig.room.tuning_fault = ""
    rig.wait(4)
    assert rig.state is State.LISTENING


def test_new_settings_reach_the_recogniser(rig):
    rig.service.change(sensitivity=0.9, dictionary="numbers")
    rig.settle()
    assert rig.room.settings.sensitivity == 0.9 and "one" in rig.room.phrases


def test_the_log_has_faults_but_nothing_that_was_said_or_typed(rig, monkeypatch):
    monkeypatch.setattr("sys.excepthook", None)
    monkeypatch.setattr("threading.excepthook", None)
    start_log()
    rig.say("sign off")
    rig.desktop.type_text = lambda text: {}[text]
    rig.say("sign off")
    assert "internal error" in rig.service.status.detail
    logged = log_file().read_text(encoding="utf-8")
    assert "KeyError" in logged and "faulty" in logged
    assert not any(secret in logged for secret in ("Bye", "sign off", "notes"))


def test_a_second_demivox_types_only_when_the_first_has_gone(rig, make_rig):
    second = make_rig()
    assert "Another demivox" in second.say("alpha").reason
    rig.close()
    second.wait(4)
    assert second.state is State.LISTENING
    assert second.say("alpha").acted


def test_held_to_talk_the_keys_wait_for_the_hotkey_to_come_up(make_rig):
    rig = make_rig(hotkey="ctrl+f9", hotkey_mode="hold")
    assert rig.state is State.OFF and not rig.room.is_open
    rig.hotkey.changed(True)
    rig.say("alpha")
    assert rig.desktop.sent == []
    rig.room.unfinished = "hold shift"
    rig.hotkey.changed(False)
    rig.settle()
    assert (rig.desktop.sent, rig.state) == (["a", "+shift"], State.OFF)
