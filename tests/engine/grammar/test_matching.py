import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.dictionary.syntax.parser import parse_dictionary
from engine.grammar.matching import Grammar, labels_of
from engine.grammar.sentences import random_sentence
from engine.readings.numbers import say_number
from engine.readings.pronouncer import Pronouncer
from engine.search.phrases import PhraseSearch
from tests.engine.dictionary.saying import active_from
from tests.engine.search.test_viterbi import TYING, scores_for

PRONOUNCER = Pronouncer()
LISTS = "@list fruit = apple, green melon: m, banana\n@list metal = iron, copper wire: c\n@list size = 100..120\n"
PATTERNS = st.recursive(
    st.sampled_from(["open", "close window", "{$fruit}", "{$metal}", "{$fruit}?", "{$metal}+", "{$size} units"]),
    lambda inner: st.one_of(
        st.lists(inner, min_size=2, max_size=3).map(" ".join),
        st.tuples(st.lists(inner, min_size=1, max_size=3), st.sampled_from(["", "?", "*", "+"])).map(
            lambda pair: f"({' | '.join(pair[0])}){pair[1]}"
        ),
    ),
    max_leaves=6,
)


def labels(text):
    return labels_of(map(PRONOUNCER.readings, text.split()))


@settings(max_examples=120, derandomize=True, deadline=None)
@given(PATTERNS, st.integers(0, 1000), st.booleans())
def test_every_sentence_of_a_random_pattern_matches_it_with_the_right_slots(pattern, seed, chains):
    dictionary = parse_dictionary(f"{'@chain' * chains}\n{LISTS}(begin | start) {pattern} = x", "d", None, PRONOUNCER)
    (phrase,) = (entry.phrase for entry in dictionary.entries)
    drawn = random_sentence(phrase, random.Random(seed))
    (parsed,) = Grammar([phrase]).matches(labels_of(drawn.said.words), {})
    (found,) = PhraseSearch([phrase], TYING).candidates(scores_for(*(" ".join(word[0]) for word in drawn.said.words)))
    assert parsed.slots == found.match.slots == drawn.slots
    assert found.phrase.text == drawn.said.text


@pytest.mark.parametrize("span", [range(1000000), range(7, 2346), range(95, 106), range(1, 101), range(20, 21)])
def test_a_range_takes_its_own_numbers_as_people_say_them_and_no_others(span):
    grammar = Grammar(active_from(f"@list n = {span[0]}..{span[-1]}\n{{$n}} = x").phrases)
    rng = random.Random(0)
    for number in {*range(130), 1000, 1900, 2005, 2345, 2346, 999_999, *(rng.randrange(10**6) for _ in range(40))}:
        for way in say_number(str(number)):
            match = grammar.match(labels(way), {})
            assert (match and match.slots["n"]) == ([str(number)] if number in span else None), way


def test_a_beginning_is_told_from_a_whole_sentence_and_from_nonsense():
    grammar = Grammar(active_from(f"@chain\n{LISTS}take {{$fruit}} (now)? = x\nenter = y").phrases)
    unfinished = ("take", "take green", "enter take")
    for text in (*unfinished, "take apple", "enter", "apple", "take iron"):
        assert grammar.ends_unfinished(labels(text), {}) == (text in unfinished)
    assert grammar.goes_on(labels("take apple"), {}) and not grammar.goes_on(labels("take apple now"), {})


def test_only_the_doubtful_slot_has_a_narrow_margin_and_a_synonym_is_no_rival():
    search = PhraseSearch(
        active_from(f"{LISTS}@list pet = cat, cap\n(feed | feet) {{$pet}} {{$fruit}} = x").phrases, TYING
    )
    (found,) = search.candidates(scores_for("F IY D", "K AE T", "AE P AH L") / 8)
    margins = {part.phrase.text: part.margin for part in found.parts}
    assert margins["cat"] == found.margin < 12 and min(margins["feed"], margins["apple"]) > 20
