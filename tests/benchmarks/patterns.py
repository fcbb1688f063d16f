"""How long patterns take to compile and to search. Run `python -m tests.benchmarks.patterns BENCH`.

Each figure is the median processor time of several runs, with nothing about the words remembered from the last.
"""

import argparse
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

import numpy as np

from engine.dictionary.names import name_list
from engine.dictionary.syntax.parser import parse_dictionary
from engine.dictionary.syntax.text import read_text
from engine.grammar.live_lists import NAMES
from engine.readings.lexicon import Lexicon
from engine.readings.pronouncer import Pronouncer
from engine.recognizer import Recognizer
from engine.scorer.scorers import load_scorer
from engine.search.phrases import PhraseSearch
from engine.storage import RESOURCES
from engine.units.accents import accented
from engine.units.demisyllables import state_names
from engine.vocabulary import Phrase
from tests.benchmarks.sets import segments

_RUNS, _UTTERANCES = 7, 30


def milliseconds(work: Callable[[], object]) -> float:
    times = []
    for _ in range(_RUNS):
        accented.cache_clear()
        state_names.cache_clear()
        start = time.process_time()
        work()
        times.append(1000 * (time.process_time() - start))
    return median(times)


def names(count: int) -> list[str]:
    """Of one word and of two, in turn."""
    words = [word for word, _ in Lexicon.load().items() if word.isalpha() and 3 < len(word) < 10]
    drawn = np.random.default_rng(0).choice(words, (count, 2), replace=False)
    return [" ".join(pair[: 1 + place % 2]) for place, pair in enumerate(drawn)]


def _search_all(search: PhraseSearch, utterances: list[np.ndarray]) -> None:
    for scores in utterances:
        search.find(scores)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bench", type=Path)
    folder, pronouncer, scorer = parser.parse_args().bench / "orders", Pronouncer(), load_scorer("neural", RESOURCES)

    def phrases(text: str) -> list[Phrase]:
        return [entry.phrase for entry in parse_dictionary(text, "", None, pronouncer).entries]

    def compiled(text: str) -> PhraseSearch:
        return PhraseSearch(phrases(text), scorer.tying)

    orders = read_text(folder / "dictionary.txt")
    print(f"reading and compiling orders: {milliseconds(partial(compiled, orders)):.0f} ms")
    recognizer, shown = Recognizer(phrases(f"{orders}\nclick {{$control}} = x")), names(300)
    taken = milliseconds(lambda: recognizer.replace_lists({NAMES["control"]: name_list("control", shown, pronouncer)}))
    print(f"replacing a list of 300 names: {taken:.0f} ms")
    scores = [scorer.scores(each.power, each.noise) for _, each in segments(folder)[:_UTTERANCES]]
    for count in (500, 5000):
        text = orders.replace("@list drink = ", f"@list drink = {', '.join(names(count))}\n@list drink = ")
        searching = milliseconds(partial(_search_all, compiled(text), scores)) / len(scores)
        print(
            f"{count} more drinks: compiling {milliseconds(partial(compiled, text)):.0f} ms, search {searching:.1f} ms"
        )


if __name__ == "__main__":
    main()
