import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.readings.phones import PHONES
from engine.scorer.gaussian_model import GaussianModel
from engine.storage import RESOURCES
from engine.units.accents import ACCENT_COST, with_accents
from engine.units.demisyllables import demisyllables, state_names

TYING = GaussianModel.load(RESOURCES, "tree").tying


@pytest.mark.parametrize(
    ("phones", "units"),
    [
        ("T AE B", "T-AE AE-B"),
        ("S T R IH NG Z", "S T R-IH IH-NG Z"),
        ("EY P R AH N", "EY EY P R-AH AH-N"),
        ("W IH N D OW", "W-IH IH-N D-OW OW"),
        ("S IH NG ER", "S-IH IH-NG ER ER"),
    ],
)
def test_syllables_are_split_by_maximal_onset_and_cut_in_the_vowel(phones, units):
    reading = tuple(phones.split())
    assert [unit.name(reading) for unit in demisyllables(reading)] == units.split()


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.lists(st.sampled_from(PHONES), min_size=1, max_size=8))
def test_any_string_of_phones_has_a_model(phones):
    monophones = TYING.monophone_of[TYING.states[list(state_names(tuple(phones)))]]
    np.testing.assert_array_equal(monophones, [2 * PHONES.index(phone) + half for phone in phones for half in (0, 1)])


def test_accents_cost_something_and_the_lexicon_nothing():
    (door,) = with_accents([[("D", "AO", "R")]])
    assert door == {("D", "AO", "R"): 0, ("D", "AO"): ACCENT_COST}
