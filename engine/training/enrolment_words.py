"""Chooses the English enrolment words: `python -m engine.training.enrolment_words CORPUS.tsv`.

Of the corpus's plain and common words, it takes in turn the one that adds the most units that are much used.
"""

import re
import sys
from collections import Counter
from pathlib import Path

from engine.readings.enrolment_words import enrolment_file
from engine.readings.lexicon import Lexicon
from engine.readings.phones import VOWELS, Reading
from engine.storage import write_atomically
from engine.training.data.corpus import read_rows
from engine.units.demisyllables import demisyllables

_COUNT = 50
_NAMES_AND_DATED = "missus", "mister", "servant", "disgrace", "william", "europe", "behold", "quixote", "jimmie"
_RAREST = 8  # uses in the corpus; a rarer word may be hard to read
_PHONE_WORTH = 100  # of a phone's first use, beside the square root of a unit's count; it halves with each use


def choose(uses: Counter[str], lexicon: Lexicon) -> list[str]:
    readings = {word: ways for word in uses if (ways := lexicon.get(word))}
    units = {word: {unit.name(ways[0]) for unit in demisyllables(ways[0])} for word, ways in readings.items()}
    unit_uses: Counter[str] = Counter()
    for word in readings:
        unit_uses.update(dict.fromkeys(units[word], uses[word]))
    worth = {unit: count**0.5 for unit, count in unit_uses.items()}
    phones: Counter[str] = Counter()

    def gain(word: str) -> float:
        new_phones = sum(_PHONE_WORTH / 2 ** phones[phone] for phone in set(readings[word][0]))
        return sum(worth[unit] for unit in sorted(units[word])) + new_phones

    pool = sorted(word for word, ways in readings.items() if uses[word] >= _RAREST and _is_easy(word, ways))
    chosen = []
    for _ in range(min(_COUNT, len(pool))):
        chosen.append(max(pool, key=gain))
        pool.remove(chosen[-1])
        worth |= dict.fromkeys(units[chosen[-1]], 0)
        phones.update(set(readings[chosen[-1]][0]))
    covered = sum(count for unit, count in unit_uses.items() if not worth[unit]) / unit_uses.total()
    print(f"{list(worth.values()).count(0)} units, {covered:.0%} of those in running speech; {len(phones)} phones")
    return chosen


def _is_easy(word: str, readings: tuple[Reading, ...]) -> bool:
    """Short, said in only one way, and not inflected."""
    syllables = sum(phone in VOWELS for phone in readings[0])
    plain = re.fullmatch("[a-z]{4,9}", word) and not re.search("(ed|ing|[^su]s)$", word)
    return bool(plain) and word not in _NAMES_AND_DATED and len(readings) == 1 and syllables in (2, 3)


def main(corpus: Path) -> None:
    rows = read_rows(corpus).values()
    words = choose(Counter(word for row in rows for word in row["text"].lower().split()), Lexicon.load())
    write_atomically(enrolment_file("en"), "".join(f"{word}\n" for word in words).encode())


if __name__ == "__main__":
    main(Path(sys.argv[1]))
