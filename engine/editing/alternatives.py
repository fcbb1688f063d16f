"""What "correct" offers in a word's place."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from difflib import SequenceMatcher

from engine.editing.words import WORD
from engine.errors import DemivoxError
from engine.readings.pronouncer import Pronouncer

_MOST, _MOST_HOMOPHONES = 8, 4
_ALIKE = 0.6


def alternatives(
    old: str, guesses: Sequence[Sequence[str]], own_words: Sequence[str], pronouncer: Pronouncer
) -> list[str]:
    """`guesses` has, for each recent sentence, all that the dictation engine thought it might be."""
    found = [other for sentence in guesses for other in _in_place_of(old, sentence)]
    with suppress(DemivoxError):  # it cannot be read
        sound = _sound(old, pronouncer)
        found += [word for word in own_words if _sounds_like(word, sound, pronouncer)]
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


def _sounds_like(word: str, sound: tuple[str, ...], pronouncer: Pronouncer) -> bool:
    with suppress(DemivoxError):
        return SequenceMatcher(None, _sound(word, pronouncer), sound).ratio() >= _ALIKE
    return False
