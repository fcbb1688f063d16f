"""What is worth telling a dictionary's author, beyond its errors."""

from collections.abc import Collection, Iterator

from engine.dictionary.actions import Text, Use
from engine.dictionary.output import did_you_mean
from engine.dictionary.parser import Dictionary, Problem
from engine.readings.respelling import respell


def unknown_targets(dictionary: Dictionary, names: Collection[str]) -> Iterator[Problem]:
    """Each `{use ...}` of a dictionary that is not among the names."""
    known = {"", *(name.casefold() for name in names)}
    for entry in dictionary.entries:
        for use in (action for action in entry.actions if isinstance(action, Use)):
            if use.name.casefold().removesuffix(".txt") not in known:
                message = f'there is no dictionary called "{use.name}"{did_you_mean(use.name, names)}'
                yield Problem(dictionary.source, entry.line, message)


def remarks(dictionary: Dictionary) -> Iterator[Problem]:
    """Lines that work, but perhaps not as they were meant."""
    for entry in dictionary.entries:
        messages = []
        if entry.guessed:
            said = " ".join(respell(word[0]) for word in entry.phrase.words)
            phones = " ".join(phone for word in entry.phrase.words for phone in word[0])
            messages.append(f'the reading of "{", ".join(entry.guessed)}" is guessed: "{said}" [{phones}]')
        typed = "".join(action.text for action in entry.actions if isinstance(action, Text))
        if "}}" in typed and typed.count("}") > typed.count("{"):
            messages.append("}} types two braces; only the opening one is written twice")
        if entry.phrase.follows and not dictionary.chain:
            messages.append("a count is heard only straight after a phrase of a dictionary with @chain")
        yield from (Problem(dictionary.source, entry.line, message) for message in messages)
