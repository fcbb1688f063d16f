"""Cuts a reading into demisyllables, and names the HMM states of each.

"tabs" is `T-AE` (three states), `AE-B` (three) and the outer consonant `Z` (two). Half a vowel with no consonant
on its side has one state. A state's name holds its neighbours, so that the decision tree can tie it.
"""

from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

from engine.readings.phones import PHONES, VOWELS, Reading

PHONE_INDEX = {phone: index for index, phone in enumerate(PHONES)}
# What a state can have beside it, apart from a phone:
PAUSE = len(PHONES)
OTHER_WORD = PAUSE + 1
CUT = PAUSE + 2  # the middle of a vowel, across which a demisyllable does not look
NEIGHBOURS = PAUSE + 3

_CLUSTERS = (
    "P R,B R,T R,D R,K R,G R,F R,TH R,SH R,P L,B L,K L,G L,F L,S L,T W,D W,K W,G W,S W,TH W,S P,S T,S K,S F,S M,S N,"
    "P Y,B Y,K Y,G Y,F Y,V Y,M Y,HH Y,S P R,S T R,S K R,S P L,S K L,S K W,S P Y,S K Y"
)
_ONSETS = frozenset(tuple(onset.split()) for onset in _CLUSTERS.split(",")) | {(p,) for p in PHONES if p != "NG"}


class Kind(IntEnum):
    INITIAL = 0  # a consonant and the first half of its vowel
    FINAL = 1  # the second half of a vowel and the consonant that closes it
    SHORT = 2  # an outer consonant, or half a vowel alone


STATE_SHAPE = (len(PHONES), 2, len(Kind), NEIGHBOURS, NEIGHBOURS)  # phone, half, kind, left, right
SILENCE_NAME = len(PHONES) * 2 * len(Kind) * NEIGHBOURS**2
# Monophone states are numbered 2 * phone + half, with silence last.
SILENT_MONOPHONE = 2 * len(PHONES)
MONOPHONES = SILENT_MONOPHONE + 1


@dataclass(frozen=True)
class Unit:
    kind: Kind
    halves: range  # half 2i is the start of the reading's phone i, and 2i + 1 its end

    def name(self, reading: Reading) -> str:
        return "-".join(reading[self.halves[0] // 2 : self.halves[-1] // 2 + 1])


def demisyllables(reading: Reading) -> list[Unit]:
    """The units of a reading in order, with syllables split by maximal onset."""
    vowels = [i for i, phone in enumerate(reading) if phone in VOWELS]
    units = []
    for vowel, following in zip(vowels, [*vowels[1:], None], strict=False):
        between = reading[vowel + 1 : following]
        closed = bool(between) and (following is None or between not in _ONSETS)
        has_onset = vowel > 0 and reading[vowel - 1] not in VOWELS and (vowel == 1 or reading[vowel - 1] != "NG")
        middle = 2 * vowel + 1
        initial, final = Unit(Kind.INITIAL, range(middle - 3, middle)), Unit(Kind.FINAL, range(middle, middle + 3))
        units.append(initial if has_onset else Unit(Kind.SHORT, range(middle - 1, middle)))
        units.append(final if closed else Unit(Kind.SHORT, range(middle, middle + 1)))
    taken = {half for unit in units for half in unit.halves}
    units += [Unit(Kind.SHORT, range(half, half + 2)) for half in range(0, 2 * len(reading), 2) if half not in taken]
    return sorted(units, key=lambda unit: unit.halves[0])


@lru_cache(maxsize=8192)
def state_names(reading: Reading) -> tuple[int, ...]:
    """The states of a word that stands between pauses, as flat indices into `STATE_SHAPE`."""
    phones = [PAUSE, *(PHONE_INDEX[phone] for phone in reading), PAUSE]
    names = []
    for unit in demisyllables(reading):
        for half in unit.halves:
            left, phone, right = phones[half // 2 : half // 2 + 3]
            # Only a word's outermost states depend on what lies outside it.
            if half % 2 == 0 and (phone < len(VOWELS) or right == PAUSE):
                right = CUT if phone < len(VOWELS) else OTHER_WORD
            if half % 2 == 1 and (phone < len(VOWELS) or left == PAUSE):
                left = CUT if phone < len(VOWELS) else OTHER_WORD
            names.append((((phone * 2 + half % 2) * len(Kind) + unit.kind) * NEIGHBOURS + left) * NEIGHBOURS + right)
    return tuple(names)


def after_word(first_state: int) -> int:
    """A word's first state, when another word comes straight before it."""
    return first_state + (OTHER_WORD - PAUSE) * NEIGHBOURS


def before_word(last_state: int) -> int:
    """A word's last state, when another word follows with no pause."""
    return last_state + OTHER_WORD - PAUSE
