"""Any sound, in any chunks, is consumed and ends, and a command after it is heard.

`python -m tests.engine.test_any_sound FIRST LAST` tries more seeds.
"""

import sys
import warnings
from functools import cache

import numpy as np
import pytest

from engine.dictation.sentences import SentenceCutter
from engine.dictionary.syntax.parser import parse_dictionary
from engine.frontend import HOP, RATE
from engine.frontend.echo.canceller import EchoCanceller
from engine.frontend.endpointer import Endpointer
from engine.frontend.takes import TakeCutter
from engine.recognizer import Recognizer
from engine.spotter import Spotter
from engine.transcriber import Transcriber
from tests.engine.speech import held_hiss, hiss, phrases, said

DICTIONARY = """@list count = 1..99
new tab = {ctrl+t}
switch window = {alt+tab}
line {$count} = {$count}
say {$words} = {$words}
<held hiss> = {down}
"""
pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def any_piece(rng):
    seconds = 10 ** rng.uniform(-2.5, 0.5)
    time = np.arange(round(seconds * RATE)) / RATE
    speech = np.trim_zeros(said(rng.choice(["new tab", "switch window", "five", "sentence", "back space"])))
    notes = 110 * 2 ** (rng.integers(30, size=40) / 12)[(time * rng.uniform(1, 8)).astype(int)]
    noise = rng.standard_normal(len(time))
    pieces = [
        speech,
        speech[: rng.integers(len(speech))],
        np.clip(speech * 50, -1, 1),
        np.tile(speech[: RATE // 2], rng.integers(30)),
        np.zeros(len(time)),
        np.zeros(rng.integers(7, 32) * HOP),  # about as long as the pause after which a verdict comes
        np.full(len(time), rng.uniform(-1, 1)),
        np.sign(np.sin(2 * np.pi * notes * time)) * 0.1,
        noise * 10 ** rng.uniform(-30, 30),
        noise * 10 ** rng.uniform(-3, 0),
        np.where(rng.random(len(time)) < rng.random() ** 4, rng.choice([np.nan, np.inf, -np.inf, 3e38]), noise / 100),
        held_hiss(0.1 + seconds),
    ]
    return pieces[rng.integers(len(pieces))]


def any_sound(rng):
    sound = np.concatenate([any_piece(rng) for _ in range(rng.integers(1, 9))]).astype(np.float32)
    return sound + hiss(len(sound) / RATE, rng.choice([0, 1e-4, 1e-3, 1e-2]))


def in_any_chunks(sound, rng):
    sizes = rng.integers(rng.choice([2 * HOP, RATE // 4, 3 * RATE]), size=len(sound) // 50 + 1)
    return np.split(sound, np.cumsum(sizes)[np.cumsum(sizes) < len(sound)])


@cache
def recognizer(scorer, dictates):
    entries = parse_dictionary(DICTIONARY + ("{$words} = {$words}" if dictates else "@chain"), "any").entries
    assert len(entries) == (6 if dictates else 5)
    return Recognizer([entry.phrase for entry in entries], scorer)


@cache
def other_listeners():
    return Spotter(phrases("switch window")), Transcriber(), SentenceCutter()


def results(listener, chunks, duration):
    found = [result for chunk in chunks for result in listener.feed(chunk)] + listener.finish()
    assert all(0 <= each.start <= each.end <= duration + 3 for each in found)
    return found


def check_recognizer(seed):
    rng = np.random.default_rng(seed)
    listener = recognizer(rng.choice(["neural", "neural", "tree"]), rng.random() < 0.3)
    # It takes up to eight seconds to forget how loud the room was.
    command = np.pad(said("switch window"), (9 * RATE, RATE))
    sound = np.concatenate([any_sound(rng), command + hiss(len(command) / RATE)])
    whole, chunked = (results(listener, each, len(sound) / RATE) for each in ([sound], in_any_chunks(sound, rng)))
    assert sorted(map(summary, whole)) == sorted(map(summary, chunked))
    assert all(0 <= each.confidence <= 1 for utterance in whole for each in utterance.recognitions)
    assert whole[-1].start > len(sound) / RATE - 3
    assert [each.phrase for each in whole[-1].recognitions] == ["switch window"]


def summary(utterance):
    return utterance.start, utterance.end, utterance.accepted, [each.phrase for each in utterance.recognitions]


def check_other_listeners(seed):
    rng = np.random.default_rng(seed)
    sound = any_sound(rng)[: 8 * RATE]
    for listener in other_listeners():
        whole, chunked = (results(listener, each, len(sound) / RATE) for each in ([sound], in_any_chunks(sound, rng)))
        assert [(each.start, each.end) for each in whole] == [(each.start, each.end) for each in chunked]
    cutter = TakeCutter()
    assert all(np.isfinite(take).all() for chunk in in_any_chunks(sound, rng) for take in cutter.feed(chunk))


def check_canceller(seed):
    rng = np.random.default_rng(seed)
    voice = any_sound(rng)
    played = np.resize(any_sound(rng), len(voice))
    with np.errstate(all="ignore"):
        both = np.column_stack([voice + np.roll(played, 900) / 2, played])
    canceller = EchoCanceller()
    cleaned = np.concatenate([*(canceller.feed(*chunk.T) for chunk in in_any_chunks(both, rng)), canceller.finish()])
    assert len(cleaned) == len(voice) and np.isfinite(cleaned).all()
    assert np.isfinite(canceller.decibels_over_echo(len(voice), 0))


def check_endpointer(seed):
    """Whenever its caller closes an utterance, and wherever it says that the voice ended."""
    rng = np.random.default_rng(seed)
    sound = np.concatenate([hiss(1), *(hiss(rng.uniform(0, 0.3), rng.choice([1e-3, 0.1]), n) for n in range(40))])
    endpointer, fed = Endpointer(longest=1, patience=12), np.zeros(0, np.float32)
    for chunk in in_any_chunks(sound, rng):
        fed = np.concatenate([fed, chunk])
        for segment in endpointer.segments(chunk):
            assert segment.first <= segment.began or segment.endless
            assert len(segment.samples) and np.array_equal(
                segment.samples, fed[segment.first * HOP :][: len(segment.samples)]
            )
            if rng.random() < 0.3:
                endpointer.close(segment.ended + int(rng.integers(segment.quiet + 3)))


CHECKS = check_endpointer, check_canceller, check_recognizer, check_other_listeners


@pytest.mark.parametrize(("check", "seeds"), list(zip(CHECKS, (30, 10, 8, 2), strict=True)))
def test_any_sound_in_any_chunks(check, seeds):
    for seed in range(seeds):
        check(seed)


if __name__ == "__main__":
    warnings.simplefilter("error", RuntimeWarning)
    for number in range(int(sys.argv[1]), int(sys.argv[2])):
        print(number, flush=True)
        for each in CHECKS:
            each(number)
