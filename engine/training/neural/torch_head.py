"""The head on Whisper's encoder as PyTorch trains it. `engine.scorer.head` runs the same arithmetic."""

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from engine.scorer.encoder import BANDS, HEADS, WIDTH, Affine, Encoder
from engine.scorer.head import ADAPTERS, Head
from engine.scorer.network import STRIDE
from engine.training.neural.batches import Batch
from engine.training.neural.torch_network import PRECISION, TrainedNetwork, as_array, as_parameter

_FEATURE_SCALE = 0.1  # Adam's steps would otherwise let the features drown what the encoder reads itself


class TrainedHead(nn.Module):
    def __init__(self, head: Head, encoder: Encoder) -> None:
        super().__init__()
        self.adapters = nn.ParameterDict({name: as_parameter(head.adapters[name]) for name in ADAPTERS})
        self.feature_layer = as_parameter(head.feature_layer / _FEATURE_SCALE)
        self.blocks = TrainedNetwork(head.blocks)
        self.prior_scale = self.blocks.prior_scale
        # The encoder is no parameter, so it is neither trained nor saved.
        self._convolutions = [_frozen(encoder.first_convolution), _frozen(encoder.second_convolution)]
        self._positions = torch.from_numpy(encoder.positions).to(PRECISION)
        self._layers = [{name: _frozen(part) for name, part in vars(layer).items()} for layer in encoder.layers]

    @property
    def priors(self) -> Tensor:
        return self.blocks.priors

    @property
    def matrices(self) -> list[Tensor]:
        return self.blocks.matrices

    def logits(self, batch: Batch) -> Tensor:
        present = torch.from_numpy(batch.present)
        # Each piece attends to itself alone, and so does each gap.
        sizes = np.diff(np.append(batch.spans().ravel(), len(present))).tolist()
        positions = np.minimum(np.concatenate([np.arange(size) for size in sizes]), len(self._positions) - 1)
        hidden = self._convolved(torch.from_numpy(batch.whisper_rows), present) + self._positions[positions]
        hidden = hidden + _FEATURE_SCALE * (torch.from_numpy(batch.rows) @ self.feature_layer)
        for index, layer in enumerate(self._layers):
            scaled = functional.layer_norm(hidden, (WIDTH,), *layer["attention_norm"])
            packed = self._dense(scaled, index, "attention_input")
            # On such short pieces, the gradient of attention takes three times as long in bfloat16.
            with torch.autocast("cpu", enabled=False):
                attended = torch.cat([_attention(piece) for piece in packed.float().split(sizes)])
            hidden = hidden + self._dense(attended, index, "attention_output")
            scaled = functional.layer_norm(hidden, (WIDTH,), *layer["expansion_norm"])
            hidden = hidden + self._dense(functional.gelu(self._dense(scaled, index, "expansion")), index, "projection")
        return self.blocks(functional.layer_norm(hidden, (WIDTH,)), present)

    def exported(self) -> Head:
        adapters = {name: as_array(self.adapters[name]) for name in ADAPTERS}
        return Head(adapters, as_array(self.feature_layer * _FEATURE_SCALE), self.blocks.exported())

    def _convolved(self, whisper_rows: Tensor, present: Tensor) -> Tensor:
        hidden = whisper_rows.reshape(-1, BANDS)
        for stride, (weight, bias) in zip((1, STRIDE), self._convolutions, strict=True):
            padded = functional.pad(hidden * present.repeat_interleave(STRIDE, dim=0), (0, 0, 1, 1))
            windows = torch.cat([padded[tap : tap + len(hidden) : stride] for tap in range(3)], dim=1)
            hidden = functional.gelu(torch.addmm(bias, windows, weight))
        return hidden

    def _dense(self, inputs: Tensor, index: int, name: str) -> Tensor:
        weight, bias = self._layers[index][name]
        down, up = self.adapters[f"{name}_down"][index], self.adapters[f"{name}_up"][index]
        return torch.addmm(torch.addmm(bias, inputs, weight), inputs @ down, up)


def _attention(packed: Tensor) -> Tensor:
    queries, keys, values = packed.reshape(1, len(packed), 3, HEADS, -1).permute(2, 0, 3, 1, 4)
    return functional.scaled_dot_product_attention(queries, keys, values)[0].transpose(0, 1).reshape(-1, WIDTH)


def _frozen(part: Affine) -> tuple[Tensor, Tensor]:
    return torch.from_numpy(part.weight).to(PRECISION), torch.from_numpy(part.bias).to(PRECISION)
