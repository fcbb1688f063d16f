"""Text and keys in one breath."""

import pytest

from app.api import mimic
from tests.app.loop.dictating import dictate, dictating_rig


@pytest.fixture
def rig(tmp_path):
    yield from dictating_rig(tmp_path)


@pytest.mark.parametrize(
    ("transcript", "keys"),
    [
        ("Say apples, press tab, 12, press enter.", "apples{tab}12{enter}"),
        ("Say apples. Press Tab. Pears. Press Shift Tab.", "apples{tab}Pears{shift+tab}"),
        ("Say hello press tab 3 times.", "hello{tab}{times 3}"),
        ("Say hello, press tab, press enter.", "hello{tab}{enter}"),
    ],
)
def test_keys_are_pressed_between_the_texts(rig, transcript, keys):
    heard = dictate(rig, "say …", transcript)
    assert (heard.acted, heard.keys) == (True, keys)


@pytest.mark.parametrize(
    "sentence",
    [
        "press enter",
        "to go on, just press enter",
        "please press enter to go on",
        "call the press office",
        "don't press enter",
    ],
)
def test_a_sentence_about_pressing_is_text(rig, sentence):
    assert dictate(rig, "say …", f"Say {sentence}").keys == sentence


def test_while_dictating_it_is_all_text(rig):
    rig.say("start dictating")
    rig.worker.run()
    assert "{" not in dictate(rig, "…", "Apples press tab twelve press enter.").keys


def test_mimic_does_the_same():
    assert [each.keys for each in mimic("say apples press tab twelve press enter")] == [
        "apples",
        "{tab}",
        "twelve",
        "{enter}",
    ]
