"""The manual's list of phrases. `python -m app.help.manual > docs/phrases.md` writes it."""

import re
from collections.abc import Iterator

from app.help.examples import example_of
from app.help.groups import Row, Section, section_of, when_active
from app.help.topics import by_topic
from app.store.dictionaries import dictionary_files
from engine.actions.wording import list_in_words, pattern_in_words
from engine.dictionary.syntax.parser import load_dictionary
from engine.grammar.elements import lists_in
from engine.storage import DICTIONARIES

_INTRODUCTION = """# All the phrases

This page is made from the dictionaries that come with demivox. "What can I say" shows those that work right now.
A word in ‹angles› stands for one of a list, and a word in (brackets) may be left out. On a Mac, Ctrl is mostly Command.
"""


def phrases_page() -> str:
    return "\n".join(_lines())


def _lines() -> Iterator[str]:
    shipped = {each.name: each for each in map(load_dictionary, dictionary_files(DICTIONARIES))}
    yield _INTRODUCTION
    for topic, names in by_topic(shipped).items():
        yield from (f"## {topic.capitalize()}", "")
        for name in names:
            section = section_of(shipped[name])
            if rows := _rows(section):
                yield from (
                    f"### {section.title}",
                    "",
                    f"These work {when_active(shipped[name], shipped.values())}.",
                    "",
                )
                yield from ("| say | to get |", "|---|---|")
                yield from (f"| {_escaped(said)} | {_escaped(effect)} |" for said, effect in rows)
                yield ""


def _rows(section: Section) -> list[Row]:
    """Unlike the help window, this reference has every way to say a command."""
    by_effect: dict[str, list[str]] = {}
    for entry in section.entries:
        said, effect = example_of(entry)
        effect = f"“{said}”: {effect}" if lists_in(entry.phrase.element) else effect
        by_effect.setdefault(effect, []).append(pattern_in_words(entry.phrase.element))
    rows = [(" / ".join(ways), effect) for effect, ways in by_effect.items()]
    return rows + [(f"‹{name.replace('_', ' ')}› is", list_in_words(each)) for name, each in section.lists.items()]


def _escaped(text: str) -> str:
    return re.sub(r"[\\|*_`<\[]", r"\\\g<0>", text)


if __name__ == "__main__":
    print(phrases_page(), end="")
