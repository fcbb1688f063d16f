"""The active phrases as "What can I say" lists them: by dictionary, in plain words."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from app.loop.events import AvailablePhrases
from engine.dictionary.actions.kinds import Nothing, Text, Use
from engine.dictionary.actions.wording import in_words, list_in_words, pattern_in_words
from engine.dictionary.active import Active, by_identity
from engine.dictionary.entry import Entry, spelled_out
from engine.grammar.elements import WordList, lists_in
from engine.grammar.live_lists import is_dictated

_MOST_OF_AN_ALPHABET = 20  # letters


class Group(NamedTuple):
    title: str
    rows: list[tuple[str, str]]  # what to say, and what it does


def phrase_groups(available: AvailablePhrases) -> list[Group]:
    """The strongest dictionary first, so the mode's and the program's own phrases are at the top."""
    active = Active(available.homes, by_identity(available.entries))
    left = {id(entry): entry for entry in available.entries if _does_something(entry, active)}
    groups = [
        Group(
            home.name.replace("-", " ").capitalize(), [*_rows([left.pop(id(e)) for e in home.entries if id(e) in left])]
        )
        for home in available.homes
    ]
    return [group for group in (*groups, Group("To wake it", [*_rows([*left.values()])])) if group.rows]


def mode_hint(available: AvailablePhrases, mode: str) -> str:
    """The mode's alphabet, if it has one, and the way out."""
    own = spelled_out(entry for home in available.homes if home.name == mode for entry in home.entries)
    typed = [(entry.actions[0].text, entry.phrase.text) for entry in own if isinstance(entry.actions[0], Text)]
    alphabet = {text: said for text, said in reversed(typed) if len(text) == 1 and text.islower()}
    lines = [" · ".join(alphabet[letter] for letter in sorted(alphabet))] * (len(alphabet) >= _MOST_OF_AN_ALPHABET)
    ways_out = [entry.sentences[0].phrase.text for entry in available.entries if entry.actions == (Use(""),)]
    return "\n".join(lines + [f"Say “{said}” to leave." for said in ways_out[:1]])


def _does_something(entry: Entry, active: Active) -> bool:
    """A stronger dictionary's pattern may have taken all of a pattern's sentences."""
    meanings = [active.meaning(example) for example in entry.examples()] if entry.template else []
    is_own = not meanings or any(each and each.written is entry for each in meanings)
    return is_own and not isinstance(entry.actions[0], Nothing)


def _rows(entries: Sequence[Entry]) -> Iterator[tuple[str, str]]:
    by_effect: dict[str, list[str]] = {}
    lists: dict[str, WordList] = {}
    for entry in entries:
        effect, used = in_words(entry.actions).replace("“name”", "it"), lists_in(entry.phrase.element)
        if is_dictated(entry.phrase.element):
            effect = f"“…like this”: {in_words(entry.with_sample('like this').actions)}"
        if used and (examples := entry.examples()):
            example = examples[len(examples) // 2]
            effect = f"“{example.phrase.text}”: {in_words(example.actions)}"
        by_effect.setdefault(effect, []).append(pattern_in_words(entry.phrase.element))
        lists |= used
    yield from ((" / ".join(ways), effect) for effect, ways in by_effect.items())
    yield from ((f"‹{name.replace('_', ' ')}› is", list_in_words(listed)) for name, listed in lists.items())
