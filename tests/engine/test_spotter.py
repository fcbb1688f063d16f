import numpy as np

from engine.spotter import Spotter
from tests.engine.speech import heard, in_a_room, phrases, said


def test_a_phrase_is_found_inside_a_sentence_and_others_are_not():
    finds = heard(
        Spotter(phrases("the meeting", "get dressed", "elephant")),
        in_a_room(said("sentence"), said("sentence wake up")),
    )
    assert [find.phrase for find in finds] == ["the meeting", "get dressed"]
    assert 0.3 < finds[0].end - finds[0].start < 0.8


def test_each_time_is_found_once_in_endless_speech():
    stream, spotter = in_a_room(np.tile(np.trim_zeros(said("sentence")), 8)), Spotter(phrases("meeting started"))
    finds = heard(spotter, stream)
    assert len(finds) == 8
    assert heard(spotter, stream, 700) == finds
