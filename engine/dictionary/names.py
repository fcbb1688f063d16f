"""The ways to say the name of a control, a window or a program, and what such words then stand for."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import TypeVar

from engine.errors import DemivoxError
from engine.grammar.elements import Choice, WordList, Words
from engine.readings.pronouncer import Pronouncer

Named = TypeVar("Named")
Way = tuple[str, ...]

EITHER = " / "  # between ways that sound the same, in a value
_MOST_WAYS = 2500  # to say the names of one list; whole names go first
_MOST_READINGS = 3  # of a word
_LONGEST_WHOLE, _WORDS_READ, _RUNS = 8, 14, (2, 3, 4)  # words
_SHORTEST_ALONE = 4  # letters
_COST = 3.0  # in the search, against a dictionary's own words
_COMMON = re.compile("a|an|and|are|as|at|be|by|for|from|in|is|it|of|on|or|that|the|this|to|was|with|you|your")
_WORD = re.compile(r"[^\W_]+(?:'[^\W_]+)?")
_UNSAYABLE = re.compile(r"\w*\d{5}\w*|\w{30,}|(?:[a-z]+\d+){2}\w*")  # serial numbers, times and hashes
_SIGNS = {
    r"\+": " plus ",
    r"(?<=\w)#": " sharp ",
    r"(?<!\w)#": " number ",
    " & ": " and ",
    "@": " at ",
    "%": " percent ",
}
_COUNT = re.compile(r"\s*[(\[]\d[\d,]*\+?[)\]]\s*|,? \d+ (?:unread|new)\b.*")
_FILE = re.compile(r"(.*\w)\.([a-z]\w{0,4})")
_EXTENSIONS = {"txt": "text", "jpg": "jpeg", "py": "pie"}


def words_of(name: str) -> Way:
    """All that is kept of a name, so that it can be nothing but data."""
    return tuple(_WORD.findall(name[:400].casefold().replace("’", "'").replace(" & ", " and "))[:_WORDS_READ])


def ways_to_say(name: str) -> list[Way]:
    """The whole name, as people say it: `Inbox (12)` is also "inbox", and `budget.txt` "budget dot text"."""
    name = name[:400].casefold().strip()
    texts = [name, _COUNT.sub(" ", name)]
    if file := _FILE.fullmatch(name):
        stem, extension = file.groups()
        texts += [stem, f"{stem} dot {extension}", f"{stem} dot {_EXTENSIONS.get(extension, extension)}"]
    spoken = [_with_signs_spoken(text) for text in texts]
    # "C" alone must mean C, and not C++ as well.
    if not re.search(r"\w[+#]", name):
        spoken += texts
    ways = (tuple(word for word in words_of(text) if not _UNSAYABLE.fullmatch(word)) for text in spoken)
    return [way for way in dict.fromkeys(ways) if way]


def name_list(kind: str, names: Iterable[str], pronouncer: Pronouncer, *, single_words: bool = False) -> WordList:
    """Each name whole, and a few words of a long one."""
    wholes = list(dict.fromkeys(way for name in names for way in ways_to_say(name)))
    ways = dict.fromkeys(words for words in wholes if len(words) <= _LONGEST_WHOLE)
    for size in (1, *_RUNS) if single_words else _RUNS:
        runs = (words[at : at + size] for words in wholes for at in range(len(words) - size + 1))
        ways |= dict.fromkeys(run for run in runs if _can_stand_alone(run))
    return WordList(kind, Choice(tuple(spoken_values(list(ways)[:_MOST_WAYS], pronouncer))), is_live=True)


def command_list(kind: str, names: Iterable[str], pronouncer: Pronouncer) -> WordList:
    """For names that are said alone. Only whole ones of several words, since "right" or "close" may be a remark."""
    ways = dict.fromkeys(way for name in names for way in ways_to_say(name) if 1 < len(way) <= _LONGEST_WHOLE)
    return WordList(kind, Choice(tuple(spoken_values(list(ways)[:_MOST_WAYS], pronouncer))), is_live=True)


def spoken_values(ways: Iterable[Way], pronouncer: Pronouncer) -> list[Words]:
    """Ways that sound the same share a value, which names them all."""
    by_sound: dict[tuple[str, ...], list[Words]] = {}
    for way in ways:
        with suppress(DemivoxError):  # another script; its control still gets a number
            phrase = pronouncer.phrase(" ".join(way))
            words = tuple(word[:_MOST_READINGS] for word in phrase.words)
            by_sound.setdefault(sum((word[0] for word in words), ()), []).append(Words(phrase.text, words))
    return [
        Words(alike[0].text, alike[0].words, EITHER.join(each.text for each in alike), _COST / len(alike[0].words))
        for alike in by_sound.values()
    ]


def called(value: str, things: Sequence[Named], names: Callable[[Named], Iterable[str]]) -> list[Named]:
    """Those whose whole name it is; if there are none, those whose name holds it."""
    wanted = [_spaced(words_of(_with_signs_spoken(way))) for way in value.split(EITHER) if words_of(way)]
    whole, holding = [], []
    for thing in things:
        own = [_spaced(way) for name in names(thing) for way in (*ways_to_say(name), _in_full(name))]
        if any(way in own for way in wanted):
            whole.append(thing)
        elif any(way in each for way in wanted for each in own):
            holding.append(thing)
    return whole or holding


def is_whole_name(value: str, name: str) -> bool:
    return not {words_of(way) for way in value.split(EITHER)}.isdisjoint(ways_to_say(name))


def _in_full(name: str) -> Way:
    """With the words that nobody would say, which a dictionary may still write."""
    return words_of(_with_signs_spoken(name))


def _with_signs_spoken(text: str) -> str:
    for sign, word in _SIGNS.items():
        text = re.sub(sign, word, text)
    return text


def _spaced(way: Way) -> str:
    return f" {' '.join(way)} "


def _can_stand_alone(run: Way) -> bool:
    telling = "".join(word for word in run if not _COMMON.fullmatch(word))
    return not _COMMON.fullmatch(run[-1]) and "dot" not in (run[0], run[-1]) and len(telling) >= _SHORTEST_ALONE
