"""The training loop of the network and of the head. It leaves a checkpoint, from which a run carries on."""

import itertools
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from tqdm import tqdm

from engine.training.data.corpus import Aligned, Corpus
from engine.training.data.sampling import endless_pieces
from engine.training.neural.batches import GAP, Batch, batches
from engine.training.neural.losses import Loss, Model
from engine.training.sequence_loss import StateBigram
from engine.training.workers import WORKERS
from engine.units.tying import Tying

_WEIGHT_DECAY, _WARM_UP_STEPS = 0.04, 50
_FALLING_SHARE = 0.8  # of the steps, over which the rate falls
_SEQUENCE_FROM = 0.3  # a share of the steps
_BIGRAM_PIECES = 8000
_CHECKPOINT_STEPS = 50


@dataclass(frozen=True)
class Schedule:
    steps: int
    rate: float
    batches_a_step: int
    seed: int
    checkpoint: Path

    def rate_at(self, step: int) -> float:
        return self.rate * min(step / _WARM_UP_STEPS, 1, 0.01 + (1 - step / self.steps) / _FALLING_SHARE)


def train(model: Model, tying: Tying, corpus: Corpus, aligned: Aligned, schedule: Schedule, until: int) -> None:
    """Carries the run on to step `until`."""
    optimiser = _Optimiser(model)
    done = optimiser.restore(schedule.checkpoint)
    if done >= until:
        return
    rng = np.random.default_rng([schedule.seed, done])
    pieces = endless_pieces(corpus, aligned, rng)
    alignments = (tying.states[piece.names] for piece in itertools.islice(pieces, _BIGRAM_PIECES))
    bigram = StateBigram.estimate(alignments, tying.count)
    stream = batches(pieces, tying, rng)
    progress = tqdm(range(done + 1, until + 1), schedule.checkpoint.stem, schedule.steps, initial=done, disable=None)
    mean_entropy = 0.0
    # Each thread takes whole batches. That keeps the cores busier than splitting such small matrices does.
    with ThreadPoolExecutor(WORKERS, initializer=_prepare_thread) as pool:
        coming = pool.submit(_next_batches, stream, schedule.batches_a_step)
        for step in progress:
            own = coming.result()
            coming = pool.submit(_next_batches, stream, schedule.batches_a_step)
            _follow_priors(model, own, tying)
            loss = Loss(tying, bigram if step > _SEQUENCE_FROM * schedule.steps else None)
            entropies, gradients = zip(*pool.map(partial(loss.gradients, model), own), strict=True)
            optimiser.step(gradients, schedule.rate_at(step), pool)
            mean_entropy += max(0.02, 1 / (step - done)) * (float(np.mean(entropies)) - mean_entropy)
            progress.set_postfix(loss=f"{mean_entropy:.3f}", refresh=False)
            if step % _CHECKPOINT_STEPS == 0 or step == until:
                optimiser.save(schedule.checkpoint, step)


class _Optimiser:
    """Muon for the blocks' matrices, and Adam for the rest."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._momenta = [torch.zeros_like(matrix) for matrix in model.matrices]
        others = [each for each in model.parameters() if all(each is not matrix for matrix in model.matrices)]
        self._adam = torch.optim.AdamW(others, betas=(0.9, 0.98), weight_decay=0.01, fused=True)

    def step(self, gradients: Sequence[Sequence[Tensor]], rate: float, pool: ThreadPoolExecutor) -> None:
        """`gradients` has those of each batch."""
        for parameter, parts in zip(self._model.parameters(), zip(*gradients, strict=True), strict=True):
            parameter.grad = sum(parts[1:], parts[0]).contiguous()
        self._adam.param_groups[0]["lr"] = rate
        self._adam.step()
        list(pool.map(partial(_muon_step, rate), self._model.matrices, self._momenta))

    def save(self, checkpoint: Path, step: int) -> None:
        unfinished = checkpoint.with_suffix(".tmp")
        torch.save([step, self._model.state_dict(), self._adam.state_dict(), self._momenta], unfinished)
        unfinished.replace(checkpoint)

    def restore(self, checkpoint: Path) -> int:
        """Returns how many steps are done."""
        if not checkpoint.exists():
            return 0
        done, weights, adam_state, self._momenta = torch.load(checkpoint, weights_only=True)
        self._model.load_state_dict(weights)
        self._adam.load_state_dict(adam_state)
        return done


def _next_batches(stream: Iterator[Batch], count: int) -> list[Batch]:
    return list(itertools.islice(stream, count))


def _prepare_thread() -> None:
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)


def _follow_priors(model: Model, own: Sequence[Batch], tying: Tying) -> None:
    states = np.concatenate([batch.labels[batch.labels != GAP] for batch in own])
    seen = np.bincount(np.append(states, tying.count + tying.monophone_of[states]), minlength=len(model.priors))
    model.priors.lerp_(torch.from_numpy((seen + 1e-2) / len(states)).float(), 0.003)


@torch.no_grad()
def _muon_step(rate: float, matrix: Tensor, momentum: Tensor) -> None:
    """Momentum with orthogonalised steps (Jordan et al., 2024). PyTorch's own works in bfloat16, which most
    processors only emulate."""
    assert matrix.grad is not None
    step = matrix.grad.lerp(momentum.lerp_(matrix.grad, 0.08), 0.92)
    tall = matrix.shape[0] > matrix.shape[1]
    step = (step.T if tall else step) / (step.norm() + 1e-12)
    sizes, directions = torch.linalg.eigh(step @ step.T)
    step = (directions * (sizes.clamp(min=0) + 4e-6).rsqrt()) @ directions.T @ step
    matrix.mul_(1 - rate * _WEIGHT_DECAY).sub_(step.T if tall else step, alpha=rate * 0.18 * max(matrix.shape) ** 0.5)
