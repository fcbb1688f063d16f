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

# S is "sh", C "ch", T "ts", N the syllabic n, G that n before k or g, and Q the held consonant of っ.
# A capital vowel is long.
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

# For each sound, its English stand-ins, and how unlikely each is beside the first. They are what the models hear in a
# Japanese voice, not what a textbook gives: a long o has no glide, and so is nearer to "all" than to "owe".
_STAND_INS: dict[str, dict[str, float]] = {
    "a": {"AA": 0, "AH": 1.3},
    "i": {"IY": 0},
    "u": {"UW": 0, "UH": 0.7, "ER": 0.7},
    "ü": {"UW": 0, "IH": 0.5, "ER": 1},
    "e": {"EH": 0, "IH": 0.2},
    "o": {"OW": 0, "AO L": 1, "AO": 1.5},
    "A": {"AA": 0},
    "I": {"IY": 0},
    "U": {"UW": 0},
    "Ü": {"UW": 0, "IY UW": 1},
    "E": {"EY": 0},
    "O": {"AO L": 0, "OW": 0.5},
    "r": {"D": 0, "L": 0.8, "R": 1.2},
    "f": {"F": 0, "HH": 0.3},
    "g": {"G": 0, "NG": 1.2},
    "j": {"JH": 0, "Z": 0.5},
    "S": {"SH": 0, "S": 0.2},
    "C": {"CH": 0, "T S": 0.4},
    "N": {"N": 0, "NG": 1.5},
    **{sound: {phones: 0} for sound, phones in {"T": "T S", "h": "HH", "G": "NG", "Q": ""}.items()},
    **{sound: {sound.upper(): 0} for sound in "ksztdnbpmywv"},
}
_VOICED_COST = 1.0  # of saying a vowel that is usually whispered
_PARTICLE_COST = 0.5  # of a final は or へ being the particle "wa" or "e"


def kana_readings(word: str) -> tuple[Reading, ...]:
    """The likeliest readings of a word in kana, best first."""
    costs: dict[Reading, float] = {}
    for sounds, base in _pronunciations(word).items():
        for cost, accent in _likeliest_accents(sounds):
            reading = tuple(" ".join(accent[sound] for sound in sounds).split())
            costs[reading] = min(base + cost, costs.get(reading, base + cost))
    if not any(costs):
        raise DemivoxError(f'"{word}" has no sound of its own')
    return tuple(sorted(costs, key=costs.__getitem__)[:MOST_READINGS])


def _likeliest_accents(sounds: str) -> list[tuple[float, dict[str, str]]]:
    accents: list[tuple[float, dict[str, str]]] = [(0, {})]
    for sound in dict.fromkeys(sounds):
        choices = product(accents, _STAND_INS[sound].items())
        accents = [(cost + extra, {**accent, sound: phones}) for (cost, accent), (phones, extra) in choices]
        accents = sorted(accents, key=lambda accent: accent[0])[:MOST_READINGS]
    return accents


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
        found[_fronted(sounds)] = cost + _VOICED_COST
        found[_fronted(whispered)] = cost
    return found


def _fronted(sounds: str) -> str:
    """After a consonant made with the tongue's blade, u is said further forward: ü, and Ü when long."""
    return re.sub("(?<=[szTSCjy])[uU]", lambda vowel: {"u": "ü", "U": "Ü"}[vowel[0]], sounds)


def _sounds(hiragana: str) -> str:
    sounds = last = ""
    for kana in hiragana:
        if kana in "ゝゞ":  # "the same kana again", plain or voiced
            voicing = "\u3099" if kana == "ゞ" else ""
            kana = unicodedata.normalize("NFC", last + voicing)[:1] if last else "っ"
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
