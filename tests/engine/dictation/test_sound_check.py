import numpy as np
import pytest

from app.dictation.writer import Writer
from app.settings import Settings
from engine.dictation.sound_check import SoundCheck
from engine.frontend.warm_up import warm_up_sound
from engine.readings.pronouncer import Pronouncer
from tests.engine.speech import held_hiss, in_a_room, said

SNEEZE = in_a_room(np.concatenate([warm_up_sound()[9000:12000] / 10, held_hiss(0.4, 3000) * 3]))


class Engine:
    def __init__(self, text):
        self.text = text

    def transcribe(self, samples, settings, hints):
        return [self.text]


@pytest.mark.parametrize(
    ("sound", "written", "typed"),
    [
        (SNEEZE, "Achoo!", ""),
        (SNEEZE, "Thank you.", ""),
        (in_a_room(said("five")), "5.", "5."),
        (in_a_room(said("switch window"), level=0.01), "Switch window.", "Switch window."),
    ],
)
def test_a_few_words_count_only_if_they_fit_the_sound(sound, written, typed):
    assert Writer(Engine(written), Pronouncer()).write(sound, Settings()).text == typed


@pytest.mark.parametrize(
    ("heard", "right"),
    [
        ("5555", "55555"),
        ("55555", "55555"),
        ("5555555", "55555"),
        ("5, 5, 5, 5, 5, 5", "5, 5, 5, 5, 5"),
        ("five, five, five, five, five, five", "five, five, five, five, five"),
        ("Five five five five", "Five five five five five"),
    ],
)
def test_repeated_digits_are_counted_by_their_sound(heard, right):
    recounted = SoundCheck(Pronouncer()).recounted(f"The reference is {heard}.", said("dictation/repeated-digits"))
    assert recounted == f"The reference is {right}."
