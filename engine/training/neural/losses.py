"""What the networks are trained to lower: cross-entropy on both heads, and the sequence loss."""

from collections.abc import Sequence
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
_TEACHERS_SHARE = 0.8  # of each target; the rest is the alignment


@dataclass(frozen=True, eq=False)
class Lesson:
    batch: Batch
    wanted: tuple[Tensor, ...] = ()  # the teachers' posteriors together, for each head


@dataclass(frozen=True, eq=False)
class Loss:
    tying: Tying
    teachers: Sequence[tuple[Model, float]] = ()  # each with its share
    bigram: StateBigram | None = None  # with one, the sequence loss counts too

    @torch.no_grad()
    def lesson(self, batch: Batch) -> Lesson:
        said = [[share * head for head in _log_posteriors(teacher, batch)] for teacher, share in self.teachers]
        return Lesson(batch, tuple(torch.stack(heads).sum(0).softmax(1).half() for heads in zip(*said, strict=True)))

    def gradients(self, model: Model, lesson: Lesson) -> tuple[float, tuple[Tensor, ...]]:
        """The first head's cross-entropy with the alignment, and the gradient of the whole loss."""
        batch = lesson.batch
        counted = torch.from_numpy(batch.labels != GAP)
        tied = np.maximum(batch.labels, 0)
        first, second = _log_posteriors(model, batch)
        # A row answers for both of its frames.
        entropy = -(first.gather(1, torch.from_numpy(tied).long()) * counted).mean()
        monophones = torch.from_numpy(self.tying.monophone_of[tied]).long()
        loss = entropy - _SECOND_HEAD_WEIGHT * (second.gather(1, monophones) * counted).mean()
        if lesson.wanted:
            loss = torch.lerp(loss, _distillation(first, second, lesson), _TEACHERS_SHARE)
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


def _distillation(first: Tensor, second: Tensor, lesson: Lesson) -> Tensor:
    """Cross-entropy with what the teachers say."""
    wanted_first, wanted_second = lesson.wanted
    by_row = (wanted_first * first).sum(1) + _SECOND_HEAD_WEIGHT * (wanted_second * second).sum(1)
    return -(by_row * torch.from_numpy(lesson.batch.present[:, 0])).mean()


def _log_posteriors(model: Model, batch: Batch) -> tuple[Tensor, Tensor]:
    with torch.autocast("cpu", torch.bfloat16, enabled=PRECISION is torch.bfloat16):
        logits = model.logits(batch).float()
    return logits[:, :-MONOPHONES].log_softmax(1), logits[:, -MONOPHONES:].log_softmax(1)
