"""Finds the phrases that answer a question such as "how do I select a word"."""

from collections import Counter
from collections.abc import Sequence

from app.help.groups import Group, Row, Section, list_rows, phrase_rows
from engine.dictionary.entry import Entry
from engine.dictionary.synonyms import stems, weight, with_synonyms
from engine.grammar.elements import Words, lists_in


def answers(question: str, sections: Sequence[Section]) -> list[Group]:
    """The phrases that have the most of its words, the closest first. If some work now, only those."""
    terms = [_Term(stem) for stem in stems(question) if weight(stem)]
    found = [(section, [_Answer(entry, section.name, terms) for entry in section.entries]) for section in sections]
    hits = Counter(term for _, own in found for answer in own for term in answer.terms)

    def worth(answer: _Answer) -> tuple[int, int]:
        """Of two that have as many of the words, the one with the rarer words is better."""
        return len(answer.terms), -sum(hits[term] for term in answer.terms)

    most = max((worth(answer) for _, own in found for answer in own if answer.terms), default=None)
    best = [(section, [answer for answer in own if worth(answer) == most]) for section, own in found]
    best = [(section, sorted(own, key=lambda answer: answer.distance)) for section, own in best if own]
    best = [(section, own) for section, own in best if section.is_active] or best
    return [_group(section, own) for section, own in sorted(best, key=lambda pair: pair[1][0].distance)]


def _group(section: Section, found: Sequence["_Answer"]) -> Group:
    lists = {name: listed for answer in found for name, listed in answer.open_lists.items()}
    return Group(section.title, [*dict.fromkeys(answer.row for answer in found), *list_rows(lists)])


class _Term:
    def __init__(self, stem: str) -> None:
        self._stem = stem
        self._synonyms = with_synonyms(stem)

    def is_in(self, text: str) -> bool:
        return not self._synonyms.isdisjoint(stems(text))

    def is_itself_in(self, text: str) -> bool:
        return self._stem in stems(text)


class _Answer:
    """One line of a dictionary, with each slot filled that has a value which was asked for."""

    def __init__(self, entry: Entry, dictionary: str, terms: Sequence[_Term]) -> None:
        lists = lists_in(entry.phrase.element)
        chosen: dict[str, Words] = {}
        for name, listed in lists.items():
            fitting = [value for value in listed.named if any(term.is_in(value.text) for term in terms)]
            if fitting:
                chosen[name] = max(fitting, key=lambda value: sum(term.is_itself_in(value.text) for term in terms))
        self.open_lists = {name: listed for name, listed in lists.items() if name not in chosen}
        self.row: Row = next(phrase_rows([entry], chosen))
        said, effect = self.row
        self.terms = [term for term in terms if term.is_in(f"{said} {effect} {dictionary}")]
        in_phrase = [term for term in terms if term.is_in(said)] + [term for term in terms if term.is_itself_in(said)]
        self.distance = -len(in_phrase), len(said.split())
