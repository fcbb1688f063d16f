import string
from itertools import combinations

import pytest

from engine.confusion import confusable_pairs
from engine.dictionary.actions import Chord, Hold, Text
from engine.dictionary.keys import KEYS, PLATFORMS
from engine.dictionary.output import parse_output
from engine.dictionary.parser import load_dictionary
from engine.dictionary.review import remarks, unknown_targets
from engine.storage import DICTIONARIES

SHIPPED = [load_dictionary(path) for path in sorted(DICTIONARIES.glob("*.txt"))]
ENTRIES = [entry for dictionary in SHIPPED for entry in dictionary.entries]


@pytest.mark.parametrize("dictionary", SHIPPED, ids=lambda dictionary: dictionary.name)
def test_check_has_nothing_to_say(dictionary):
    assert dictionary.entries
    assert [*dictionary.problems, *remarks(dictionary), *unknown_targets(dictionary, [d.name for d in SHIPPED])] == []


def test_no_two_phrases_sound_alike_even_with_every_dictionary_active():
    actions = {entry.phrase.text: entry.actions for entry in ENTRIES}
    pairs = confusable_pairs(list({entry.phrase.text: entry.phrase for entry in ENTRIES}.values()))
    assert [(first, second) for first, second in pairs if actions[first] != actions[second]] == []


def test_dictionaries_that_are_always_on_never_clash():
    always = [{entry.key for entry in dictionary.entries} for dictionary in SHIPPED if dictionary.always]
    assert not any(first & second for first, second in combinations(always, 2))


def test_every_key_of_a_full_keyboard_has_a_phrase():
    alone = [entry.actions[0] for entry in ENTRIES if len(entry.actions) == 1]
    keys = {action.keys[0] for action in alone if isinstance(action, Chord | Hold) and len(action.keys) == 1}
    not_on_most_keyboards = {"altgr", *(f"f{number}" for number in range(13, 25))}
    only_in_chords_on_a_mac = {"menu", "printscreen"}
    assert set(KEYS) - keys - only_in_chords_on_a_mac == not_on_most_keyboards
    typed = {action.text for action in alone if isinstance(action, Text)}
    assert set(string.ascii_letters + string.digits + string.punctuation) <= typed


@pytest.mark.parametrize("platform", PLATFORMS)
def test_copy_uses_the_platforms_modifier(platform):
    (editing,) = (dictionary for dictionary in SHIPPED if dictionary.name == "editing")
    (copy,) = (entry for entry in editing.entries if entry.key == "copy that")
    assert parse_output(copy.output, platform) == (Chord(("super" if platform == "mac" else "ctrl", "c")),)
