import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from engine.frontend.ranks import nth_smallest


@settings(derandomize=True, deadline=None)
@given(st.lists(st.integers(-5, 5), min_size=1, max_size=40), st.integers(0, 39))
def test_it_agrees_with_sorting_and_leaves_the_rest_alone(values, rank):
    rank %= len(values)
    assert nth_smallest(np.array([*values, -99], float), len(values), rank) == sorted(values)[rank]
