"""The manual's list of phrases. `python -m app.help.manual > docs/phrases.md` writes it."""

import re
from collections.abc import Iterator

from app.help.groups import phrase_groups
from app.loop.events import AvailablePhrases
from app.store.dictionaries import dictionary_files
from engine.dictionary.active import by_identity
from engine.dictionary.syntax.parser import Dictionary, load_dictionary
from engine.storage import DICTIONARIES

_INTRODUCTION = """# All the phrases

This page is made from the dictionaries that come with demivox. "What can I say" shows those that work right now.
A word in ‹angles› stands for one of a list, and a word in (brackets) may be left out. On a Mac, Ctrl is mostly Command.
"""
_WITH_MARKS = {
    "grid": "While the mouse grid shows.",
    "numbered": "While numbers show on the controls.",
    "moving": "While the page scrolls or the pointer moves.",
}


def phrases_page() -> str:
    """Those that are always on come first."""
    shipped = sorted(map(load_dictionary, dictionary_files(DICTIONARIES)), key=lambda d: (not d.always, d.name))
    return "\n".join([_INTRODUCTION, *(line for each in shipped for line in _section(each))])


def _section(dictionary: Dictionary) -> Iterator[str]:
    entries = tuple(by_identity(dictionary.entries).values())
    for title, rows in phrase_groups(AvailablePhrases((dictionary.name,), entries, (dictionary,))):
        yield from (f"## {title}", "", _when_active(dictionary), "", "| say | to get |", "|---|---|")
        yield from (f"| {_escaped(said)} | {_escaped(effect)} |" for said, effect in rows)
        yield ""


def _when_active(dictionary: Dictionary) -> str:
    if dictionary.always:
        return "Always."
    if dictionary.marks:
        return " ".join(_WITH_MARKS[name] for name in sorted(dictionary.marks))
    names = dict.fromkeys(re.sub("^(class|title):", "", each).strip(" -–") for each in dictionary.windows)
    return f"When it is chosen, and in windows of: {', '.join(names)}." if names else "When it is chosen."


def _escaped(text: str) -> str:
    return re.sub(r"[\\|*_`<\[]", r"\\\g<0>", text)


if __name__ == "__main__":
    print(phrases_page(), end="")
