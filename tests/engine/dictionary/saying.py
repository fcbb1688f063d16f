"""What written words would do."""

from engine.dictionary.active import combine
from engine.dictionary.syntax.parser import parse_dictionary
from engine.grammar.written import written_matches


def active_from(*texts):
    dictionaries = [parse_dictionary(text, f"d{place}") for place, text in enumerate(texts)]
    assert [str(problem) for each in dictionaries for problem in each.problems] == []
    return combine(dictionaries)


def meant(words, active):
    return [active.entries[each.phrase.identity].filled(each) for each in written_matches(words, active.phrases, {})]
