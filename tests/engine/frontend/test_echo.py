import numpy as np
import pytest

from engine.frontend import RATE
from engine.frontend.echo.canceller import EchoCanceller
from engine.readings.pronouncer import Pronouncer
from engine.recognizer import Recognizer
from engine.spotter import Spotter
from tests.benchmarks.echo import through, with_canceller
from tests.engine.speech import hiss, said

ROOM = np.r_[1, 0.05 * np.random.default_rng(0).normal(size=2000) * np.geomspace(1, 1e-2, 2000)]
TALK = np.concatenate([said("sentence"), said("stay calm"), said("sentence-wake-up")] * 2)
PHRASES = [Pronouncer().phrase(text) for text in ("new tab", "save file", "wake up")]


def cancelled(heard, played, sizes=(2756,)):
    canceller, cuts = EchoCanceller(), np.cumsum(np.resize(sizes, len(heard)))
    pieces = (np.split(stream, cuts[cuts < len(heard)]) for stream in (heard, played))
    return np.concatenate([*map(canceller.feed, *pieces), canceller.finish()])


def in_the_room(played, delay=0.2, ppm=60):
    return through(ROOM, played, delay, ppm) + np.resize(hiss(3), len(played))


@pytest.mark.parametrize(("delay", "ppm"), [(0.01, 0), (0.2, 100), (0.5, -100)])
def test_it_finds_the_delay_and_follows_the_clocks(delay, ppm):
    heard = through(ROOM, TALK, delay, ppm)
    assert cancelled(heard, TALK)[5 * RATE :].std() < heard.std() / 10


def test_it_follows_a_computer_that_is_moved():
    heard = np.r_[through(ROOM, TALK, 0.1, 0), 2 * through(-ROOM[:900], TALK, 0.105, 0)].astype(np.float32)
    assert cancelled(heard, np.r_[TALK, TALK])[len(TALK) + 4 * RATE :].std() < heard.std() / 10


def test_a_microphone_that_falls_quite_silent_does_no_harm():
    heard = np.r_[through(ROOM, TALK, 0.1, 0), np.zeros(3 * len(TALK), np.float32)]
    played = np.r_[TALK, np.resize(np.r_[np.float32(1e-3), np.zeros(RATE // 2, np.float32)], 3 * len(TALK))]
    assert np.isfinite(cancelled(heard, played)).all()


def test_chunks_make_no_difference():
    played = np.r_[np.zeros(9000, np.float32), TALK[: 4 * RATE], np.zeros(2 * RATE, np.float32), TALK[:RATE]]
    heard = in_the_room(played)
    whole = cancelled(heard, played, [len(heard)])
    assert len(whole) == len(heard) and np.allclose(whole, cancelled(heard, played, [1, 700, 127, 0, 3000]), atol=1e-6)


def test_with_a_headset_the_samples_are_untouched():
    heard = np.resize(said("save-file"), len(TALK))
    assert np.array_equal(cancelled(heard, TALK), heard)


def test_a_command_that_is_played_is_never_obeyed_and_one_said_over_talk_is():
    recognizer, played = Recognizer(PHRASES), np.pad(said("save-file"), RATE)
    assert [each.accepted for each in with_canceller(recognizer, in_the_room(played), 0 * played)] == [True]
    assert with_canceller(recognizer, in_the_room(played), played) == []
    heard = in_the_room(TALK)
    heard[8 * RATE :][: len(played)] += played
    assert [each.recognitions[0].phrase for each in with_canceller(recognizer, heard, TALK) if each.accepted] == [
        "save file"
    ]


def test_what_is_played_does_not_wake_it():
    spotter, played = Spotter(PHRASES[1:2]), np.pad(said("save-file"), (RATE // 2, 2 * RATE))
    assert spotter.feed_utterances(in_the_room(played))
    spotter.reset()
    spotter.canceller = EchoCanceller()
    assert not spotter.feed_utterances(spotter.canceller.feed(in_the_room(played), played))
