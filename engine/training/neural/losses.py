"""What the networks are trained to lower: cross-entropy on both heads, and the sequence loss."""

from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor

from engine.scorer.network import STRIDE
from engine.training.neural.batches import GAP, Batch
from engine.training.neural.torch_head import TrainedHead
from engine.training.neural.torch_network import PRECISION, TrainedNetwork
from engine.training.sequence_loss import StateBigram
from engine.units.demisyllables import MONOPHONES
from engine.units.tying import Tying

Model = TrainedNetwork | TrainedHead

_SECOND_HEAD_WEIGHT = 0.3
_SEQUENCE_WEIGHT, _SEQUENCE_SCALE = 2.0, 0.5


@dataclass(frozen=True, eq=False)
class Loss:
    tying: Tying
    bigram: StateBigram | None = None  # with one, the sequence loss counts too

    def gradients(self, model: Model, batch: Batch) -> tuple[float, tuple[Tensor, ...]]:
        """The first head's cross-entropy with the alignment, and the gradient of the whole loss."""
        counted = torch.from_numpy(batch.labels != GAP)
        tied = np.maximum(batch.labels, 0)
        first, second = _log_posteriors(model, batch)
        # A row answers for both of its frames.
        entropy = -(first.gather(1, torch.from_numpy(tied).long()) * counted).mean()
        monophones = torch.from_numpy(self.tying.monophone_of[tied]).long()
        loss = entropy - _SECOND_HEAD_WEIGHT * (second.gather(1, monophones) * counted).mean()
        if self.bigram:
            errors = self._sequence_errors(self.bigram, model, first.detach(), batch)
            loss = loss + _SEQUENCE_WEIGHT * torch.vdot(first.ravel(), errors.ravel()) / tied.size
        return entropy.item(), torch.autograd.grad(loss, list(model.parameters()))

    def _sequence_errors(self, bigram: StateBigram, model: Model, first: Tensor, batch: Batch) -> Tensor:
        scores = _SEQUENCE_SCALE * (first - model.prior_scale * model.priors[: self.tying.count].log()).numpy()
        errors = np.zeros_like(scores)
        for start, end in batch.spans():
            by_frame = bigram.errors(scores[start:end].repeat(STRIDE, axis=0), batch.labels[start:end].ravel())
            errors[start:end] = by_frame.reshape(end - start, STRIDE, -1).sum(axis=1)
        return torch.from_numpy(errors)


def _log_posteriors(model: Model, batch: Batch) -> tuple[Tensor, Tensor]:
    with torch.autocast("cpu", torch.bfloat16, enabled=PRECISION is torch.bfloat16):
        logits = model.logits(batch).float()
    return logits[:, :-MONOPHONES].log_softmax(1), logits[:, -MONOPHONES:].log_softmax(1)
