"""The network with two heads: tied demisyllable states, and monophone states for the background model.

Eleven spliced frames, as heard and less the noise, go through residual blocks (a short convolution over time, then
two dense layers), at every second frame. It runs in numpy and numba. `engine.training.neural.torch_network` has the
same arithmetic in PyTorch.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numba import njit

from engine.frontend.cepstrum import spliced
from engine.frontend.spectrum import MEL_BANDS
from engine.storage import dequantised, load_arrays, quantised, save_arrays
from engine.units.demisyllables import MONOPHONES

FILE_NAME = "network.npz"
SPLICE, STRIDE = 5, 2
EPSILON = 1e-5
_VERSION = 2
_QUANTISED = ("input_layer", "expansion", "projection", "output_layer")
_STORED_AS = {
    "input_layer": "inlet",
    "input_bias": "inlet_bias",
    "taps": "taps",
    "expansion": "widen",
    "expansion_bias": "widen_bias",
    "projection": "narrow",
    "output_layer": "outlet",
    "output_bias": "outlet_bias",
    "log_priors": "log_priors",
    "prior_scale": "prior_scale",
}


@dataclass(frozen=True, eq=False)
class Network:
    """Matrices are inputs by outputs. Those of the blocks have the block as their first axis."""

    input_layer: np.ndarray
    input_bias: np.ndarray
    taps: np.ndarray
    expansion: np.ndarray
    expansion_bias: np.ndarray
    projection: np.ndarray
    output_layer: np.ndarray
    output_bias: np.ndarray
    log_priors: np.ndarray
    prior_scale: np.ndarray  # dividing by the whole prior lets rare states win wherever the network is unsure

    @classmethod
    def load(cls, folder: Path) -> "Network":
        stored = load_arrays(folder / FILE_NAME, _VERSION)
        if stored["version"] > 1:
            return cls.from_arrays(stored)
        # Version 1 read only the energies as heard.
        network = cls.from_arrays(stored | {"prior_scale": np.array(0.3, np.float32)})
        heard = network.input_layer.reshape(2 * SPLICE + 1, MEL_BANDS, -1)
        return replace(network, input_layer=np.hstack([heard, np.zeros_like(heard)]).reshape(-1, heard.shape[2]))

    @classmethod
    def from_arrays(cls, stored: Mapping[str, np.ndarray]) -> "Network":
        fields = {}
        for name, key in _STORED_AS.items():
            fields[name] = dequantised(stored, key) if name in _QUANTISED else stored[key]
        return cls(**fields)

    def save(self, folder: Path) -> None:
        save_arrays(folder / FILE_NAME, _VERSION, self.arrays())

    def arrays(self) -> dict[str, np.ndarray]:
        arrays: dict[str, np.ndarray] = {}
        for name, key in _STORED_AS.items():
            array = np.ascontiguousarray(getattr(self, name), np.float32)
            arrays |= quantised(key, array) if name in _QUANTISED else {key: array}
        return arrays

    def adapted(self, changes: Mapping[str, np.ndarray]) -> "Network":
        """Fitted to one voice. The map of the filterbank and the units' gains fold into the weights, so it is free."""
        frames = self.input_layer.reshape(-1, MEL_BANDS, self.input_layer.shape[1])
        return replace(
            self,
            input_layer=(frames + changes["warp"] @ frames).reshape(self.input_layer.shape),
            input_bias=self.input_bias + changes["colour"] @ frames.sum(axis=0),
            expansion_bias=self.expansion_bias + changes["biases"],
            projection=self.projection * (1 + changes["gains"])[:, :, None],
        )

    def hidden(self, log_mel: np.ndarray) -> np.ndarray:
        """The last shared layer, for every second frame."""
        return self.hidden_from_rows(spliced(log_mel, SPLICE, STRIDE))

    def hidden_from_rows(self, rows: np.ndarray) -> np.ndarray:
        hidden = rows @ self.input_layer + self.input_bias
        for taps, expansion, bias, projection in zip(
            self.taps, self.expansion, self.expansion_bias, self.projection, strict=True
        ):
            hidden += _rectified(normalised(convolved(hidden, taps)) @ expansion, bias) @ projection
        return normalised(hidden)

    def scores(self, hidden: np.ndarray) -> np.ndarray:
        """Log likelihoods, with a row for each frame."""
        return np.repeat(self.log_posteriors(hidden) - self.prior_scale * self.log_priors, STRIDE, axis=0)

    def log_posteriors(self, hidden: np.ndarray) -> np.ndarray:
        """Both heads side by side: the tied states, then the monophone states."""
        logits = hidden @ self.output_layer
        logits += self.output_bias
        for head in (logits[:, :-MONOPHONES], logits[:, -MONOPHONES:]):
            head -= head.max(axis=1, keepdims=True)
            head -= np.log(np.exp(head).sum(axis=1, keepdims=True))
        return logits


@njit(cache=True, nogil=True, fastmath=True)
def convolved(hidden: np.ndarray, taps: np.ndarray) -> np.ndarray:
    """Each channel filtered over time by its own taps, with zeros beyond the ends."""
    result = np.zeros(hidden.shape, np.float32)
    for t in range(len(hidden)):
        for k in range(len(taps)):
            source = t + k - len(taps) // 2
            if 0 <= source < len(hidden):
                for channel in range(hidden.shape[1]):
                    result[t, channel] += hidden[source, channel] * taps[k, channel]
    return result


@njit(cache=True, nogil=True, fastmath=True)
def normalised(hidden: np.ndarray) -> np.ndarray:
    """Each row scaled to a mean square of one."""
    result = np.empty(hidden.shape, np.float32)
    for t in range(len(hidden)):
        squares = np.float32(0)
        for channel in range(hidden.shape[1]):
            squares += hidden[t, channel] * hidden[t, channel]
        scale = np.float32(1 / np.sqrt(squares / hidden.shape[1] + EPSILON))
        for channel in range(hidden.shape[1]):
            result[t, channel] = hidden[t, channel] * scale
    return result


@njit(cache=True, nogil=True, fastmath=True)
def _rectified(values: np.ndarray, bias: np.ndarray) -> np.ndarray:
    for t in range(len(values)):
        for unit in range(len(bias)):
            values[t, unit] = max(values[t, unit] + bias[unit], np.float32(0))
    return values
