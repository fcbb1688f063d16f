import numpy as np
import pytest

from tests.engine.scorer.test_network import network_and_features

torch = pytest.importorskip("torch")

from engine.training.neural.network import deepened, random_network  # noqa: E402
from engine.training.neural.torch_network import _Convolution  # noqa: E402


def test_a_deepened_network_starts_with_the_same_answers():
    (network, features), rng = network_and_features(), np.random.default_rng(0)
    deeper = deepened(network, rng)
    assert len(deeper.expansion) == len(random_network(10, rng).expansion) > len(network.expansion)
    np.testing.assert_allclose(deeper.hidden(features), network.hidden(features), atol=1e-6)


def test_the_convolutions_gradient_matches_small_steps():
    torch.manual_seed(0)
    state, taps = (torch.randn(shape, dtype=torch.float64, requires_grad=True) for shape in ((9, 3), (3, 1, 1, 5)))
    assert torch.autograd.gradcheck(_Convolution.apply, (state, taps))
