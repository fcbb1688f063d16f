"""The first four layers of Whisper base's encoder, in numpy. Its weights come from the user's dictation model.

It reads the engine's own frames, which are 16 ms apart and not 10, so a row of its output stands for two frames, as a
row of the network does. That costs next to no accuracy, and nor does leaving out the last two layers.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from engine.frontend.cepstrum import spliced
from engine.frontend.spectrum import DIGITAL_SILENCE, EMPHASIS, FREQUENCIES, warped
from engine.scorer.network import EPSILON, STRIDE

LAYERS, WIDTH, HEADS, BANDS = 4, 512, 8, 80
MATRICES = ("attention_input", "attention_output", "expansion", "projection")
_DECADES = 8  # of energy under the peak, as Whisper has it


class Affine(NamedTuple):
    """A dense layer (inputs by outputs), or the gains of a layer norm."""

    weight: np.ndarray
    bias: np.ndarray


@dataclass(frozen=True, eq=False)
class Layer:
    attention_norm: Affine
    attention_input: Affine  # queries, keys and values side by side
    attention_output: Affine
    expansion_norm: Affine
    expansion: Affine
    projection: Affine


@dataclass(frozen=True, eq=False)
class Encoder:
    first_convolution: Affine  # over three spliced frames
    second_convolution: Affine
    positions: np.ndarray
    layers: tuple[Layer, ...]

    def adapted(self, adapters: Mapping[str, np.ndarray]) -> "Encoder":
        """With a low-rank change added to each matrix. `adapters` holds its two factors, stacked by layer."""
        layers = []
        for index, layer in enumerate(self.layers):
            changed = {}
            for name in MATRICES:
                weight, bias = getattr(layer, name)
                changed[name] = Affine(weight + adapters[f"{name}_down"][index] @ adapters[f"{name}_up"][index], bias)
            layers.append(replace(layer, **changed))
        return replace(self, layers=tuple(layers))

    def encode(self, frames: np.ndarray, added: np.ndarray) -> np.ndarray:
        """A row for every second frame of `whisper_frames`. `added` joins the input of the first layer."""
        hidden = _convolved(_convolved(frames, self.first_convolution, 1), self.second_convolution, STRIDE)
        hidden += self.positions.take(np.arange(len(hidden)), axis=0, mode="clip") + added
        for layer in self.layers:
            attended = _attention(_dense(_scaled(hidden, layer.attention_norm), layer.attention_input))
            hidden += _dense(attended, layer.attention_output)
            units = _gelu(_dense(_scaled(hidden, layer.expansion_norm), layer.expansion))
            hidden += _dense(units, layer.projection)
        return _standardised(hidden)


def whisper_frames(power: np.ndarray, warp: float = 1.0) -> np.ndarray:
    """Whisper's log filterbank, under the utterance's peak. The last frame is repeated to fill a whole row."""
    levels = np.log10(power @ _filters(warp) + np.float32(DIGITAL_SILENCE))
    levels = np.maximum(levels - levels.max(), -_DECADES) / 4 + 1
    return np.pad(levels, ((0, -len(levels) % STRIDE), (0, 0)), "edge")


def whisper_band_edges(bands: int) -> np.ndarray:
    """In hertz, on Slaney's scale, which is linear up to 1 kHz."""
    step = np.log(6.4) / 27
    mels = np.linspace(0, 15 + np.log(8) / step, bands + 2)
    return np.where(mels < 15, mels * 200 / 3, 1000 * np.exp(step * (mels - 15)))


def equal_area_filters(edges: np.ndarray, frequencies: np.ndarray) -> np.ndarray:
    """Triangles, bands by frequencies."""
    triangles = []
    for low, centre, high in zip(edges, edges[1:], edges[2:], strict=False):
        triangles.append(np.interp(frequencies, (low, centre, high), (0, 2 / (high - low), 0)))
    return np.array(triangles, np.float32)


@cache
def _filters(warp: float) -> np.ndarray:
    """They also undo the front end's emphasis. The bands above the engine's range stay empty."""
    plain = np.divide(1, EMPHASIS, out=np.zeros_like(EMPHASIS), where=EMPHASIS > 0)
    return (equal_area_filters(warped(whisper_band_edges(BANDS), warp), FREQUENCIES) * plain).T


def _convolved(frames: np.ndarray, kernel: Affine, stride: int) -> np.ndarray:
    windows = spliced(np.pad(frames, ((1, 1), (0, 0))), 1)[1:-1:stride]
    return _gelu(_dense(windows, kernel))


def _attention(packed: np.ndarray) -> np.ndarray:
    queries, keys, values = packed.reshape(len(packed), 3, HEADS, -1).transpose(1, 2, 0, 3)
    weights = queries @ keys.transpose(0, 2, 1) * np.float32(queries.shape[-1] ** -0.5)
    weights = np.exp(weights - weights.max(axis=2, keepdims=True))
    weights /= weights.sum(axis=2, keepdims=True)
    return (weights @ values).transpose(1, 0, 2).reshape(len(packed), -1)


def _dense(inputs: np.ndarray, layer: Affine) -> np.ndarray:
    return inputs @ layer.weight + layer.bias


def _scaled(hidden: np.ndarray, norm: Affine) -> np.ndarray:
    return _standardised(hidden) * norm.weight + norm.bias


def _standardised(hidden: np.ndarray) -> np.ndarray:
    centred = hidden - hidden.mean(axis=1, keepdims=True)
    return centred / np.sqrt(np.square(centred).mean(axis=1, keepdims=True) + np.float32(EPSILON))


def _gelu(values: np.ndarray) -> np.ndarray:
    """By the usual approximation, since numpy has no error function."""
    return values * (0.5 + 0.5 * np.tanh(values * (0.7978846 + 0.0356774 * values * values)))
