"""The two-head network as PyTorch trains it. `engine.scorer.network` runs the same arithmetic."""

from typing import Any

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from engine.scorer.network import EPSILON, Network
from engine.training.neural.batches import Batch

# Where bfloat16 is not emulated, it halves a step.
PRECISION = torch.bfloat16 if torch.cpu.get_capabilities().get("avx512_bf16") else torch.float32


class TrainedNetwork(nn.Module):
    def __init__(self, network: Network) -> None:
        super().__init__()
        self.input_layer, self.input_bias = as_parameter(network.input_layer), as_parameter(network.input_bias)
        self.taps = nn.ParameterList(as_parameter(taps.T[:, None, None]) for taps in network.taps)
        self.expansion = nn.ParameterList(map(as_parameter, network.expansion))
        self.expansion_bias = nn.ParameterList(map(as_parameter, network.expansion_bias))
        self.projection = nn.ParameterList(map(as_parameter, network.projection))
        self.output_layer, self.output_bias = as_parameter(network.output_layer), as_parameter(network.output_bias)
        self.priors = nn.Buffer(torch.from_numpy(np.exp(network.log_priors)))
        self.prior_scale = float(network.prior_scale.item())

    @property
    def matrices(self) -> list[Tensor]:
        """The parameters that Muon trains. Adam has the rest."""
        return [self.input_layer, *self.expansion, *self.projection]

    def logits(self, batch: Batch) -> Tensor:
        return self(torch.from_numpy(batch.rows), torch.from_numpy(batch.present))

    def forward(self, rows: Tensor, present: Tensor) -> Tensor:
        hidden = torch.addmm(self.input_bias, rows, self.input_layer)
        for taps, expansion, bias, projection in zip(
            self.taps, self.expansion, self.expansion_bias, self.projection, strict=True
        ):
            mixed = _Convolution.apply(hidden * present, taps.to(hidden.dtype))
            units = torch.addmm(bias, _normalised(mixed), expansion).relu_()
            hidden = torch.addmm(hidden, units, projection)
        return torch.addmm(self.output_bias, _normalised(hidden), self.output_layer)

    def exported(self) -> Network:
        return Network(
            input_layer=as_array(self.input_layer),
            input_bias=as_array(self.input_bias),
            taps=np.stack([as_array(taps[:, 0, 0].T) for taps in self.taps]),
            expansion=np.stack([*map(as_array, self.expansion)]),
            expansion_bias=np.stack([*map(as_array, self.expansion_bias)]),
            projection=np.stack([*map(as_array, self.projection)]),
            output_layer=as_array(self.output_layer),
            output_bias=as_array(self.output_bias),
            log_priors=as_array(self.priors.log()),
            prior_scale=np.array(self.prior_scale, np.float32),
        )


class _Convolution(torch.autograd.Function):
    """PyTorch's own gradient of it takes longer than all the network's matrix products."""

    @staticmethod
    def forward(context: Any, hidden: Tensor, taps: Tensor) -> Tensor:
        context.save_for_backward(hidden, taps)
        return _convolved(hidden, taps)

    @staticmethod
    def backward(context: Any, slope: Tensor) -> tuple[Tensor, Tensor]:
        hidden, taps = context.saved_tensors
        count = taps.shape[-1]
        padded = functional.pad(hidden, (0, 0, count // 2, count // 2))
        by_tap = torch.stack([(padded[tap : tap + len(hidden)] * slope).sum(0) for tap in range(count)], dim=1)
        return _convolved(slope, taps.flip(-1)), by_tap.reshape(taps.shape)


def _convolved(hidden: Tensor, taps: Tensor) -> Tensor:
    image = hidden[None, None].permute(0, 3, 1, 2)  # channels last is the fast layout
    mixed = functional.conv2d(image, taps, padding=(0, taps.shape[-1] // 2), groups=len(taps))
    return mixed.permute(0, 2, 3, 1).reshape(hidden.shape)


def as_parameter(array: np.ndarray) -> nn.Parameter:
    return nn.Parameter(torch.tensor(np.ascontiguousarray(array, np.float32)))


def as_array(tensor: Tensor) -> np.ndarray:
    return tensor.detach().numpy().copy()


def _normalised(hidden: Tensor) -> Tensor:
    return hidden * torch.rsqrt(torch.linalg.vector_norm(hidden, dim=1, keepdim=True) ** 2 / hidden.shape[1] + EPSILON)
