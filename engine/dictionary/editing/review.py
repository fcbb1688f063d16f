"""What is worth telling a dictionary's author, beyond its errors."""

import re
from collections.abc import Collection, Iterator

from engine.actions.kinds import Text, Use
from engine.dictionary.entry import spelled_out
from engine.dictionary.suggestions import did_you_mean
from engine.dictionary.syntax.other_tools import as_written_here, has_bare_choice, looks_optional
from engine.dictionary.syntax.parser import Dictionary, Problem
from engine.readings.respelling import respell


def unknown_targets(dictionary: Dictionary, names: Collection[str]) -> Iterator[Problem]:
    """Each `{use ...}` of a dictionary that is not among the names."""
    known = {"", *(name.casefold() for name in names)}
    for entry in spelled_out(each for each in dictionary.entries if any(isinstance(a, Use) for a in each.actions)):
        for use in (action for action in entry.actions if isinstance(action, Use)):
            if use.name.casefold().removesuffix(".txt") not in known:
                message = f'there is no dictionary called "{use.name}"{did_you_mean(use.name, names)}'
                yield Problem(dictionary.source, entry.line, message)


def remarks(dictionary: Dictionary) -> Iterator[Problem]:
    """Lines that work, but perhaps not as they were meant."""
    for entry in dictionary.entries:
        messages = []
        text = entry.phrase.text
        written = f"{text} [{entry.reading}]" if entry.reading else text
        for words, reading in re.findall(r"([^()|{}\[\]]+?) ?\[([^\[\]]+)\]", written):
            if looks_optional(words.strip(), reading):
                advice = f'for optional words, write "{as_written_here(written)}"'
                messages.append(f'[{reading}] is a reading, said in place of "{words.strip()}"; {advice}')
        if entry.no_pattern_because:
            messages.append(f"this is read as a plain phrase, since it is no pattern: {entry.no_pattern_because}")
        elif has_bare_choice(text):
            messages.append(f'all of these words must be said; for a choice, write "{as_written_here(text)}"')
        if entry.guessed and entry.template:
            messages.append(f'the reading of "{", ".join(entry.guessed)}" is guessed')
        elif entry.guessed:
            said = " ".join(respell(word[0]) for word in entry.phrase.words)
            phones = " ".join(phone for word in entry.phrase.words for phone in word[0])
            messages.append(f'the reading of "{", ".join(entry.guessed)}" is guessed: "{said}" [{phones}]')
        typed = "".join(action.text for action in entry.actions if isinstance(action, Text))
        if "}}" in typed and typed.count("}") > typed.count("{"):
            messages.append("}} types two braces; only the opening one is written twice")
        if entry.phrase.follows and not dictionary.chain:
            messages.append("a count is heard only straight after a phrase of a dictionary with @chain")
        yield from (Problem(dictionary.source, entry.line, message) for message in messages)
