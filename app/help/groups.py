"""Phrases as help lists them: by dictionary, in plain words."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from app.help.examples import example_of, sample_of
from app.help.topics import FOCUSED, by_topic
from app.loop.events import AvailablePhrases
from engine.actions.kinds import Nothing, Text, Use
from engine.actions.wording import list_in_words
from engine.dictionary.active import Active, by_identity, combine
from engine.dictionary.entry import Entry, spelled_out
from engine.dictionary.program_kinds import PROGRAM_KINDS
from engine.dictionary.syntax.directives import window_name
from engine.dictionary.syntax.parser import Dictionary
from engine.grammar.elements import WordList, Words, lists_in

Row = tuple[str, str]  # what to say, and what it does
_MOST_OF_AN_ALPHABET = 20  # letters
_MOST_PROGRAMS = 4
_MOST_WORDINGS = 3
IN_PLACE_OF = "In place of"
_WITH_MARKS = {
    "grid": "while the mouse grid shows",
    "numbered": "while numbers show on the controls",
    "moving": "while the page scrolls or the pointer moves",
}


class Group(NamedTuple):
    title: str
    rows: list[Row]


class Section(NamedTuple):
    """The lines of one dictionary that are worth listing."""

    name: str
    title: str
    entries: list[Entry]
    is_active: bool = True

    def group(self) -> Group:
        """Each list stands under the first example that has a value of it."""
        by_effect = {example_of(entry)[1]: lists_in(entry.phrase.element) for entry in self.entries}
        rows: list[Row] = []
        for said, effect in phrase_rows(self.entries):
            rows += [(said, effect), *list_rows(by_effect[effect])]
        return Group(self.title, list(dict.fromkeys(rows)))

    @property
    def lists(self) -> dict[str, WordList]:
        return {name: listed for entry in self.entries for name, listed in lists_in(entry.phrase.element).items()}


def active_sections(available: AvailablePhrases) -> list[Section]:
    """The mode's and the program's own phrases come first, and then those that several kinds of program share."""
    active = Active(available.homes, by_identity(available.entries))
    left = {id(entry.written): entry for entry in available.entries if _does_something(entry, active)}
    places = {name: place for place, name in enumerate(sum(by_topic(available.dictionaries).values(), []))}
    particular = sorted((home for home in available.homes if not home.always), key=lambda home: len(home.kinds))
    always = sorted((home for home in available.homes if home.always), key=lambda home: places[home.name])
    sections = []
    for home in (*particular, *always):
        own = [left.pop(id(entry)) for entry in home.entries if id(entry) in left]
        sections.append(Section(home.name, title_of(home), own))
    sections.append(Section("", "To wake it", list(left.values())))
    return [section for section in sections if section.entries]


def other_sections(available: AvailablePhrases, dictionaries: Sequence[Dictionary]) -> list[Section]:
    """Those that are not active. Each title says when it is."""
    return [
        section_of(each)._replace(title=f"{title_of(each)}: {when_active(each, dictionaries)}", is_active=False)
        for each in dictionaries
        if each.name not in available.dictionaries
    ]


def section_of(dictionary: Dictionary) -> Section:
    alone = combine([dictionary])
    entries = [entry for entry in dictionary.entries if _does_something(entry, alone)]
    return Section(dictionary.name, title_of(dictionary), entries)


def of_topic(topic: str, sections: Sequence[Section], available: AvailablePhrases) -> list[Section]:
    if topic == FOCUSED:
        names = [home.name for home in available.homes if home.follows_windows]
    else:
        names = by_topic(section.name for section in sections if section.name).get(topic, [])
    return [section for section in sections if section.name in names and section.entries]


def title_of(dictionary: Dictionary) -> str:
    return dictionary.name.replace("-", " ").capitalize()


def when_active(dictionary: Dictionary, dictionaries: Iterable[Dictionary]) -> str:
    """`dictionaries` may have a phrase that chooses it."""
    if dictionary.always:
        return "always"
    if dictionary.marks:
        return " or ".join(_WITH_MARKS[name] for name in sorted(dictionary.marks))
    choosing = [e for each in dictionaries for e in each.entries if e.actions == (Use(dictionary.name),)]
    ways = [f"after you say “{entry.sentences[0].phrase.text}”" for entry in choosing[:1]]
    ways += [f"in {PROGRAM_KINDS[kind].description}" for kind in dictionary.kinds]
    if dictionary.windows:
        names = list(dict.fromkeys(window_name(each).strip(" -–") for each in dictionary.windows))
        more = " and others" if names[_MOST_PROGRAMS:] else ""
        ways.append(f"in windows of {', '.join(names[:_MOST_PROGRAMS])}{more}")
    return ", and ".join(ways) or "when you choose it in the menu"


def mode_hint(available: AvailablePhrases, mode: str) -> str:
    """The mode's alphabet, if it has one, and the way out."""
    alphabet = alphabet_of(entry for home in available.homes if home.name == mode for entry in home.entries)
    ways_out = [entry.sentences[0].phrase.text for entry in available.entries if entry.actions == (Use(""),)]
    return "\n".join([alphabet, *(f"Say “{said}” to leave." for said in ways_out[:1])]).strip()


def alphabet_of(entries: Iterable[Entry]) -> str:
    """Empty if they spell only a few letters."""
    typed = [(e.actions[0].text, e.phrase.text) for e in spelled_out(entries) if isinstance(e.actions[0], Text)]
    alphabet = {text: said for text, said in reversed(typed) if len(text) == 1 and text.islower()}
    return " · ".join(alphabet[letter] for letter in sorted(alphabet)) if len(alphabet) >= _MOST_OF_AN_ALPHABET else ""


def phrase_rows(entries: Iterable[Entry], chosen: Mapping[str, Words] | None = None) -> Iterator[Row]:
    """A pattern is shown by an example, and phrases that do the same share a row. `chosen` has values for slots."""
    by_effect: dict[str, list[str]] = {}
    for entry in entries:
        said, effect = example_of(entry, chosen)
        ways = [said] if lists_in(entry.phrase.element) else [each.phrase.text for each in entry.sentences]
        by_effect.setdefault(effect, []).extend(ways)
    return ((" / ".join(list(dict.fromkeys(ways))[:_MOST_WORDINGS]), effect) for effect, ways in by_effect.items())


def list_rows(lists: Mapping[str, WordList]) -> list[Row]:
    return [(f"{IN_PLACE_OF} “{sample_of(listed).text}”", list_in_words(listed)) for listed in lists.values()]


def _does_something(entry: Entry, active: Active) -> bool:
    """A stronger dictionary's pattern may have taken all of a pattern's sentences."""
    meanings = [active.meaning(example) for example in entry.examples()] if entry.template else []
    is_own = not meanings or any(each and each.written is entry.written for each in meanings)
    return is_own and not isinstance(entry.actions[0], Nothing)
