"""What "scratch that" may remove."""

from dataclasses import replace

import pytest

from app.desktop.interface import FocusedWindow
from app.loop.output.text_memory import letters_in


def test_it_does_not_reach_past_what_was_typed_by_hand(rig):
    rig.say("alpha")
    rig.desktop.user_presses = 1
    for words in ("bravo", "scratch that"):
        assert rig.say(words).acted
    assert not rig.say("scratch that").acted
    assert rig.desktop.text == "a"


def test_the_hotkey_is_not_typing_by_hand(make_rig):
    rig = make_rig(hotkey="ctrl+f9", hotkey_mode="hold")
    for words, by_hand in (("alpha", 0), ("bravo", 0), ("scratch that", 0), ("scratch that", 1)):
        rig.desktop.user_presses = 1 + by_hand
        rig.hotkey.press()
        rig.say(words)
        rig.hotkey.changed(False)
        rig.settle()
    assert rig.desktop.text == "a"


@pytest.mark.parametrize(
    ("title", "left"), [("letter", "a"), ("notes 2", "a"), ("*notes", ""), ("notes [Modified]", "")]
)
def test_it_does_not_reach_into_another_tab(rig, title, left):
    rig.say("alpha")
    rig.desktop.window = replace(rig.desktop.window, title=title)
    rig.say("scratch that")
    assert rig.desktop.text == left


def test_where_neither_the_field_nor_the_user_s_keys_can_be_seen_it_refuses(rig):
    rig.desktop.user_presses = None
    rig.say("alpha")
    assert not rig.say("scratch that").acted and rig.desktop.text == "a"


def test_it_does_not_count_on_text_among_a_repeating_key(rig):
    rig.say("run alpha")
    assert not rig.say("scratch that").acted


@pytest.mark.parametrize(
    ("said", "left"),
    [
        (["alpha", "bravo space bravo", "scratch that"], "a"),
        (["alpha", "bravo", "scratch that", "scratch that"], ""),
        (["alpha", "sign off", "scratch that"], "a"),
        (["alpha", "bravo bravo", "back space", "scratch that"], "abb"),
        (["alpha", "bravo scratch that alpha"], "aa"),
        (["alpha enter", "scratch that"], "a\n"),
        (["alpha", "go down", "scratch that"], "a"),
        (["alpha", "click", "scratch that"], "a"),
        (["alpha", "hold control", "scratch that"], "a"),
    ],
)
def test_scratch_removes_only_what_is_known_to_be_before_the_cursor(rig, said, left):
    for words in said:
        rig.say(words)
    assert rig.desktop.text == left


def test_scratch_does_not_reach_into_another_window(rig):
    rig.say("alpha")
    rig.desktop.window = FocusedWindow(2)
    assert "nothing was typed here" in rig.say("scratch that").reason


@pytest.mark.parametrize(("text", "length"), [("Zoë", 3), ("e\u0301", 1), ("👩‍👩‍👧", 1), ("👍🏽!", 2), ("🇩🇪", 1)])
def test_a_joined_character_is_one_backspace(text, length):
    assert letters_in(text) == length
