import numpy as np
import pytest

from engine.confusion import confusable_pairs
from engine.frontend import RATE
from engine.kernels import is_compiled
from engine.recognizer import Recognizer
from engine.vocabulary import SCORERS
from tests.engine.speech import COMMANDS, acted, heard, hiss, in_a_room, phrases, said


@pytest.fixture(scope="module")
def recognizer():
    return Recognizer(phrases(*COMMANDS))


@pytest.mark.parametrize("scorer", SCORERS)
def test_every_scorer_finds_the_phrases_and_their_times(scorer):
    names = "switch window", "go to sleep", "scratch that"
    utterances = heard(Recognizer(phrases(*COMMANDS), scorer), in_a_room(*map(said, names)))
    assert [(u.recognitions[0].phrase, u.accepted) for u in utterances] == [(name, True) for name in names]
    assert utterances[0].recognitions[0].start == pytest.approx(1.4, abs=0.15)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda x: x * 1e-3,
        lambda x: np.clip(x * 6, -1, 1),
        lambda x: x + 0.3,
        lambda x: np.trim_zeros(x),
        lambda x: np.pad(x, 5 * RATE),
        lambda x: x + hiss(len(x) / RATE, 0.015),
    ],
    ids=["soft", "clipped", "offset", "no pause", "digital silence", "noisy"],
)
def test_recordings_as_they_really_come(recognizer, spoil):
    assert acted(recognizer, spoil(said("switch window")).astype(np.float32)) == ["switch window"]


@pytest.mark.parametrize("name", ["wake up", "sentence", "abracadabra 1", "charlie whiskey seven"])
def test_a_lookalike_or_a_phrase_inside_a_sentence_does_not_fire(recognizer, name):
    utterances = heard(recognizer, in_a_room(said(name)))
    assert utterances
    assert all(utterance.reason and not utterance.accepted for utterance in utterances)


def test_a_phrase_straight_after_talk_does_not_act(recognizer):
    talk, command = np.trim_zeros(said("sentence")), said("switch window")
    after, alone = (heard(recognizer, in_a_room(*parts))[-1] for parts in ([np.r_[talk, command]], [talk, command]))
    assert "straight after other talk" in after.reason
    assert alone.accepted


@pytest.mark.parametrize("chunk", [61, 176, 1000, 8192])
def test_chunking_makes_no_difference(recognizer, chunk):
    stream = in_a_room(said("page up"), said("wake up"), said("scratch that"))
    assert heard(recognizer, stream, chunk) == heard(recognizer, stream)


def test_a_phrase_acts_early_unless_a_longer_one_could_follow():
    stream = in_a_room(said("switch window"))

    def samples_needed(*texts):
        recognizer = Recognizer(phrases(*texts))
        return next(at for at in range(0, len(stream), 176) if recognizer.feed(stream[at : at + 176]))

    assert samples_needed("switch window", "switch window left") - samples_needed("switch window") > 0.15 * RATE


@pytest.mark.parametrize("skipped", range(0, 176, 22))
def test_a_phrase_with_a_soft_ending_acts_early_too(recognizer, skipped):
    stream = in_a_room(said("back space"))[skipped:]
    recognizer.reset()
    fed, utterance = next(
        (at + 176, each) for at in range(0, len(stream), 176) for each in recognizer.feed(stream[at : at + 176])
    )
    recognizer.reset()
    assert utterance.accepted
    assert fed / RATE - utterance.end < 0.3


def test_a_chain_is_accepted_whole_or_not_at_all():
    stream = in_a_room(said("go down five times"))
    whole = Recognizer(phrases("go down", "go up", chains=True) + phrases("five times", follows=True))
    assert acted(whole, stream) == ["go down", "five times"]
    whole.set_phrases(phrases("go down", "go up", chains=True) + phrases("three more", follows=True))
    assert acted(whole, stream) == []


def test_no_phrases_and_no_samples_are_ordinary():
    recognizer = Recognizer([])
    assert recognizer.feed(np.zeros(0, np.float32)) == recognizer.finish() == []
    assert acted(recognizer, in_a_room(said("page up"))) == []


def test_warming_up_compiles(recognizer):
    recognizer.warm_up()
    assert is_compiled()


def test_phrases_that_sound_alike_are_paired():
    pairs = confusable_pairs(phrases("right", "write", "mute", "newt", "go left", "go right", "bee", "dee"))
    assert {("right", "write"), ("bee", "dee")} <= set(pairs)
    assert ("go left", "go right") not in pairs
