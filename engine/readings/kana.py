"""Reads hiragana and katakana with the model's English phones.

Kana are first turned into Japanese sounds, one letter each. Several of those lie between two English phones, so a
word gets one reading for each of the likeliest accents: an accent makes one choice for each such sound.
"""

import re
import unicodedata
from itertools import product

from engine.errors import DemivoxError
from engine.readings.phones import Reading

KANA = "ぁ-ゖァ-ヺーゝゞヽヾ"
MOST_READINGS = 12

# S is "sh", C "ch", T "ts", N the syllabic n and Q the held consonant of っ.
_ROWS = {
    "": "あいうえお",
    **{"k": "かきくけこ", "g": "がぎぐげご", "s": "さしすせそ", "z": "ざじずぜぞ", "t": "たちつてと"},
    **{"d": "だぢづでど", "n": "なにぬねの", "h": "はひふへほ", "b": "ばびぶべぼ", "p": "ぱぴぷぺぽ"},
    **{"m": "まみむめも", "r": "らりるれろ"},
}
_SOUNDS = {kana: onset + vowel for onset, row in _ROWS.items() for kana, vowel in zip(row, "aiueo", strict=True)}
_SOUNDS |= {"し": "Si", "じ": "ji", "ち": "Ci", "つ": "Tu", "ぢ": "ji", "づ": "zu", "ふ": "fu", "ゔ": "vu"}
_SOUNDS |= {"や": "ya", "ゆ": "yu", "よ": "yo", "わ": "wa", "ゐ": "i", "ゑ": "e", "を": "o", "ん": "N", "っ": "Q"}
_SOUNDS |= {"ゕ": "ka", "ゖ": "ke", "ヷ": "va", "ヸ": "vi", "ヹ": "ve", "ヺ": "vo"}
_SMALL = dict(zip("ぁぃぅぇぉゃゅょゎ", ("a", "i", "u", "e", "o", "ya", "yu", "yo", "wa"), strict=True))
_TO_HIRAGANA = {code: code - 0x60 for code in (*range(ord("ァ"), ord("ヶ") + 1), ord("ヽ"), ord("ヾ"))}

_LONG_VOWEL = re.compile(r"a{2,}|i{2,}|u{2,}|e[ei]+|o[ou]+")
_LONG = dict(zip("aiueo", "AIUEO", strict=True))
_DEVOICED = re.compile(r"(?<=[ksSCThfp])[iu](?=Q?[ksStCThfp])|(?<=[aiueoAIUEON]s)u$")

# For each sound, its English stand-ins, and how unlikely each is beside the first.
STAND_INS: dict[str, dict[str, float]] = {
    "a": {"AA": 0, "AH": 1},
    "i": {"IY": 0, "IH": 2},
    "u": {"UW": 0, "UH": 1.5},
    "e": {"EH": 0, "EY": 1},
    "o": {"OW": 0, "AO": 1},
    "A": {"AA": 0},
    "I": {"IY": 0},
    "U": {"UW": 0},
    "E": {"EY": 0},
    "O": {"OW": 0, "AO": 1},
    "r": {"D": 0, "L": 0.5, "R": 1},
    "f": {"F": 0, "HH": 1.5},
    "N": {"N": 0, "NG": 1},
    **{sound: {phone: 0} for sound, phone in {"S": "SH", "C": "CH", "T": "T S", "j": "JH", "h": "HH"}.items()},
    **{sound: {sound.upper(): 0} for sound in "kgsztdnbpmywv"},
    "G": {"NG": 0},
    "Q": {"": 0},
}
_VOICED_COST = 1.0  # of saying a vowel that is usually whispered
_PARTICLE_COST = 0.5  # of a final は or へ being the particle "wa" or "e"


def kana_readings(word: str) -> tuple[Reading, ...]:
    """The likeliest readings of a word in kana, best first."""
    costs: dict[Reading, float] = {}
    for sounds, base in _pronunciations(word).items():
        kinds = sorted(set(sounds))
        for accent in product(*(STAND_INS[sound].items() for sound in kinds)):
            phones = {sound: phone for sound, (phone, _) in zip(kinds, accent, strict=True)}
            reading = tuple(" ".join(phones[sound] for sound in sounds).split())
            cost = base + sum(cost for _, cost in accent)
            costs[reading] = min(cost, costs.get(reading, cost))
    if not any(costs):
        raise DemivoxError(f'"{word}" has no sound of its own')
    return tuple(sorted(costs, key=costs.__getitem__)[:MOST_READINGS])


def _pronunciations(word: str) -> dict[str, float]:
    """The word in Japanese sounds, with and without its whispered vowels."""
    word = unicodedata.normalize("NFKC", word).translate(_TO_HIRAGANA)
    spellings = {word: 0.0}
    if len(word) > 2 and word[-1] in "はへ":
        spellings[word[:-1] + {"は": "わ", "へ": "え"}[word[-1]]] = _PARTICLE_COST
    found = {}
    for spelling, cost in spellings.items():
        sounds = _LONG_VOWEL.sub(lambda vowels: _LONG[vowels[0][0]], _sounds(spelling))
        sounds = re.sub("N(?=[kg])", "G", re.sub("N(?=[pb])", "m", re.sub("N(?=[tdCTjz])", "n", sounds)))
        sounds = re.sub("N(?=[nm])", "", sounds)
        whispered = _DEVOICED.sub("", sounds)
        found[sounds] = cost + _VOICED_COST
        found[whispered] = cost
    return found


def _sounds(hiragana: str) -> str:
    sounds = last = ""
    for kana in hiragana:
        if kana in "ゝゞ":  # "the same kana again", plain or voiced
            kana = unicodedata.normalize("NFC", last + "\u3099" * (kana == "ゞ"))[:1] if last else "っ"
        if kana == "ー":
            sounds += sounds[-1] if sounds.endswith(tuple("aiueo")) else ""
        elif kana in _SMALL:
            sounds = _join_small(sounds, _SMALL[kana])
        else:
            sounds += _SOUNDS[kana]
            last = kana
    return sounds


def _join_small(sounds: str, small: str) -> str:
    """A small kana takes the place of the vowel before it: きゃ is "kya", ふぁ "fa" and うぃ "wi"."""
    if not sounds.endswith(tuple("iueo")) or sounds[-1] == small:
        return sounds + small
    stem = sounds[:-1]
    if not stem or stem[-1] in "aiueoNQ":
        return stem + {"u": "w", "i": "y"}.get(sounds[-1], sounds[-1]) + small[-1]
    if stem[-1] in "SCj":
        return stem + small[-1]
    return stem + ("w" if sounds[-2:] in ("ku", "gu") and len(small) == 1 else "") + small
