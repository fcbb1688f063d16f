"""Commands that the computer plays, with nobody speaking. Run `python -m tests.benchmarks.echo SET ROOMS`.

The words of the set reach the microphone through each room's response, late and by a clock that drifts. They are
played all in a row; each as the first thing that the canceller ever hears; and while the computer is moved about.
It also times the canceller.
"""

import argparse
import time
from pathlib import Path

import numpy as np
import soxr
from scipy.signal import fftconvolve

from app.audio.files import read_audio
from engine.frontend import RATE
from engine.frontend.echo.canceller import EchoCanceller
from engine.recognizer import Recognizer
from tests.benchmarks.sets import clips, phrases_of

CHUNK = RATE // 4


def through(room, played, delay, ppm):
    heard = soxr.resample(fftconvolve(np.pad(played, (round(delay * RATE), 0)), room), 1e6, 1e6 + ppm)
    return (heard[: len(played)] * played.std() / heard.std()).astype(np.float32)


def with_canceller(recognizer, heard, played):
    recognizer.canceller = canceller = EchoCanceller()
    chunks = (canceller.feed(heard[at : at + CHUNK], played[at : at + CHUNK]) for at in range(0, len(heard), CHUNK))
    return [each for chunk in chunks for each in recognizer.feed(chunk)] + recognizer.finish()


def processor_share(heard, played, chunk):
    canceller, began = EchoCanceller(), time.process_time()
    for at in range(0, len(heard), chunk):
        canceller.feed(heard[at : at + chunk], played[at : at + chunk])
    return 100 * (time.process_time() - began) * RATE / len(heard)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("set", type=Path)
    parser.add_argument("rooms", type=Path)
    options = parser.parse_args()
    recognizer, rng = Recognizer(phrases_of(options.set)), np.random.default_rng(0)
    rooms = [read_audio(path) for path in sorted(options.rooms.iterdir())]
    words = [np.pad(clip, (0, RATE)) for _, clip in clips(options.set, snr=200)]
    in_a_row = [np.concatenate(words[first::5]) for first in range(5)]

    def in_a_room(played, number):
        return through(rooms[number % len(rooms)], played, rng.uniform(0.01, 0.45), rng.uniform(-100, 100))

    def moved_about(played, number):
        """Every five seconds it is in another room, at another volume."""
        size, delay = 5 * RATE, rng.uniform(0.01, 0.45)
        heard = [rng.uniform(0.5, 2) * through(room, played, delay, 20) for room in rooms[number:]]
        return np.concatenate([heard[at // size % len(heard)][at : at + size] for at in range(0, len(played), size)])

    trials = (
        ("in a row", in_a_row, in_a_room),
        ("each at the start", words, in_a_room),
        ("moved", in_a_row, moved_about),
    )
    for name, recordings, hear in trials:
        acted = without = 0
        for number, played in enumerate(recordings):
            heard = hear(played, number)
            heard += rng.normal(0, 7e-4, len(heard)).astype(np.float32)
            acted += sum(each.accepted for each in with_canceller(recognizer, heard, played))
            without += sum(each.accepted for each in with_canceller(recognizer, heard, 0 * played))
        print(f"{name}: {acted} actions in {len(words)} words; {without} with no canceller")
    played = rng.normal(0, 0.05, 60 * RATE).astype(np.float32)
    heard = through(rooms[0], played, 0.1, 50)
    for name, stream in (("while sound plays", played), ("while none does", 0 * played)):
        print(f"{name}: {processor_share(heard, stream, CHUNK):.3f} % of a core")


if __name__ == "__main__":
    main()
