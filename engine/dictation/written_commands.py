"""While dictating, a command that demivox's own recogniser has missed must not end up in the text."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher

from engine.dictation.numbers import NUMBER_WORDS
from engine.dictionary.names import EITHER
from engine.editing.words import WORD, comparable
from engine.grammar.elements import Choice, Replacements, WordList, Words
from engine.grammar.live_lists import ANYTHING, FIELD_WORDS, NAMES, is_dictated, is_live, name_lists_in
from engine.grammar.written import written_matches
from engine.readings.numbers import say_number
from engine.vocabulary import Match, Phrase

_MOST_WORDS = 16
_LISTED_WORDS = 3  # every run of so many is in the list of a text
_NEARLY = 0.85
_MOST_UNKNOWN_WORDS = 3  # after the verb, that need not be in the text: a longer one is a sentence


def command_in(transcript: str, phrases: Sequence[Phrase], lists: Replacements) -> Match | None:
    """The one phrase that the whole transcript is. A short edit is one even if its words are not in the text."""
    words = list(WORD.finditer(transcript))
    if not words or len(words) > _MOST_WORDS or re.search(r"[.?!] \w.*[.?!] \w", transcript):
        return None
    commands = sorted(filter(_can_be_meant, phrases), key=lambda phrase: is_live(phrase.element))
    said = [word[0].replace("’", "'") for word in words]
    runs = [
        Words(" ".join(said[start:end]), (), transcript[words[start].start() : words[end - 1].end()])
        for start in range(1, len(words))
        for end in range(start + 1, len(words) + 1)
    ]
    lists = {**lists, ANYTHING: _listed(runs)}
    if len(words) <= 1 + _MOST_UNKNOWN_WORDS:
        lists |= dict.fromkeys((NAMES[name] for name in FIELD_WORDS), _listed(runs))
    elif in_text := lists.get(NAMES[FIELD_WORDS[0]]):
        lists |= dict.fromkeys((NAMES[name] for name in FIELD_WORDS), _listed(_standing_in(in_text, runs)))
    found = (written_matches(" ".join(way), commands, lists) for way in (spoken_words(transcript), said))
    return next((matches[0] for matches in found if len(matches) == 1), None)


def spoken_words(transcript: str) -> list[str]:
    """With numbers and the equals sign in words."""
    words = WORD.findall(transcript.replace("=", " equals ").replace("’", "'"))
    return [say_number(word)[0] if word.isascii() and word.isdigit() else word for word in words]


def is_nearly(transcript: str, command: Match) -> bool:
    """Two recognisers that each nearly heard the same command have heard it."""
    return SequenceMatcher(None, _letters(transcript), _letters(command.said.text)).ratio() >= _NEARLY


def is_exactly(transcript: str, command: Match) -> bool:
    return _letters(transcript) == _letters(command.said.text)


def _letters(text: str) -> str:
    return "".join(WORD.findall(text.casefold()))


def _can_be_meant(phrase: Phrase) -> bool:
    """Other patterns that take any words fit too many sentences."""
    names = name_lists_in(phrase.element)
    return not phrase.follows and names <= set(FIELD_WORDS) and (bool(names) or not is_dictated(phrase.element))


def _standing_in(text_list: WordList, runs: Sequence[Words]) -> list[Words]:
    """The runs of any length that the text has. Its list has only short ones, so a long one counts by its parts."""
    said = {word for run in runs for word in run.text.casefold().split()}
    ways = (way for value in text_list.named for way in str(value.value or value.text).split(EITHER))
    likely = (way for way in ways if way.partition(" ")[0] in said or way[0].isdigit() or NUMBER_WORDS.match(way))
    known = set(map(_with_digits, likely))

    def is_known(words: tuple[str, ...]) -> bool:
        size = min(len(words), _LISTED_WORDS)
        return all(words[at : at + size] in known for at in range(len(words) - size + 1))

    return [run for run in runs if is_known(_with_digits(run.text))]


def _with_digits(words: str) -> tuple[str, ...]:
    return tuple(word.said for word in comparable(words))


def _listed(runs: Sequence[Words]) -> WordList:
    return WordList("", Choice(tuple(runs)), is_live=True)
