import numpy as np
import pytest

from engine.errors import DemivoxError
from engine.frontend import RATE
from engine.recognizer import Recognizer
from engine.voice.profile import SOUND_NETWORK, Profile
from engine.voice.sounds import growing_network
from engine.voice.sounds.growing_network import GrowingNetwork
from engine.voice.sounds.teaching import FIRST_TAKES, LATEST_TAKES, forget, teach
from tests.engine.speech import COMMANDS, acted, hiss, in_a_room, phrases, said


def pop(seed):
    time = np.arange(RATE // 12) / RATE
    pitch = np.random.default_rng(seed).uniform(480, 540)
    return in_a_room((0.4 * np.sin(2 * np.pi * pitch * time) * np.exp(-60 * time)).astype(np.float32))


def long_hiss(seed):
    return in_a_room(np.diff(hiss(0.4 + seed / 30, 0.05, seed), 2))


def tune(number):
    """Three notes; each number gives another tune."""
    notes = np.repeat(300 * 1.5 ** np.array(np.unravel_index(number, (4, 4, 4))), RATE // 7)
    return in_a_room((0.2 * np.sin(2 * np.pi * np.cumsum(notes) / RATE)).astype(np.float32))


def word(number):
    return in_a_room(said(f"abracadabra {number}"))


SOUNDS = {"pop": pop, "hiss": long_hiss, "spell": word}


@pytest.fixture(scope="module")
def profile():
    taught = Profile()
    for name, make in SOUNDS.items():
        lesson = teach(taught, name, [make(1), make(2), make(3)])
        assert lesson.warnings == ()
        taught = lesson.profile
    return taught


def service(profile, names=SOUNDS):
    return Recognizer(phrases(*COMMANDS, *(f"<{name}>" for name in names)), profile=profile)


def test_sounds_work_beside_phrases_and_others_are_rejected(profile, tmp_path):
    profile.save(tmp_path)
    stream = np.concatenate([pop(4), in_a_room(said("switch window"), said("wake up")), long_hiss(4), tune(7), word(4)])
    assert acted(service(Profile.load(tmp_path)), stream) == ["<pop>", "switch window", "<hiss>", "<spell>"]


def test_a_sound_that_is_not_in_the_dictionary_does_nothing(profile):
    assert acted(service(profile, ["hiss"]), pop(4)) == []


def test_fifty_more_sounds_make_it_forget_nothing(profile):
    grown = profile
    for number in range(50):
        grown = teach(grown, f"tune {number}", [tune(number)]).profile
    recognizer = service(grown, grown.sounds)
    for name in SOUNDS:
        assert [acted(recognizer, in_a_room(take)) for take in grown.sounds[name]] == [[f"<{name}>"]] * 3


def test_uses_are_learned_within_bounds_and_the_first_takes_stay(profile):
    grown = profile
    for seed in range(10, 24):
        grown = teach(grown, "POP", [pop(seed)]).profile
    assert (
        len(grown.sounds["pop"])
        == list(grown.learned[SOUND_NETWORK]["labels"]).count("pop")
        == FIRST_TAKES + LATEST_TAKES
    )
    np.testing.assert_array_equal(grown.sounds["pop"][0], profile.sounds["pop"][0])


def test_a_sound_too_near_another_or_a_phrase_gets_a_warning(profile):
    assert "<pop>" in teach(profile, "click", [pop(5)]).warnings[0]
    assert "“switch window”" in teach(profile, "swap", [said("switch window")], phrases(*COMMANDS)).warnings[0]


def test_a_forgotten_sound_is_gone_with_its_states(profile):
    fewer = forget(profile, "spell")
    assert acted(service(fewer), np.r_[word(4), pop(4)]) == ["<pop>"]
    assert len(fewer.learned[SOUND_NETWORK]["means"]) < len(profile.learned[SOUND_NETWORK]["means"])


@pytest.mark.parametrize(("name", "take", "cause"), [("a", hiss(1), "take 1 is silent"), ("a=b", pop(1), "name")])
def test_bad_lessons_are_refused(name, take, cause):
    with pytest.raises(DemivoxError, match=cause):
        teach(Profile(), name, [take])


def test_the_network_grows_only_for_what_is_new_and_stops_when_full(monkeypatch):
    network, frames = GrowingNetwork(2), np.array([[0, 0], [0.1, 0], [1, 0], [1, 1]], np.float32)
    network.learn("a", frames)
    network.learn("a", frames + 0.01)
    assert [path.states.tolist() for path in network.paths] == [[0, 0, 1, 2]] * 2
    assert network.transitions[0] == {0: 2, 1: 2}
    monkeypatch.setattr(growing_network, "MOST_STATES", 4)
    network.learn("b", np.array([[5, 5], [9, 9], [20, 20]], np.float32))
    assert len(network.means) == 4
