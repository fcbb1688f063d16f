"""Writes a reading so that someone who knows no phonetics can say it: K Y UW B AH L is "kyoo-buhl"."""

from itertools import pairwise

from engine.readings.phones import VOWELS, Reading

_SPELLING = {"AA": "ah", "AE": "a", "AH": "uh", "AO": "aw", "AW": "ow", "AY": "eye", "EH": "eh", "ER": "ur"}
_SPELLING |= {"EY": "ay", "IH": "ih", "IY": "ee", "OW": "oh", "OY": "oy", "UH": "uu", "UW": "oo"}
_SPELLING |= {"HH": "h", "JH": "j", "DH": "th"}
_BEFORE_CONSONANT = {"EH": "e", "IH": "i", "AH": "u"}
_PAIRS = {
    *((first, "R") for first in ("P", "B", "T", "D", "K", "G", "F", "TH", "SH")),
    *((first, "L") for first in ("P", "B", "K", "G", "F", "S")),
    *((first, "Y") for first in ("P", "B", "K", "F", "V", "M", "HH")),
    *((first, "W") for first in ("T", "K", "G", "S")),
    *(("S", second) for second in ("P", "T", "K")),
}


def respell(reading: Reading) -> str:
    vowels = [place for place, phone in enumerate(reading) if phone in VOWELS]
    cuts = [0, *(_syllable_start(reading, before, vowel) for before, vowel in pairwise(vowels)), len(reading)]
    return "-".join(_spell(reading[start:end]) for start, end in pairwise(cuts))


def _syllable_start(reading: Reading, vowel_before: int, vowel: int) -> int:
    if vowel == vowel_before + 1 or reading[vowel - 1] == "NG":
        return vowel
    start = vowel - 1
    while (reading[start - 1], reading[start]) in _PAIRS:
        start -= 1
    return start


def _spell(syllable: Reading) -> str:
    letters = [_SPELLING.get(phone, phone.lower()) for phone in syllable]
    for place, phone in enumerate(syllable):
        if phone in _BEFORE_CONSONANT and syllable[place + 1 : place + 2] not in ((), ("R",)):
            letters[place] = _BEFORE_CONSONANT[phone]
        elif phone == "AY" and place:
            letters[place] = "igh"
    return "".join(letters)
