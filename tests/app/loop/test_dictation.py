"""Dictation in the loop, with a stand-in for the engine."""

import numpy as np
import pytest

from app.desktop.interface import FocusedWindow
from app.dictation.models import NO_MODEL
from app.loop.events import Heard, Notice
from app.loop.pipeline.engine_worker import IDLE_SECONDS
from engine.vocabulary import DictatedSpeech
from tests.app.loop.dictating import dictate, dictating_rig, finish_all
from tests.app.loop.test_pointing import begin_to_speak
from tests.engine.editing.marked import field_of

rig = pytest.fixture(dictating_rig, name="rig")


def test_sentences_follow_one_another_and_the_last_is_taken_back(rig):
    dictate(rig, "say …", "Say call Sam at ten.")
    rig.say("start dictating")
    finish_all(rig)
    dictate(rig, "…", "Bring the keys.")
    dictate(rig, "say …", "They are new, new line, thanks.")  # it only sounded like "say"
    assert rig.desktop.text == "Call Sam at 10. Bring the keys. They are new\nThanks."
    rig.say("scratch that")
    dictate(rig, "say …", "Say new tab.")
    assert rig.desktop.marked == "Call Sam at 10. Bring the keys. New tab|"


@pytest.mark.parametrize(("goes_on", "typed"), [(False, "Call Sam"), (True, "Call Sam at 10.")])
def test_what_was_written_down_during_the_pause_is_typed_only_if_the_sentence_ends_there(rig, goes_on, typed):
    rig.room.hearing = True
    rig.room.likely_dictation = begun = DictatedSpeech(np.zeros(9, np.float32), slice(0))
    rig.engine.texts.append("Say call Sam.")
    rig.settle()
    rig.worker.run()
    rig.settle()
    assert not rig.engine.texts and not rig.desktop.text
    rig.room.likely_dictation = None
    dictate(rig, "say …", "Say call Sam at ten.", samples=np.zeros(20, np.float32) if goes_on else begun.samples)
    assert rig.desktop.text == typed


def test_what_stands_before_the_caret_is_read_where_nothing_was_typed(rig):
    rig.desktop.field = field_of("We met at")
    dictate(rig, "say …", "Say, The old mill.")
    assert rig.desktop.text == " the old mill."


@pytest.mark.parametrize(
    ("pattern", "transcript", "sent"),
    [
        ("search for …", "Search for {a}\nb.", ["+ctrl", "+l", "-l", "-ctrl", *"{a} b", "+enter", "-enter"]),
        ("snake case …", "Snake case: a}{b.", [*"a_b"]),
        ("say …", "Say {tab}\n", [*"{tab}"]),
        ("say …", "Stay calm.", []),
    ],
)
def test_dictated_text_is_only_ever_text(rig, pattern, transcript, sent):
    dictate(rig, pattern, transcript)
    assert [each.lower() for each in rig.desktop.sent] == sent


@pytest.mark.parametrize("is_readable", [True, False])
def test_a_word_is_selected_and_said_again(rig, is_readable):
    rig.desktop.is_readable = is_readable
    dictate(rig, "say …", "Say bring the keys now.")
    begin_to_speak(rig)
    rig.say("select keys")
    dictate(rig, "say …", "Say letters.")
    assert rig.desktop.marked == "Bring the letters now.|"
    assert rig.say("scratch that").acted and rig.desktop.marked == "Bring the [keys] now."


def test_a_pause_to_think_is_no_full_stop(rig):
    dictate(rig, "say …", "Say send it too.")
    rig.engine.joint_texts.append("Say send it to Margaret before noon.")
    dictate(rig, "say …", "", continues=True)
    assert rig.desktop.marked == "Send it to Margaret before noon.|"


def test_a_sign_that_is_said_after_a_sentence_replaces_the_engines(rig):
    dictate(rig, "say …", "Say is the shop open today.")
    rig.say("question mark")
    assert rig.desktop.marked == "Is the shop open today?|"


def test_a_command_that_only_sounded_like_say_is_done(rig):
    assert dictate(rig, "say …", "Save as.").keys == "{mod+shift+s}"
    assert "did not hear “say”" in dictate(rig, "say …", "Select committee.").reason


def test_a_command_that_begins_like_a_pattern_is_not_taken_for_its_words(rig):
    assert dictate(rig, "find …", "Find next.").phrase == "find next"
    assert "next week" in dictate(rig, "find …", "Find next week.").keys


def test_talk_that_only_sounded_like_say_is_not_carried_on(rig):
    assert "did not hear “say”" in dictate(rig, "say …", "Stay calm.").reason
    assert not dictate(rig, "say …", "And sit down.", continues=True).acted and not rig.desktop.sent


def test_keys_keep_their_order_and_what_sends_none_does_not_wait(rig):
    dictate(rig, "say …", "Say one two three.", finish=False)
    rig.say("press enter")
    assert rig.say("what can I say").acted and not rig.desktop.sent
    rig.wait(5)
    finish_all(rig)
    assert rig.desktop.text == "One two three.\n"


@pytest.mark.parametrize("interruption", ["focus", "stop"])
def test_text_that_could_not_be_typed_is_kept_and_typed_on_request(rig, interruption):
    dictate(rig, "say …", "Say one two three.", finish=False)
    if interruption == "focus":
        rig.desktop.window = FocusedWindow(7, "chat")
    else:
        rig.say("stop")
    heard = finish_all(rig)
    assert (heard.phrase, heard.acted, rig.desktop.text) == ("say one two three.", False, "")
    for _ in range(2):
        rig.say("type it here")
        rig.settle()
    assert rig.desktop.text == "One two three." and "no text is being held back" in rig.told(Heard)[-1].reason


def test_with_no_model_it_says_how_to_get_one_and_commands_go_on(rig):
    rig.engine.fault = NO_MODEL
    assert dictate(rig, "say …", "").reason == NO_MODEL
    rig.say("start dictating")
    finish_all(rig)
    assert rig.told(Notice)[-1].text == NO_MODEL and rig.say("comma").acted


def test_the_engine_is_loaded_on_first_use_and_freed_when_long_idle(rig):
    rig.say("comma")
    assert not rig.worker.waiting
    dictate(rig, "say …", "Say hello.")
    assert rig.engine.is_open
    rig.clock.sleep(IDLE_SECONDS + 1)
    rig.settle()
    rig.worker.run()
    assert not rig.engine.is_open
