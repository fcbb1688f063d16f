"""How often other sounds set off the held hiss, or a taught pop. Run `python -m tests.benchmarks.noises SETS`.

The pops are made up: a resonance that dies away within a few hundredths of a second.
"""

import argparse
from collections import Counter
from pathlib import Path

import numpy as np

from engine.dictionary.active import combine
from engine.dictionary.syntax.parser import load_dictionary
from engine.frontend import RATE
from engine.recognizer import Recognizer
from engine.storage import DICTIONARIES
from engine.vocabulary import HELD_HISS, Phrase
from engine.voice.profile import Profile
from engine.voice.sounds.teaching import teach
from tests.benchmarks.sets import clips
from tests.engine.speech import acted, held_hiss, in_a_room


def pop(rng):
    time = np.arange(RATE // 8) / RATE
    rings = [
        np.sin(2 * np.pi * hertz * rng.uniform(0.92, 1.08) * time) * size for hertz, size in ((420, 1), (1150, 0.4))
    ]
    return (0.25 * (sum(rings) + 0.1 * rng.normal(size=len(time))) * np.exp(-time / rng.uniform(0.012, 0.02))).astype(
        "f"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", type=Path)
    sets, rng = parser.parse_args().sets, np.random.default_rng(0)
    always = combine(each for each in map(load_dictionary, sorted(DICTIONARIES.glob("*.txt"))) if each.always).phrases
    profile = teach(Profile(), "pop", [in_a_room(pop(rng)) for _ in range(3)], always).profile
    recognizer = Recognizer([*always, Phrase(HELD_HISS, ()), Phrase("<pop>", ())], profile=profile)
    hisses = [held_hiss(1, rng.uniform(2800, 5500), seed) for seed in range(40)]
    print("40 of each:", Counter(acted(recognizer, in_a_room(*hisses, *(pop(rng) for _ in range(40))))))
    for name in ("talk", "remarks", "sounds"):
        recordings = [clip for _, clip in clips(sets / name)]
        done = Counter(acted(recognizer, np.concatenate(recordings)))
        print(f"{name}, {sum(map(len, recordings)) / RATE / 60:.0f} minutes: {dict(done)}", flush=True)


if __name__ == "__main__":
    main()
