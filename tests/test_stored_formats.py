"""What users stored with version 1 must open for ever. These fixtures are never written anew."""

from pathlib import Path

from app.api import recognize
from engine.dictionary.actions import Text
from engine.dictionary.parser import load_dictionary
from engine.voice.profile import Profile
from engine.voice.rebuilding import is_stale, refreshed
from tests.engine.speech import FOLDER

FIXTURES = Path(__file__).parent / "fixtures"


def test_a_version_1_dictionary_opens_whole():
    dictionary = load_dictionary(FIXTURES / "dictionary-1.txt")
    entries = {entry.phrase.text: entry for entry in dictionary.entries}
    assert (len(entries), list(dictionary.problems), dictionary.chain) == (9, [], True)
    assert entries["left three"].output == "{left*3}"
    assert entries["tab"].phrase.words == ((("T", "AE", "B"),),)
    assert list(entries["open brace"].actions) == [Text("{")]


def test_a_version_1_profile_opens_whole_and_fits_the_shipped_models():
    profile = refreshed(Profile.load(FIXTURES / "profile-1"))
    assert [take.phrase.text for take in profile.takes] == ["switch window", "page up"]
    assert {name: len(takes) for name, takes in profile.sounds.items()} == {"spell": 2}
    assert set(profile.learned) == {"neural", "tree", "sounds"}
    assert not is_stale(profile)


def test_they_still_work_together():
    heard = recognize(FOLDER / "abracadabra-4.flac", FIXTURES / "dictionary-1.txt", profile=FIXTURES / "profile-1")
    assert [(result.phrase, result.keys) for result in heard if result.accepted] == [("<spell>", "{click}")]
