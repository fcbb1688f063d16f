"""What users stored with any version must open for ever. These fixtures are never written anew."""

from pathlib import Path

import numpy as np
import pytest

from app.api import recognize
from app.store.editors import is_editor
from app.store.folders import editors_file, replacements_file
from app.store.replacements import load_replacements
from engine.actions.kinds import Text
from engine.dictionary.active import kind_of
from engine.dictionary.syntax.parser import load_dictionary
from engine.recognizer import Recognizer
from engine.scorer.head import Head
from engine.spotter import Spotter
from engine.vocabulary import SCORERS
from engine.voice.profile import Profile
from engine.voice.rebuilding import is_stale, refreshed
from tests.engine.speech import COMMANDS, FOLDER, acted, heard, in_a_room, phrases, said

FIXTURES = Path(__file__).parent / "fixtures"


def test_a_version_1_dictionary_opens_whole():
    dictionary = load_dictionary(FIXTURES / "dictionary-1.txt")
    entries = {entry.phrase.text: entry for entry in dictionary.entries}
    assert (len(entries), list(dictionary.problems), dictionary.chain) == (9, [], True)
    assert entries["left three"].output == "{left*3}"
    assert entries["tab"].phrase.words == ((("T", "AE", "B"),),)
    assert list(entries["open brace"].actions) == [Text("{")]


def test_a_version_3_dictionary_opens_whole():
    dictionary = load_dictionary(FIXTURES / "dictionary-3.txt")
    assert (len(dictionary.entries), dictionary.problems, dictionary.entries[0].actions) == (5, (), (Text("one\ttwo"),))
    assert kind_of(("myterm", "a title"), [dictionary]) == "terminal"


def test_a_version_1_list_of_editors_opens():
    editors_file().write_bytes((FIXTURES / "editors-1.txt").read_bytes())
    assert is_editor("code Code") and not is_editor("chat")


def test_a_version_1_table_of_replacements_opens():
    replacements_file().write_bytes((FIXTURES / "replacements-1.txt").read_bytes())
    assert load_replacements() == {"lester": "Leicester"}


def test_a_version_1_profile_opens_whole_and_fits_the_shipped_models():
    profile = refreshed(Profile.load(FIXTURES / "profile-1"))
    assert [take.phrase.text for take in profile.takes] == ["switch window", "page up"]
    assert {name: len(takes) for name, takes in profile.sounds.items()} == {"spell": 2}
    assert set(profile.learned) == {"neural", "tree", "sounds"}
    assert not is_stale(profile)


def test_a_version_2_profile_opens_whole():
    profile = refreshed(Profile.load(FIXTURES / "profile-2"))
    assert [take.phrase.text for take in profile.takes] == ["switch window", "page up"]
    uses = [(take.phrase.text, take.missed, take.number) for take in profile.uses]
    assert uses == [("new tab", False, 3), ("close tab", True, 4), ("five", False, 5)]
    assert (profile.usage.phrases["close tab"].taken_for, profile.usage.days["2026-12-23"].said) == ("new tab", 7)
    assert [fit.takes for fit in profile.usage.fits] == [5]
    assert len(profile.sounds["spell"]) == 2


def test_a_version_1_head_opens_whole():
    """The fixture is a corner of each matrix of a trained one."""
    head = Head.load(FIXTURES / "head-1")
    assert sum(np.abs(each).sum() for each in head.adapters.values()) == pytest.approx(3.09, abs=1e-3)
    assert np.abs(head.feature_layer).sum() == pytest.approx(0.0606, abs=1e-4)
    scores = head.blocks.scores(head.blocks.hidden_from_rows(np.eye(4, dtype=np.float32)))
    assert scores.mean() == pytest.approx(-4.32, abs=1e-2)


def test_they_still_work_together():
    results = recognize(FOLDER / "abracadabra-4.flac", FIXTURES / "dictionary-1.txt", profile=FIXTURES / "profile-1")
    assert [(result.phrase, result.keys) for result in results if result.accepted] == [("<spell>", "{click}")]


@pytest.mark.parametrize("models", ["models-1", "models-2"])
@pytest.mark.parametrize("scorer", SCORERS)
def test_models_of_every_version_recognise_with_an_old_profile(models, scorer):
    profile = Profile.load(FIXTURES / "profile-1")
    recognizer = Recognizer(phrases(*COMMANDS, "<spell>"), scorer, profile, models=FIXTURES / models)
    stream = in_a_room(*map(said, ("switch window", "wake up", "scratch that", "abracadabra 4")))
    assert acted(recognizer, stream) == ["switch window", "scratch that", "<spell>"]


@pytest.mark.parametrize("models", ["models-1", "models-2"])
def test_models_of_every_version_spot(models):
    spotter = Spotter(phrases("meeting"), models=FIXTURES / models)
    assert [find.phrase for find in heard(spotter, in_a_room(said("sentence"), said("page up")))] == ["meeting"]
