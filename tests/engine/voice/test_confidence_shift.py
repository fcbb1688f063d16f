import pytest

from engine.voice.adaptation.confidence_shift import confidence_shift
from engine.voice.adaptation.trial import Outcome


@pytest.mark.parametrize(
    ("takes", "own", "foreign", "least", "most"),
    [
        (50, 0.0, -4.0, 1.0, 1.0),  # always right, and only half believed
        (50, 0.0, 0.0, 0.0, 0.0),  # foreign words are believed just as much
        (50, 5.0, -4.0, 0.0, 0.0),
        (4, 0.0, -4.0, 0.1, 0.5),  # few takes move it little
    ],
)
def test_the_confidence_rises_only_where_right_phrases_are_doubted(takes, own, foreign, least, most):
    assert least <= confidence_shift([Outcome(True, 0.0, 0.0, own, foreign)] * takes) <= most
