"""Two readings of one field, each only a stretch of it."""

import random
from dataclasses import replace

import pytest

from engine.editing.difference import difference, is_restyled
from engine.editing.field import FieldText, Span
from tests.engine.editing.marked import field_of


def reading(text, caret, reach, knows_start):
    start, end = max(caret - reach, 0), min(caret + reach, len(text))
    selection = Span(caret - start, caret - start)
    cuts = {"is_cut_before": start > 0, "is_cut_after": end < len(text)}
    return FieldText(text[start:end], selection, start=start if knows_start else None, **cuts)


@pytest.mark.parametrize("knows_start", [False, True])
def test_the_change_is_found_wherever_the_two_stretches_begin(knows_start):
    chance = random.Random(0)
    for _ in range(300):
        text = " ".join(f"w{chance.randrange(1000)}" for _ in range(400))
        start = chance.randrange(len(text) - 30)
        end, new = start + chance.randrange(30), "X" * chance.randrange(1, 60)
        earlier = reading(text, min(end + chance.randrange(100), len(text)), 400, knows_start)
        later = reading(text[:start] + new + text[end:], start + len(new), 400, knows_start)
        found = difference(earlier, later)
        assert (earlier.text_of(found.old), later.text_of(found.new)) == (text[start:end], new)


def test_a_paragraph_that_scrolls_into_view_is_no_change():
    earlier = replace(field_of("One.\nTwo|"), is_cut_after=True)
    later = replace(field_of("One.\nTwo more|\nThree."), is_cut_after=True)
    assert later.text_of(difference(earlier, later).new) == " more"


def test_another_field_cannot_be_compared():
    assert difference(field_of("One|"), replace(field_of("One|"), identity=2)) is None


@pytest.mark.parametrize(
    ("meant", "now", "is_only_style"),
    [
        ("Wait...|", "Wait…|", True),
        ("1. Milk\n|", "1. Milk\n2. |", True),
        ("5551234|", "555-1234|", True),
        ("See teh cat|", "See the cat|", False),
        ("One,|", "One|", False),
        ("One\n|", "One|", False),
    ],
)
def test_a_program_may_restyle_text_but_not_change_its_words(meant, now, is_only_style):
    assert is_restyled(field_of(meant), field_of(now)) == is_only_style
