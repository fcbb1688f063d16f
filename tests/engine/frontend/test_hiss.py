import numpy as np
import pytest

from engine.frontend import FRAME_SECONDS, RATE
from engine.frontend.hiss import HissDetector
from engine.recognizer import Recognizer
from engine.vocabulary import HELD_HISS, Phrase
from tests.engine.speech import COMMANDS, acted, held_hiss, hiss, in_a_room, phrases, said


@pytest.mark.parametrize("peak", [3000, 4500])
@pytest.mark.parametrize("chunk", [100, 4000])
def test_its_start_and_its_end_are_told_at_once(peak, chunk):
    sound, detector = in_a_room(held_hiss(2, peak)), HissDetector()
    changes = [each for at in range(0, len(sound), chunk) for each in detector.feed(sound[at : at + chunk])]
    (began, _), (ended, _) = changes
    assert 1 < began * FRAME_SECONDS < 1.25 and 3 < ended * FRAME_SECONDS < 3.1


def test_speech_keys_and_a_dull_rush_of_air_are_no_hiss():
    keys = np.tile(hiss(0.07, 0.1) * np.geomspace(1, 1e-2, round(0.07 * RATE), dtype=np.float32), 20)
    sounds = [*map(said, (*COMMANDS, "sentence", "sixty", "spelling-mode-soft")), keys, held_hiss(1, peak=1200)]
    assert HissDetector().feed(in_a_room(*sounds)) == []


def test_it_is_heard_only_where_a_dictionary_has_it_and_commands_go_on_working():
    sound = in_a_room(held_hiss(1), said("scratch that"))
    assert acted(Recognizer(phrases("scratch that")), sound) == ["scratch that"]
    assert acted(Recognizer([*phrases("scratch that"), Phrase(HELD_HISS, ())]), sound) == [HELD_HISS, "scratch that"]
