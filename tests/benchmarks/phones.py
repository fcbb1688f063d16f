"""Phone error rates on the `voice-*` words: the plain phone loop, and phone-string words with and without them."""

import argparse
import shutil
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from engine.frontend.endpointer import Segment
from engine.readings.lexicon import Lexicon
from engine.readings.phones import Reading
from engine.scorer.scorers import load_neural_scorer
from engine.search.phone_loop import phone_loop
from engine.search.phone_words import phones_along
from engine.storage import RESOURCES
from engine.training.phone_words import build_phone_words
from engine.transcriber import Transcriber
from tests.benchmarks.sets import segments


def _edit_distance(wanted: Reading, got: Reading) -> int:
    row = np.arange(len(got) + 1)
    for phone in wanted:
        offers = np.append(row[0] + 1, np.minimum(row[1:] + 1, row[:-1] + [phone != other for other in got]))
        row = np.minimum.accumulate(offers - np.arange(len(row))) + np.arange(len(row))
    return int(row[-1])


def _error_rate(words: Sequence[tuple[Sequence[Reading], Segment]], hear: Callable[[Segment], Reading]) -> str:
    heard = [(readings, hear(segment)) for readings, segment in words]
    errors, total = np.sum([min((_edit_distance(r, got), len(r)) for r in readings) for readings, got in heard], axis=0)
    return f"{100 * errors / total:.1f} %"


def _through(models: Path) -> Callable[[Segment], Reading]:
    transcriber = Transcriber(models=models)
    return lambda segment: next(iter(transcriber.readings([segment])), ())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bench", type=Path, help="the folder of test sets")
    options = parser.parse_args()
    lexicon, scorer = dict(Lexicon.load().items()), load_neural_scorer(RESOURCES)
    words = [(lexicon[text], s) for folder in sorted(options.bench.glob("voice-*")) for text, s in segments(folder)]
    for penalty in (2, 4, 6):

        def loop(segment: Segment, penalty: float = penalty) -> Reading:
            return phones_along(phone_loop(scorer.scores(segment.power, segment.noise), penalty).monophones)

        print(f"phone loop, penalty {penalty}:", _error_rate(words, loop))
    print("phone-string words:", _error_rate(words, _through(RESOURCES)))
    # The same words as strangers: an inventory built from the lexicon without them.
    unknown = {reading for readings, _ in words for reading in readings}
    with tempfile.TemporaryDirectory() as folder:
        for path in RESOURCES.glob("*.npz"):
            shutil.copy(path, folder)
        known = {word: readings for word, readings in lexicon.items() if unknown.isdisjoint(readings)}
        build_phone_words([], known, scorer.tying).save(Path(folder))
        print("phone-string words, none of these in the inventory:", _error_rate(words, _through(Path(folder))))


if __name__ == "__main__":
    main()
