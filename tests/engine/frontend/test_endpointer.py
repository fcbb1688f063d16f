import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.frontend import HOP, RATE
from engine.frontend.endpointer import Endpointer
from engine.frontend.takes import TakeCutter
from tests.engine.speech import heard, hiss, in_a_room, said


def utterances(samples, chunk=None):
    return [segment for segment in heard(Endpointer(), samples, chunk) if segment.final]


def test_the_pause_inside_a_phrase_does_not_end_it():
    word = hiss(0.3, 0.1)
    assert len(utterances(in_a_room(said("back space")))) == 1
    assert len(utterances(in_a_room(np.r_[word, np.zeros(RATE // 5), word].astype(np.float32)))) == 1


def test_a_soft_beginning_is_kept():
    soft = hiss(0.2, 8e-4, seed=1)
    (segment,) = utterances(in_a_room(np.r_[soft, hiss(0.3, 0.1)]))
    assert segment.first * HOP <= RATE < segment.began * HOP


def test_it_follows_a_room_that_gets_louder():
    louder = in_a_room(np.zeros(5 * RATE, np.float32), said("switch window"), level=0.01)
    last = utterances(np.r_[hiss(2, 3e-4), louder])[-1]
    assert not last.endless
    assert 9.2 < last.began * HOP / RATE < 9.7


def test_steady_noise_and_digital_silence_are_no_utterances():
    assert utterances(hiss(20, 0.05)) == []
    assert utterances(np.r_[np.zeros(3 * RATE), np.zeros(RATE)].astype(np.float32)) == []


def test_endless_speech_takes_no_more_memory():
    endpointer, talk = Endpointer(), np.trim_zeros(said("sentence"))[: 2 * RATE]
    endpointer.feed(hiss(1))
    assert any(segment.endless for _ in range(5) for segment in endpointer.feed(talk))
    tracemalloc.start()
    for _ in range(150):
        endpointer.feed(talk)
    kept, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert kept < 1_000_000


@settings(derandomize=True, max_examples=12, deadline=None)
@given(st.integers(40, 20000))
def test_chunking_makes_no_difference(chunk):
    stream = in_a_room(said("page up"), said("five"))
    spans = [[(s.first, s.began, s.ended, len(s.samples)) for s in utterances(stream, size)] for size in (None, chunk)]
    assert spans[0] == spans[1]
    assert len(spans[0]) == 2


def test_a_sound_straight_after_an_utterance_was_closed_is_heard():
    endpointer, sound = Endpointer(patience=12), hiss(0.3, 0.1)
    stream = np.concatenate([hiss(1), sound, hiss(0.15), sound, hiss(1)])
    begun = set()
    for chunk in np.array_split(stream, len(stream) // HOP):
        for segment in endpointer.segments(chunk):
            begun.add(segment.began)
            assert len(segment.samples) > len(sound)
            endpointer.close(segment.ended + segment.quiet + 5)  # frames that have not come yet
    assert len(begun) == 2 and not endpointer.hearing


@pytest.mark.parametrize(("dictates", "begins_at_seconds"), [(True, 1), (False, 3.3)])
def test_a_loud_clause_does_not_cut_off_a_softer_one_that_is_dictated(dictates, begins_at_seconds):
    clause, endpointer = np.trim_zeros(said("sentence"))[RATE // 2 : 5 * RATE // 2], Endpointer(pause=0.5, longest=20)
    endpointer.dictates = dictates
    stream = in_a_room(np.concatenate([clause / 4, np.zeros(RATE * 55 // 100, np.float32), clause]), level=1e-4)
    endpointer.patience = 12
    (segment,) = [each for each in heard(endpointer, stream) if each.final]
    assert segment.began * HOP / RATE == pytest.approx(begins_at_seconds, abs=0.4)


def test_the_cutter_gives_one_take_a_word():
    assert len(TakeCutter().feed(in_a_room(said("page up"), said("five"), said("back space")))) == 3


def test_a_word_over_a_long_murmur_is_an_utterance_of_its_own():
    murmur = np.tile(np.trim_zeros(said("sentence"))[: 2 * RATE], 3) * 0.015
    word = np.trim_zeros(said("switch window"))
    murmur[7 * RATE // 2 :][: len(word)] += word
    loudest = max(utterances(in_a_room(murmur, level=1e-4)), key=lambda segment: segment.power.sum())
    assert not loudest.endless
    assert 4.4 < loudest.began * HOP / RATE < 4.8
