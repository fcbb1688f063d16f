"""What was a phrase before there were patterns and tables is still one, and no file takes long to refuse."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.actions.kinds import Text
from engine.dictionary.editing.review import remarks
from engine.dictionary.syntax.parser import parse_dictionary
from engine.grammar.numbers import NumberGrammar
from engine.readings.pronouncer import Pronouncer

PRONOUNCER = Pronouncer()
WORDS = st.sampled_from(["pipe", "say", "command", "text", "key"])
SIGNS = st.sampled_from([*"()()||?*+;,:$", " ", " or "])


@settings(derandomize=True, max_examples=400, deadline=None, database=None)
@given(WORDS, st.lists(WORDS | SIGNS, max_size=6), st.sampled_from([" = ", "\t"]), st.sampled_from(["|", "say;text"]))
def test_words_with_any_punctuation_still_type_their_output(first, rest, separator, output):
    dictionary = parse_dictionary(f"{first} {''.join(rest)}{separator}{output}", "d", None, PRONOUNCER)
    assert not dictionary.problems and [entry.actions for entry in dictionary.entries] == [(Text(output),)]


def test_a_line_that_is_no_pattern_is_its_phrase_and_its_author_is_told():
    dictionary = parse_dictionary("pipe (|) = |\nlogical or (||) = ||", "d")
    assert [(len(entry.phrase.words), entry.output) for entry in dictionary.entries] == [(1, "|"), (2, "||")]
    assert all("plain phrase" in remark.message for remark in remarks(dictionary)) and any(remarks(dictionary))


def test_a_first_row_that_may_be_a_phrase_is_not_lost_in_silence():
    (problem,) = parse_dictionary("say\ttext\nhello\tHello", "d").problems
    assert problem.line == 1 and '"say = text"' in problem.message
    assert not parse_dictionary("Say\tText\nhello\tHello", "d").problems


@pytest.mark.parametrize(
    "line",
    ["@list a = left," + " " * 50_000 + "right[", "(" * 1_000_000 + " = x", "(|" * 500_000 + " = x"],
    ids=["spaces", "brackets", "bars"],
)
def test_a_line_that_would_take_for_ever_in_quadratic_time_is_refused(line):
    dictionary = parse_dictionary(f"{line}\nnew tab = x", "d", None, PRONOUNCER)
    assert [problem.line for problem in dictionary.problems] == [1] and len(dictionary.entries) == 1


def test_a_range_is_spelled_out_only_where_a_pattern_uses_it(monkeypatch):
    spelled, span = [], NumberGrammar.span
    monkeypatch.setattr(NumberGrammar, "span", lambda self, numbers: spelled.append(numbers) or span(self, numbers))
    lists = "".join(f"@list l{n} = 0..{n}\n" for n in range(1, 5000))
    assert not parse_dictionary(lists + "go {$l7} = {$l7}", "d").problems and spelled == [range(8)]
