"""Gives any phrase its readings."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import chain, islice, zip_longest

from engine.errors import DemivoxError
from engine.readings.british import american_spellings, americanised
from engine.readings.computer_words import ComputerWords
from engine.readings.kana import MOST_READINGS, kana_readings
from engine.readings.letter_to_sound import LetterToSound
from engine.readings.lexicon import Lexicon, family_size
from engine.readings.phones import PHONES, VOWELS, Reading
from engine.readings.tokens import spoken_forms
from engine.vocabulary import Phrase

MOST_CHARACTERS = 200
MOST_PHONES = 150
_LONGEST_ACRONYM = 4  # an unknown word this short may also be said letter by letter
_SHORTEST_PART = 4  # of a compound such as "taskbar"; its last part may be a letter shorter
# Everyday words that take too few endings to show it.
_PLAIN_WORDS = frozenset(
    "a an be been by buy for four here i in may might no not of one or our so their there to too two was we were "  # noqa: SIM905
    "where which who whose won would you your rose art joy".split()
)

Word = tuple[Reading, ...]


class Pronouncer:
    """Reads words from the lexicon, and guesses the others from their spelling."""

    def __init__(self) -> None:
        self._lexicon = Lexicon.load()
        self._known = lru_cache(maxsize=20_000)(self._look_up)
        self._guess = lru_cache(maxsize=20_000)(self._guess_afresh)
        self._forms = lru_cache(maxsize=2_000)(lambda text: spoken_forms(text, self._known))

    def phrase(self, text: str, reading: str | None = None) -> Phrase:
        """The phrase as written, said as its reading if it has one. Raises DemivoxError if it cannot be said.

        A reading is words that sound like the phrase, ARPAbet phones or kana; `|` parts several readings.
        """
        text = " ".join(text.split())
        if max(len(text), len(reading or "")) > MOST_CHARACTERS:
            raise DemivoxError(f"a phrase or reading may have at most {MOST_CHARACTERS} characters")
        if text.startswith("<"):
            return _taught_sound(text, reading)
        words = _either([self._read(way) for way in reading.split("|")]) if reading else self._words(text)
        if sum(len(word[0]) for word in words) > MOST_PHONES:
            raise DemivoxError(f"the phrase is too long to say in one breath (over {MOST_PHONES} phones)")
        return Phrase(text, tuple(words))

    def guessed(self, text: str, reading: str | None = None) -> list[str]:
        """The words of a phrase that are not in the lexicon."""
        if text.lstrip().startswith("<"):
            return []
        sources = [way for way in reading.split("|") if not _arpabet(way)] if reading else [text]
        words = (word for source in sources for part in self._forms(source) for word in part[0].split())
        return list(dict.fromkeys(word for word in words if word.isascii() and not self._known(word)))

    def readings(self, word: str) -> Word:
        """Every way to say one word, as it would be said inside a sentence."""
        return self._known(word.lower()) or _joined(self._words(word))

    def knows(self, word: str) -> bool:
        return bool(self._known(word.lower()))

    def homophones(self, reading: Reading) -> list[str]:
        """The words that are said so, the everyday ones first."""
        words = [word for word in self._lexicon.words_said(reading) if re.fullmatch("[a-z]+(?:'[a-z]+)?", word)]
        return sorted(words, key=lambda word: (not self.is_everyday(word), "'" not in word))

    def is_everyday(self, word: str) -> bool:
        """Whether it is also used as a plain word, as "will" and "bill" are and "Margaret" is not."""
        return word.lower() in _PLAIN_WORDS or family_size(word.lower(), self._lexicon) > 1

    def _read(self, reading: str) -> list[Word]:
        phones = _arpabet(reading)
        return [(phones,)] if phones else self._words(reading)

    def _words(self, text: str) -> list[Word]:
        words: list[Word] = []
        for ways in self._forms(text):
            said = [[self._known(word) or self._guess(word) for word in way.split()] for way in ways]
            words += _either([way for way in said if way]) if all(said) or not words else _optional(words.pop(), said)
        if not words:
            raise DemivoxError(f'"{text.strip()}" has nothing to say; use words, or give a reading in [brackets]')
        return words

    def _look_up(self, word: str) -> Word:
        if found := self._lexicon.get(word) or self._computer_words.get(word):
            return found
        if word.endswith("s") and (found := self._computer_words.get(word[:-1])):
            return tuple(reading + _possessive(reading[-1]) for reading in found)  # a plural ends alike
        spellings = american_spellings(word) if len(word) > _LONGEST_ACRONYM else []
        return next(filter(None, map(self._lexicon.get, spellings)), ())

    @cached_property
    def _computer_words(self) -> ComputerWords:
        return ComputerWords(self._lexicon.get)

    @cached_property
    def _letter_to_sound(self) -> LetterToSound:
        return LetterToSound.load()

    def _guess_afresh(self, word: str) -> Word:
        if not word.isascii():
            return kana_readings(word)
        if word.endswith("'s"):
            return tuple(reading + _possessive(reading[-1]) for reading in self.readings(word[:-2]))
        spelled = tuple(phone for letter in word if letter != "'" for phone in self._known(f"{letter}.")[0])
        if not re.search("[aeiouy]", word):
            return (spelled,)
        guesses = [*self._letter_to_sound.guess(americanised(word)), *self._as_compound(word)]
        if len(word) <= _LONGEST_ACRONYM or not guesses:
            guesses.append(spelled)
        return tuple(dict.fromkeys(guesses))

    def _as_compound(self, word: str) -> Word:
        for cut in sorted(range(_SHORTEST_PART, len(word) - _SHORTEST_PART + 2), key=lambda c: abs(2 * c - len(word))):
            head, tail = self._known(word[:cut]), self._known(word[cut:])
            if head and tail:
                return (head[0] + tail[0],)
        return ()


def _taught_sound(text: str, reading: str | None) -> Phrase:
    if not re.fullmatch(r"<[^<>]*[^<> ][^<>]*>", text):
        raise DemivoxError("a taught sound is written <name>, with nothing around it")
    if reading:
        raise DemivoxError("a taught sound has no reading")
    return Phrase(f"<{text[1:-1].strip().lower()}>", ())


def _arpabet(reading: str) -> Reading:
    """The phones, if that is what the reading is written in. "D V D" is letters, and "ah" a word."""
    written = reading.strip(" /").split()
    phones = tuple(re.sub("(?<=[A-Z]{2})[012]$", "", symbol.upper()) for symbol in written)
    unknown = [phone for phone in phones if phone not in PHONES]
    has_vowel = any(phone in VOWELS for phone in phones)
    if not unknown and has_vowel and (len(phones) > 1 or reading.isupper()):
        return phones
    if unknown and has_vowel and reading.isupper() and len(phones) > 2 * len(unknown):
        raise DemivoxError(f'"{unknown[0]}" is not an ARPAbet phone; they are {" ".join(PHONES)}')
    if not unknown and not has_vowel and reading.isupper() and any(len(phone) > 1 for phone in phones):
        raise DemivoxError("a reading needs a vowel; teach a hiss or a hum as a sound instead")
    return ()


def _possessive(last: str) -> Reading:
    if last in ("S", "Z", "SH", "ZH", "CH", "JH"):
        return ("IH", "Z")
    return ("S",) if last in ("P", "T", "K", "F", "TH") else ("Z",)


def _optional(before: Word, ways: Sequence[list[Word]]) -> list[Word]:
    """A part that may go unsaid, such as the slash of "and/or", joins the word before it."""
    return _either([[before, *way] for way in ways])


def _either(ways: Sequence[list[Word]]) -> list[Word]:
    """Several ways to say the same thing become one word with several readings."""
    if len(ways) == 1:
        return ways[0]
    in_turn = chain.from_iterable(zip_longest(*map(_joined, ways)))
    return [_first_few(reading for reading in in_turn if reading)]


def _joined(words: Sequence[Word]) -> Word:
    readings: Word = ((),)
    for word in words:
        readings = _first_few(head + tail for tail in word for head in readings)
    return readings


def _first_few(readings: Iterable[Reading]) -> Word:
    return tuple(islice(dict.fromkeys(readings), MOST_READINGS))
