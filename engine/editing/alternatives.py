"""What "correct" offers in a word's place."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from difflib import SequenceMatcher
from heapq import nlargest
from itertools import pairwise

from engine.editing.words import WORD
from engine.errors import DemivoxError
from engine.readings.pronouncer import Pronouncer

_MOST, _MOST_OWN_WORDS, _MOST_HOMOPHONES = 8, 3, 4
# Guessing how a name sounds takes milliseconds, so of a long list only some names are tried.
_NEWEST_TRIED, _ALIKE_IN_SPELLING_TRIED = 60, 60
_ALIKE = 0.6


def alternatives(
    old: str, guesses: Sequence[Sequence[str]], own_words: Sequence[str], pronouncer: Pronouncer
) -> list[str]:
    """`guesses` has, for each recent sentence, all that the dictation engine thought it might be."""
    found = [other for sentence in guesses for other in _in_place_of(old, sentence)]
    with suppress(DemivoxError):  # it cannot be read
        sound = _sound(old, pronouncer)
        likeness = {word: _likeness(word, sound, pronouncer) for word in _worth_trying(old, own_words) if word != old}
        alike = [word for word in likeness if likeness[word] >= _ALIKE]
        found += sorted(alike, key=lambda word: -likeness[word])[:_MOST_OWN_WORDS]
        found += pronouncer.homophones(sound)[:_MOST_HOMOPHONES]
    found = [word[0].upper() + word[1:] if old[:1].isupper() and word.islower() else word for word in found]
    found.append(old[0].swapcase() + old[1:])
    return [word for word in dict.fromkeys(found) if word != old][:_MOST]


def _in_place_of(old: str, guesses: Sequence[str]) -> Iterator[str]:
    best, *others = (WORD.findall(guess) for guess in guesses)
    for other in others:
        for kind, start, end, other_start, other_end in SequenceMatcher(None, best, other).get_opcodes():
            if kind == "replace" and " ".join(best[start:end]).casefold() == old.casefold():
                yield " ".join(other[other_start:other_end])


def _sound(text: str, pronouncer: Pronouncer) -> tuple[str, ...]:
    return sum((word[0] for word in pronouncer.phrase(re.sub(r"[<>]", "", text)).words), ())


def _worth_trying(old: str, own_words: Sequence[str]) -> list[str]:
    pairs = _letter_pairs(old)

    def shared_spelling(word: str) -> float:
        own = _letter_pairs(word)
        return len(pairs & own) / len(pairs | own)

    older, newest = own_words[:-_NEWEST_TRIED], own_words[-_NEWEST_TRIED:]
    return [*nlargest(_ALIKE_IN_SPELLING_TRIED, older, key=shared_spelling), *newest]


def _letter_pairs(word: str) -> set[tuple[str, str]]:
    return set(pairwise(f" {word.casefold()} "))


def _likeness(word: str, sound: tuple[str, ...], pronouncer: Pronouncer) -> float:
    with suppress(DemivoxError):
        return SequenceMatcher(None, _sound(word, pronouncer), sound).ratio()
    return 0.0
