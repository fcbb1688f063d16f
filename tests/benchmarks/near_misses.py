"""How often two near misses of one phrase in a row are right, by the harm that the phrase is taken to have.

Run `python -m tests.benchmarks.near_misses FOLDER...` on sets that have many takes of a few words. Each rejected take
is paired with every other take of that word. A second pass leaves those words out of the dictionary.
"""

import argparse
from collections import Counter, defaultdict
from itertools import permutations, product
from pathlib import Path

from app.loop.pipeline.offer import count_as_said
from engine.actions.row import Harm
from engine.recognizer import Recognizer
from tests.benchmarks.sets import clips, phrases_of


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--table", choices=("enroll", "test"), default="test", help="limits are chosen on the first")
    options, counts = parser.parse_args(), Counter()
    for folder, snr, is_known in product(options.folders, (30, 12), (True, False)):
        takes, heard = clips(folder, options.table, snr), defaultdict(list)
        said = {text for text, _ in takes}
        recognizer = Recognizer([each for each in phrases_of(folder) if is_known or each.text not in said])
        for text, samples in takes:
            recognizer.reset()
            heard[text] += [each for each in recognizer.feed(samples) + recognizer.finish() if each.recognitions][:1]
        kind = "in the dictionary" if is_known else "not in it"
        for text, utterances in heard.items():
            for pair in (pair for pair in permutations(utterances, 2) if not pair[0].accepted):
                words = pair[1].recognitions[0].phrase
                result = "right" if words == text else "wrong"
                counts[kind, "pairs"] += 1
                if pair[1].accepted:
                    counts[kind, f"the second is accepted anyway: {result}"] += 1
                elif all(each.alternatives for each in pair):
                    for harm in (each for each in Harm if count_as_said(words, each, pair)):
                        counts[kind, f"confirmed, with harm {harm.name}: {result}"] += 1
    for key, count in sorted(counts.items()):
        print(*key, count, sep="\t")


if __name__ == "__main__":
    main()
