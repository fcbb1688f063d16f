"""What a long words.txt costs a correction and a sentence. Run `python -m tests.benchmarks.word_list`."""

import os
import random
import tempfile
import time

from app.store.word_list import load_words, save_word_text
from engine.dictation.prose import spelled_as_listed
from engine.editing.alternatives import alternatives
from engine.readings.pronouncer import Pronouncer


def names(count):
    """Made up, so that the lexicon lacks nearly all of them."""
    chance, syllables = random.Random(0), [a + b for a in (*"bdfghklmnprstvz", "fl", "ch") for b in "aeiou"]
    return ["".join(chance.choices(syllables, k=chance.randint(3, 4))).title() for _ in range(count)]


def main():
    for count in (40, 4000, 40_000):
        with tempfile.TemporaryDirectory() as os.environ["DEMIVOX_HOME"]:
            save_word_text("\n".join(names(count)))
            pronouncer, began = Pronouncer(), time.process_time()
            offered = alternatives("flour", [], load_words(), pronouncer)
            print(f"{count} names: “correct flour” {time.process_time() - began:.2f} s, {offered}")
            for which in ("the first", "a later"):
                began = time.process_time()
                spelled_as_listed("We need more flour for the bread on Monday.", load_words(), pronouncer.is_everyday)
                print(f"  {which} sentence {time.process_time() - began:.3f} s")


if __name__ == "__main__":
    main()
