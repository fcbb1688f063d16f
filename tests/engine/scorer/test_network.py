"""The numpy network against PyTorch's answers. Those are stored, so that the test runs without PyTorch."""

from pathlib import Path

import numpy as np
import pytest

from engine.frontend.cepstrum import spliced
from engine.frontend.spectrum import MEL_BANDS
from engine.scorer.network import SPLICE, STRIDE, Network
from engine.units.demisyllables import MONOPHONES

PYTORCH_LOGITS = Path(__file__).parents[2] / "files" / "pytorch-logits.npy"
STATES = 10


def network_and_features():
    random = np.random.RandomState(0)  # its stream never changes

    def drawn(*shape):
        return (random.standard_normal(shape) / shape[-2 % len(shape)] ** 0.5).astype(np.float32)

    network = Network(
        input_layer=drawn((2 * SPLICE + 1) * 2 * MEL_BANDS, 16),
        input_bias=drawn(16),
        taps=drawn(3, 5, 16),
        expansion=drawn(3, 16, 32),
        expansion_bias=drawn(3, 32),
        projection=drawn(3, 32, 16),
        output_layer=drawn(16, STATES + MONOPHONES),
        output_bias=drawn(STATES + MONOPHONES),
        log_priors=drawn(STATES + MONOPHONES),
        prior_scale=np.array(0.3, np.float32),
    )
    return network, 6 * drawn(41, 2 * MEL_BANDS)


def pytorch_logits():
    torch = pytest.importorskip("torch")
    from engine.training.neural.torch_network import TrainedNetwork

    network, features = network_and_features()
    rows = torch.from_numpy(spliced(features, SPLICE, STRIDE))
    return TrainedNetwork(network)(rows, torch.ones(len(rows), 1)).detach().numpy()


def test_the_stored_answers_are_pytorchs():
    np.testing.assert_allclose(pytorch_logits(), np.load(PYTORCH_LOGITS), atol=1e-4)


def test_the_network_runs_in_numpy_as_it_is_trained_in_pytorch(tmp_path):
    heads = np.split(np.load(PYTORCH_LOGITS), [STATES], axis=1)
    expected = np.hstack([head - np.logaddexp.reduce(head, axis=1, keepdims=True) for head in heads])
    exact, features = network_and_features()
    exact.save(tmp_path)
    for network, tolerance in ((exact, 1e-4), (Network.load(tmp_path), 0.1)):
        np.testing.assert_allclose(network.log_posteriors(network.hidden(features)), expected, atol=tolerance)
