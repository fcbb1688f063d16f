"""The weights that training starts from."""

import numpy as np

from engine.scorer.encoder import MATRICES, WIDTH, Encoder
from engine.scorer.head import Head
from engine.scorer.network import Network
from engine.training.neural.batches import INPUTS, TAPS
from engine.units.demisyllables import MONOPHONES

_NETWORK_WIDTH, _NETWORK_BLOCKS = 192, 12
_HEAD_WIDTH, _HEAD_BLOCKS, _ADAPTER_RANK = 256, 3, 64
_EXPANSION = 3
_PRIOR_SCALE = 0.3


def random_network(states: int, rng: np.random.Generator) -> Network:
    return _random_blocks(INPUTS, _NETWORK_WIDTH, _NETWORK_BLOCKS, states, rng)


def random_head(states: int, encoder: Encoder, rng: np.random.Generator) -> Head:
    """Its adapters change nothing at first."""
    adapters = {}
    for name in MATRICES:
        inputs, outputs = getattr(encoder.layers[0], name).weight.shape
        shape = len(encoder.layers), inputs, _ADAPTER_RANK
        adapters[f"{name}_down"] = rng.normal(0, inputs**-0.5, shape).astype(np.float32)
        adapters[f"{name}_up"] = np.zeros((len(encoder.layers), _ADAPTER_RANK, outputs), np.float32)
    blocks = _random_blocks(WIDTH, _HEAD_WIDTH, _HEAD_BLOCKS, states, rng)
    return Head(adapters, np.zeros((INPUTS, WIDTH), np.float32), blocks)


def _random_blocks(inputs: int, width: int, blocks: int, states: int, rng: np.random.Generator) -> Network:
    def drawn(*shape: int) -> np.ndarray:
        return (rng.uniform(-1, 1, shape) / shape[-2] ** 0.5).astype(np.float32)

    return Network(
        input_layer=drawn(inputs, width),
        input_bias=np.zeros(width, np.float32),
        taps=drawn(blocks, TAPS, width) * 1.5,
        expansion=drawn(blocks, width, _EXPANSION * width),
        expansion_bias=np.zeros((blocks, _EXPANSION * width), np.float32),
        projection=drawn(blocks, _EXPANSION * width, width),
        output_layer=drawn(width, states + MONOPHONES),
        output_bias=np.zeros(states + MONOPHONES, np.float32),
        log_priors=np.full(states + MONOPHONES, -np.log(states), np.float32),
        prior_scale=np.array(_PRIOR_SCALE, np.float32),
    )
