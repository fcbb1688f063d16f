"""The words of a text as they are said, for finding them and for the recogniser's list."""

import re
import textwrap
from collections.abc import Iterator
from difflib import get_close_matches
from typing import NamedTuple

from engine.dictation.numbers import NUMBER_WORDS, with_digits
from engine.dictionary.names import EITHER, Way, spoken_values
from engine.editing.field import FieldText, Span
from engine.grammar.elements import Choice, WordList
from engine.readings.pronouncer import Pronouncer

WORD = re.compile(r"[^\W_]+(?:(?:['’]|(?<=\d)[.,](?=\d))[^\W_]+)*")
_PART = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+")  # of totalPrice and HTTPServer
_BORDER = re.compile(r"[.!?]\s|\n")
_NEAREST_WORDS = {1: 1500, 2: 1200, 3: 1200, 4: 250}  # that can be named, by the length of the run
_LONGEST_WORD = 24
_CONTEXT_WORDS = 3
_NEARLY = 0.82  # of the letters: "Shavan" is "Shavon", and "house" is not "mouse"


class Word(NamedTuple):
    said: str
    span: Span


def words_in(text: str) -> Iterator[Word]:
    for found in WORD.finditer(text):
        word = found[0]
        is_identifier = word.isascii() and word.isalpha() and re.search("[a-z][A-Z]|[A-Z]{2}[a-z]{2}", word)
        for part in _PART.finditer(text, *found.span()) if is_identifier else [found]:
            yield Word(part[0].casefold().replace("’", "'"), Span(*part.span()))


def comparable(text: str) -> list[Word]:
    """Its words, with each number as its digits alone: "4,500", "4500" and "forty five hundred" are the same."""
    words = [word._replace(said=word.said.replace(",", "")) for word in words_in(text)]
    for found in reversed(list(NUMBER_WORDS.finditer(text))):
        digits = with_digits(found[0]).replace(",", "")
        if digits.isdigit():
            inside = [place for place, word in enumerate(words) if found.start() <= word.span.start < found.end()]
            words[inside[0] : inside[-1] + 1] = [Word(digits, Span(*found.span()))]
    return words


def places_of(value: str, text: str) -> list[Span]:
    """Wherever those words stand, in order. The value may name several ways that sound the same."""
    spans = set()
    for split in (words_in, comparable):
        words = list(split(text))
        said = [word.said for word in words]
        for way in value.split(EITHER):
            wanted = [word.said for word in split(way)]
            for at in range(len(words) - len(wanted) + 1) if wanted else ():
                if said[at : at + len(wanted)] == wanted:
                    spans.add(Span(words[at].span.start, words[at + len(wanted) - 1].span.end))
    return sorted(spans)


def spelled_nearly_as(words: str, text: str) -> str:
    """The words of the text that differ from these by a letter or so. Empty if there are none, and for numbers."""
    wanted, said = ([word.said for word in words_in(each)] for each in (words, text))
    runs = {" ".join(said[at : at + len(wanted)]) for at in range(len(said) - len(wanted) + 1)}
    close = get_close_matches(" ".join(wanted), [run for run in runs if not re.search(r"\d", run)], 1, _NEARLY)
    return close[0] if close else ""


def amid_its_words(span: Span, field: FieldText) -> str:
    """So that the user can tell one place from another."""
    before, after = field.text[: span.start].split()[-_CONTEXT_WORDS:], field.text[span.end :].split()[:_CONTEXT_WORDS]
    return " ".join([*before, f"[{textwrap.shorten(field.text[span.start : span.end], 50, placeholder='…')}]", *after])


def runs_of(field: FieldText) -> list[Way]:
    """The words, and the runs of a few words within a sentence, that lie nearest to the caret."""
    words = list(words_in(field.text))
    by_nearness = sorted(range(len(words)), key=lambda at: words[at].span.distance_to(field.selection))
    runs: set[Way] = set()
    for size, most in _NEAREST_WORDS.items():
        for at in by_nearness[:most]:
            run = words[at : at + size]
            is_whole = len(run) == size and not _BORDER.search(field.text, run[0].span.start, run[-1].span.end)
            if is_whole and all(len(word.said) <= _LONGEST_WORD for word in run):
                runs.add(tuple(word.said for word in run))
    return sorted(runs)


def text_list(runs: list[Way], pronouncer: Pronouncer) -> WordList:
    return WordList("text", Choice(tuple(spoken_values(runs, pronouncer))), is_live=True)
