"""Ways of saying a word that are common, but that the lexicon lists for only some words."""

from collections.abc import Sequence

from engine.readings.phones import Reading


def with_accents(words: Sequence[Sequence[Reading]]) -> list[list[Reading]]:
    """Half of North America says "off" and "pause" with the vowel of "cot"."""
    return [list(dict.fromkeys([*readings, *map(_as_cot, readings)])) for readings in words]


def _as_cot(reading: Reading) -> Reading:
    return tuple(
        "AA" if phone == "AO" and reading[i + 1 : i + 2] != ("R",) else phone for i, phone in enumerate(reading)
    )
