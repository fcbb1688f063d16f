import numpy as np
import pytest
import soxr

from engine.errors import DemivoxError
from engine.frontend.takes import loudest_segment
from engine.scorer.gaussian_model import VOICES, GaussianModel
from engine.scorer.gaussians import Gaussians
from engine.scorer.scorers import load_scorer
from engine.scorer.tree import CHILDREN, GaussianTree
from engine.storage import RESOURCES
from tests.engine.speech import in_a_room, said


def test_a_log_density_is_that_of_a_normal_distribution():
    value = Gaussians(np.array([[1.0, 0.0]]), np.array([[4.0, 1.0]])).log_densities(np.array([[3.0, 0.0]]))
    assert value[0, 0] == pytest.approx(-0.5 - np.log(2 * np.pi * 2))


def test_the_tree_evaluates_112_gaussians_and_the_rest_take_their_parents_value():
    tree = GaussianTree(GaussianModel.load(RESOURCES, "tree").gaussians(0))
    frames = tree.leaves.means[::60].copy()
    values, parents = tree.log_densities(frames), tree.parents.log_densities(frames)
    leaves_evaluated = np.count_nonzero(values != np.repeat(parents, CHILDREN, axis=1))
    assert parents.size + leaves_evaluated == 112 * len(frames)
    opened = np.repeat(parents >= np.sort(parents, axis=1)[:, -5:-4], CHILDREN, axis=1)
    expected = np.where(opened, tree.leaves.log_densities(frames), np.repeat(parents, CHILDREN, axis=1))
    np.testing.assert_allclose(values, expected, rtol=1e-3)


def test_the_models_keep_to_their_sizes():
    assert (RESOURCES / "tree.npz").stat().st_size <= 120_000 * len(VOICES)
    assert (RESOURCES / "network.npz").stat().st_size <= 4_000_000


@pytest.mark.parametrize(("suffix", "length", "voice"), [("", 106, "lower"), (" higher", 100, "higher")])
def test_the_voice_is_picked_by_likelihood(suffix, length, voice):
    scorer = load_scorer("tree", RESOURCES)
    for name in ("page up", "new tab"):
        segment = loudest_segment(in_a_room(soxr.resample(said(name + suffix), 100, length)))
        scorer.scores(segment.power, segment.noise)
        scorer.remember()
    assert VOICES[scorer.voice] == voice


def test_an_unknown_scorer_is_refused():
    with pytest.raises(DemivoxError, match="neural, tree, flat"):
        load_scorer("best", RESOURCES)
