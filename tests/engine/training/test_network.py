import numpy as np
import pytest

from engine.frontend.spectrum import BINS, log_mel
from engine.scorer.encoder import BANDS, WIDTH, Affine, Encoder, Layer, whisper_frames
from engine.scorer.head import Head, HeadScorer
from engine.training.neural.batches import Example, packed

torch = pytest.importorskip("torch")

from engine.training.neural import torch_head  # noqa: E402
from engine.training.neural.initial import random_head  # noqa: E402
from engine.training.neural.torch_network import _Convolution  # noqa: E402


def test_the_head_scores_in_numpy_as_it_was_trained(tmp_path, monkeypatch):
    monkeypatch.setattr(torch_head, "PRECISION", torch.float32)
    rng, encoder = np.random.default_rng(0), random_encoder()
    head = random_head(10, encoder, rng)
    adapters = {name: rng.normal(0, 0.02, each.shape).astype(np.float32) for name, each in head.adapters.items()}
    Head(adapters, rng.normal(0, 0.02, head.feature_layer.shape).astype(np.float32), head.blocks).save(tmp_path)
    head, pieces = Head.load(tmp_path), [rng.random((frames, BINS), np.float32) ** 8 for frames in (31, 44)]
    noise = np.full(BINS, 1e-3, np.float32)
    batch = packed([Example(log_mel(p, noise), whisper_frames(p), np.zeros(len(p), int)) for p in pieces])
    logits = torch_head.TrainedHead(head, encoder).logits(batch)[:, :10].log_softmax(1).detach().numpy()
    for (start, end), power in zip(batch.spans(), pieces, strict=True):
        scores = HeadScorer(head, encoder).scores(power, noise)[::2, :10]
        np.testing.assert_allclose(scores, logits[start:end] - 0.3 * head.blocks.log_priors[:10], atol=0.01)


def random_encoder():
    rng = np.random.default_rng(1)

    def dense(inputs, outputs):
        weight = rng.standard_normal((inputs, outputs), np.float32) / inputs**0.5
        return Affine(weight, rng.standard_normal(outputs, np.float32) / 4)

    norm = Affine(1 + dense(1, WIDTH).bias, dense(1, WIDTH).bias)
    layer = Layer(norm, dense(WIDTH, 3 * WIDTH), dense(WIDTH, WIDTH), norm, dense(WIDTH, 64), dense(64, WIDTH))
    return Encoder(dense(3 * BANDS, WIDTH), dense(3 * WIDTH, WIDTH), dense(100, WIDTH).weight, (layer, layer))


def test_the_convolutions_gradient_matches_small_steps():
    torch.manual_seed(0)
    state, taps = (torch.randn(shape, dtype=torch.float64, requires_grad=True) for shape in ((9, 3), (3, 1, 1, 5)))
    assert torch.autograd.gradcheck(_Convolution.apply, (state, taps))
