import numpy as np
import pytest

from engine.confidence.evidence import Cues, Evidence
from engine.confidence.model import probability, skewness, threshold_for
from engine.errors import DemivoxError
from engine.training.calibration.fitting import fit_calibration, fit_frame_weights


def utterances(rng, telling_gap):
    """Frames of cluster 0 tell right from foreign; those of cluster 1 are only noise."""
    gaps = np.hstack([rng.normal(telling_gap, 1, (300, 10)), rng.normal(0, 2, (300, 1)) + rng.normal(0, 1, (300, 10))])
    return [Evidence(row, np.repeat([0, 1], 10), Cues(*np.zeros(len(Cues._fields))), 0, 20) for row in gaps]


def test_weighting_learns_which_frames_tell():
    rng = np.random.default_rng(0)
    weights = fit_frame_weights(utterances(rng, 0), utterances(rng, -2))
    right, foreign = utterances(rng, 0), utterances(rng, -2)

    def in_order(measure):
        return np.mean([measure(a) > measure(b) for a, b in zip(right, foreign, strict=True)])

    assert weights.slopes[0] > 3 * abs(weights.slopes[1])
    assert in_order(weights.measure) > 0.97 > 0.85 > in_order(lambda evidence: evidence.gaps.mean())


def test_a_few_bad_frames_skew_to_the_left():
    assert skewness(np.r_[np.zeros(20), -8, -8]) < -2
    assert skewness(np.zeros(5)) == 0


def test_calibration_recovers_true_odds():
    rng = np.random.default_rng(0)
    inputs = np.column_stack([np.ones(20000), rng.normal(size=20000)])
    right = rng.random(20000) < [probability(1 + 2 * x) for x in inputs[:, 1]]
    np.testing.assert_allclose(
        fit_calibration(inputs, right).log_odds(np.array([[1, -1], [1, 0.5]])), [-1, 2], atol=0.15
    )


def test_calibration_lets_one_cue_change_what_another_is_worth():
    rng = np.random.default_rng(0)
    inputs = np.column_stack([np.ones(8000), rng.normal(size=8000), rng.integers(2, size=8000)])
    right = rng.random(8000) < [probability(cue * (3 if quiet else 0.5)) for _, cue, quiet in inputs]
    in_noise, in_quiet = fit_calibration(inputs, right).log_odds(np.array([[1, 1, 0], [1, 1, 1]]))
    assert (in_noise, in_quiet) == pytest.approx((0.5, 3), abs=0.4)


def test_more_sensitivity_lowers_the_threshold():
    assert threshold_for(0, 0.6) > threshold_for(0.5, 0.6) == 0.6 > threshold_for(1, 0.6)
    with pytest.raises(DemivoxError, match="between 0 and 1"):
        threshold_for(1.5, 0.6)
