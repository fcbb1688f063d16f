import string
from itertools import combinations
from pathlib import Path

import pytest

from engine.actions.keys import KEYS, PLATFORMS
from engine.actions.kinds import Chord, Hold, LineBreak, ManageWindow, Redo, Text, Undo, UnlessTyping
from engine.actions.output import parse_output
from engine.dictionary.active import combine, select
from engine.dictionary.editing.likeness import confusable_entries, confusable_values
from engine.dictionary.editing.review import remarks, unknown_targets
from engine.dictionary.entry import spelled_out
from engine.dictionary.syntax.parser import load_dictionary
from engine.storage import DICTIONARIES
from tests.engine.dictionary.saying import meant

SHIPPED = [load_dictionary(path) for path in sorted(DICTIONARIES.glob("*.txt"))]
MADE_SAFER = ManageWindow | LineBreak | Undo | Redo | UnlessTyping  # these were plain keys once
ENTRIES = [entry for dictionary in SHIPPED for entry in dictionary.entries]
RELEASED = [load_dictionary(path) for path in sorted(Path(__file__).parents[1].glob("fixtures/dictionaries-*/*.txt"))]


def active(dictionaries, chosen="", window=""):
    by_name = {each.name: each for each in dictionaries}
    return combine(select(dictionaries, by_name.get(chosen), (window, ""), ""))


@pytest.mark.parametrize("dictionary", SHIPPED, ids=lambda dictionary: dictionary.name)
def test_check_has_nothing_to_say(dictionary):
    assert dictionary.entries
    assert [*dictionary.problems, *remarks(dictionary), *unknown_targets(dictionary, [d.name for d in SHIPPED])] == []


def test_no_two_phrases_sound_alike_even_with_every_dictionary_active():
    """But for the names of letters after "press", which cannot be reworded. Each has a word too, such as "bravo"."""
    pairs = [(first.phrase.text, second.phrase.text) for first, second in confusable_entries(ENTRIES)]
    assert sorted(map(sorted, pairs)) == [["press a", "press e"], ["press end", "press n"]]
    assert [problem for dictionary in SHIPPED for problem in confusable_values(dictionary)] == []


@pytest.mark.parametrize("released", RELEASED, ids=lambda dictionary: dictionary.name)
def test_every_phrase_of_each_release_is_still_there_and_a_copy_of_its_file_still_works(released):
    now, with_copy = (
        active(each, chosen=released.name)
        for each in (SHIPPED, [released, *(each for each in SHIPPED if each.name != released.name)])
    )
    plain = [entry for entry in released.entries if not entry.template]
    assert not released.problems
    assert [entry.key for entry in plain if with_copy.meaning(entry).actions != entry.actions] == []
    for entry in plain:
        (found,) = meant(entry.phrase.text, now)
        assert found.actions == entry.actions or isinstance(found.actions[0], MADE_SAFER)


@pytest.mark.parametrize(
    ("said", "keys", "where"),
    [
        ("control shift tango", "{ctrl+shift+t}", {}),
        ("control c", "{ctrl+c}", {}),
        ("windows lima", "{super+l}", {}),
        ("alt function four", "{alt+f4}", {}),
        ("function twelve", "{f12}", {}),
        ("number four hundred and six", "406", {}),
        ("number thirty", "30", {}),
        ("go down eleven times", "{down}{times 11}", {}),
        ("select three words left", "{ctrl+shift+left*3 | mac: alt+shift+left*3}", {}),
        ("select three words left", "{nothing}", {"window": "xterm"}),
        ("mouse grid five three left click", "{grid}{grid 5}{grid 3}{click}", {}),
        ("tab three", "{mod+3 | linux: alt+3}", {"window": "firefox"}),
        ("go to line one hundred and twenty", "{ctrl+g}{wait 300}120{enter}", {"window": "code"}),
        ("nineteen eighty four", "1984", {"chosen": "numbers"}),
        ("capital alpha bravo seven", "Ab7", {"chosen": "spelling"}),
    ],
)
def test_whole_families_of_commands_can_be_said(said, keys, where):
    assert "".join(entry.output for entry in meant(said, active(SHIPPED, **where))) == keys


def test_a_bare_letter_cannot_lock_the_screen():
    (entry,) = meant("windows l", active(SHIPPED))
    assert entry.output.startswith("{nothing:")


def test_dictionaries_that_are_always_on_never_clash():
    always = [{entry.key for entry in dictionary.entries} for dictionary in SHIPPED if dictionary.always]
    assert not any(first & second for first, second in combinations(always, 2))


def test_every_key_of_a_full_keyboard_has_a_phrase():
    alone = [entry.actions[0] for entry in spelled_out(ENTRIES) if len(entry.actions) == 1]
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
