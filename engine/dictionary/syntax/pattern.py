"""Reads the left-hand side of a line that has slots, alternatives or optional words."""

import re
from collections import ChainMap
from collections.abc import Mapping
from dataclasses import replace

from engine.actions.fields import SLOT_NAME
from engine.dictionary.suggestions import did_you_mean
from engine.dictionary.syntax import limits
from engine.dictionary.syntax.located import LocatedError
from engine.errors import DemivoxError
from engine.grammar.elements import Choice, Element, Option, Repeat, Sequence, Slot, WordList, Words, may_be_silent
from engine.grammar.live_lists import ANY_SPEECH, LIVE_LISTS, is_dictated
from engine.grammar.sentences import first_sentences
from engine.readings.pronouncer import Pronouncer
from engine.readings.tokens import is_said
from engine.vocabulary import Phrase

_TOKEN = re.compile(
    rf"(?P<open>\()|(?P<bar>\|)|(?P<close>\)[?*+]?)|(?P<slot>\{{ ?\$(?P<name>{SLOT_NAME}) ?\}}[?*+]?)"
    r"|(?P<words>(?P<text>[^()|{}\[\]]+)(?:\[(?P<reading>[^\[\]]*)\])?)|(?P<stray>.)"
)
_STRAYS = {
    "{": 'a slot is written {$name}; keys go after the "="',
    "}": "this } closes nothing",
    "[": "square brackets hold the reading of the words just before them; optional words are written (words)?",
    "]": "this ] closes nothing",
}


def is_pattern(text: str) -> bool:
    """Other round brackets, and a $ outside braces, are punctuation."""
    text = re.sub(r"\[[^\[\]]*\]", "", text)
    signs = re.sub(r"[^()|]", "", text)
    has_choice = "(|" in signs or "|)" in signs or "|" in signs.partition("(")[2].rpartition(")")[0]
    return has_choice or bool(re.search(r"\{ ?\$|\)[?*+]", text))


def read_pattern(text: str, lists: Mapping[str, WordList], pronouncer: Pronouncer) -> tuple[Phrase, list[str]]:
    """Also returns the words whose readings were guessed."""
    if len(text) > limits.PATTERN_CHARACTERS:
        message = f"a pattern may have at most {limits.PATTERN_CHARACTERS:,} characters; put its choices in a list"
        raise LocatedError(message, text, limits.PATTERN_CHARACTERS)
    reader = _Reader(text, ChainMap(lists, LIVE_LISTS), pronouncer)  # type: ignore[arg-type]  # neither is written to
    element = reader.alternatives(depth=0)
    if reader.tokens:
        raise LocatedError("this ) closes nothing", text, reader.tokens[-1].start())
    if may_be_silent(element):
        raise LocatedError("this pattern matches silence: at least one part must not be optional", text, 0)
    if is_dictated(element) and not _dictates_once(element):
        message = "{$words} stands once in a pattern, outside brackets and with no ?, * or +"
        raise LocatedError(message, text, max(text.lower().rfind("$words") - 1, 0))
    phrase = Phrase(text, (), pattern=element)
    words = next((first.said.words for first in first_sentences(phrase, 1)), (ANY_SPEECH,))
    return replace(phrase, words=words), reader.guessed


class _Reader:
    def __init__(self, text: str, lists: Mapping[str, WordList], pronouncer: Pronouncer) -> None:
        self._text, self._lists, self._pronouncer = text, lists, pronouncer
        self.tokens = list(_TOKEN.finditer(text))[::-1]
        self.guessed: list[str] = []

    def alternatives(self, depth: int) -> Element:
        options = [self._sequence(depth)]
        while self.tokens and self.tokens[-1]["bar"]:
            self.tokens.pop()
            options.append(self._sequence(depth))
        return options[0] if len(options) == 1 else Choice(tuple(options))

    def _sequence(self, depth: int) -> Element:
        items = []
        while self.tokens and not (self.tokens[-1]["bar"] or self.tokens[-1]["close"]):
            if item := self._item(self.tokens.pop(), depth):
                items.append(item)
        if not items:
            offset = self.tokens[-1].start() if self.tokens else len(self._text)
            raise LocatedError("there is nothing to say here; optional words are written (words)?", self._text, offset)
        return items[0] if len(items) == 1 else Sequence(tuple(items))

    def _item(self, token: re.Match[str], depth: int) -> Element | None:
        if token["open"]:
            if depth == limits.NESTING:
                raise self._mistake(f"brackets may be nested at most {limits.NESTING} deep", token)
            inner = self.alternatives(depth + 1) if self.tokens else None
            if not inner or not self.tokens:
                raise self._mistake("this ( is never closed", token)
            return _repeated(inner, self.tokens.pop()[0][-1])
        if token["slot"]:
            return _repeated(Slot(self._list(token)), token[0][-1])
        if token["stray"]:
            raise self._mistake(_STRAYS[token[0]], token)
        return self._words(token)

    def _list(self, token: re.Match[str]) -> WordList:
        name = token["name"].lower()
        if name not in self._lists:
            advice = did_you_mean(name, self._lists) or f'; add a line "@list {name} = ..." to this dictionary'
            raise self._mistake(f'there is no list called "{name}"{advice}', token)
        if not self._lists[name].choice.items and not self._lists[name].is_live:
            raise self._mistake(f'the list "{name}" is empty', token)
        return self._lists[name]

    def _words(self, token: re.Match[str]) -> Words | None:
        text, reading = token["text"].strip(" ,"), token["reading"]
        if not text and reading is not None:
            raise LocatedError(_STRAYS["["], self._text, token.end("text"))
        try:
            if text[:1] in ("?", "*", "+") and len(text.split()[0]) == 1 and token[0][0] != " ":
                raise DemivoxError("only one of ?, * and + may follow a bracket")
            if re.search("<.*>", text):
                raise DemivoxError("a taught sound cannot be part of a pattern, and a slot is written {$name}")
            if not reading and not is_said(text):
                return None
            words = self._pronouncer.phrase(text, reading).words
        except DemivoxError as error:
            raise self._mistake(str(error), token) from error
        if not reading and text.lower().split()[-1] == "a":  # before a slot or a bracket, it may be the article
            words = (*words[:-1], self._pronouncer.readings("a"))
        self.guessed += self._pronouncer.guessed(text, reading)
        return Words(text, words)

    def _mistake(self, message: str, token: re.Match[str]) -> LocatedError:
        return LocatedError(message, self._text, token.start())


def _dictates_once(element: Element) -> bool:
    dictated = [item for item in (element.items if isinstance(element, Sequence) else [element]) if is_dictated(item)]
    return len(dictated) == 1 and isinstance(dictated[0], Slot)


def _repeated(element: Element, sign: str) -> Element:
    if sign == "?":
        return Option(element)
    return Repeat(element, optional=sign == "*") if sign in "*+" else element
