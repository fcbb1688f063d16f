"""How often two near misses of one phrase in a row are right, by the confidence that each must have.

Run `python -m tests.benchmarks.near_misses FOLDER...` on sets whose `enroll.tsv` has many takes of a few words. Each
rejected take is paired with every other take of that word. A second pass leaves those words out of the dictionary.
"""

import argparse
from collections import Counter, defaultdict
from itertools import permutations, product
from pathlib import Path

from engine.recognizer import Recognizer
from tests.benchmarks.sets import clips, phrases_of

_CONFIDENCES = 0.0, 0.3, 0.4, 0.5


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    counts = Counter()
    for folder, snr, is_known in product(parser.parse_args().folders, (30, 12), (True, False)):
        takes, heard = clips(folder, "enroll", snr), defaultdict(list)
        said = {text for text, _ in takes}
        recognizer = Recognizer([each for each in phrases_of(folder) if is_known or each.text not in said])
        for text, samples in takes:
            recognizer.reset()
            heard[text] += [each for each in recognizer.feed(samples) + recognizer.finish() if each.recognitions][:1]
        kind = "in the dictionary" if is_known else "not in it"
        for text, utterances in heard.items():
            for pair in (pair for pair in permutations(utterances, 2) if not pair[0].accepted):
                first, second = (each.recognitions[0] for each in pair)
                result = "right" if second.phrase == text else "wrong"
                counts[kind, "pairs"] += 1
                if pair[1].accepted:
                    counts[kind, f"the second is accepted anyway: {result}"] += 1
                elif first.phrase == second.phrase and all(e.alternatives and not e.miss.has_close_rival for e in pair):
                    for least in (each for each in _CONFIDENCES if min(first.confidence, second.confidence) >= each):
                        counts[kind, f"confirmed from {least}: {result}"] += 1
    for key, count in sorted(counts.items()):
        print(*key, count, sep="\t")


if __name__ == "__main__":
    main()
