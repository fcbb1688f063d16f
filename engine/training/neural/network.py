"""Trains the two-head network in PyTorch, which nothing else needs."""

import itertools
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from tqdm import tqdm

from engine.scorer.network import STRIDE, Network
from engine.training.data.corpus import Aligned, Corpus
from engine.training.data.sampling import endless_pieces
from engine.training.neural.batches import GAP, INPUTS, Batch, batches
from engine.training.neural.torch_network import TrainedNetwork
from engine.training.sequence_loss import StateBigram
from engine.training.workers import WORKERS
from engine.units.demisyllables import MONOPHONES
from engine.units.tying import Tying

_WIDTH, _WIDE, _BLOCKS, _TAPS = 192, 576, 12, 5
_PRIOR_SCALE = 0.3
_BATCHES_A_STEP = 4
_RATE, _ONWARD_RATE, _DECAY, _WARM_UP_STEPS = 4e-3, 2e-3, 0.04, 50
_SECOND_HEAD_WEIGHT = 0.3
_SEQUENCE_FROM, _SEQUENCE_WEIGHT, _SEQUENCE_SCALE = 0.3, 2.0, 0.5  # the first is a share of the steps
_CHECKPOINT_STEPS = 50
_HAS_BFLOAT16 = bool(torch.cpu.get_capabilities().get("avx512_bf16"))  # where it is not emulated, it halves a step


def random_network(states: int, rng: np.random.Generator) -> Network:
    def drawn(*shape: int) -> np.ndarray:
        return (rng.uniform(-1, 1, shape) / shape[-2] ** 0.5).astype(np.float32)

    return Network(
        input_layer=drawn(INPUTS, _WIDTH),
        input_bias=np.zeros(_WIDTH, np.float32),
        taps=drawn(_BLOCKS, _TAPS, _WIDTH) * 1.5,
        expansion=drawn(_BLOCKS, _WIDTH, _WIDE),
        expansion_bias=np.zeros((_BLOCKS, _WIDE), np.float32),
        projection=drawn(_BLOCKS, _WIDE, _WIDTH),
        output_layer=drawn(_WIDTH, states + MONOPHONES),
        output_bias=np.zeros(states + MONOPHONES, np.float32),
        log_priors=np.full(states + MONOPHONES, -np.log(states), np.float32),
        prior_scale=np.array(_PRIOR_SCALE, np.float32),
    )


def deepened(network: Network, rng: np.random.Generator) -> Network:
    """With as many blocks as a new network has. Those that are put in add nothing at first, and look at one frame."""
    blocks = len(network.expansion)
    places = np.linspace(1, blocks, max(0, _BLOCKS - blocks), endpoint=False).astype(int)
    taps = np.zeros(network.taps.shape[1:], np.float32)
    taps[len(taps) // 2] = 1
    expansion = rng.normal(0, network.expansion.std(), (len(places), *network.expansion.shape[1:]))
    return replace(
        network,
        taps=np.insert(network.taps, places, taps, axis=0),
        expansion=np.insert(network.expansion, places, expansion, axis=0),
        expansion_bias=np.insert(network.expansion_bias, places, 0, axis=0),
        projection=np.insert(network.projection, places, 0, axis=0),
    )


def train_network(
    corpus: Corpus, aligned: Aligned, tying: Tying, until: int, steps: int, work: Path, seed: int, start: Network | None
) -> Network:
    """Carries a run of `steps` steps on from its checkpoint in `work` to step `until`."""
    rng = np.random.default_rng(seed)
    model = TrainedNetwork(deepened(start, rng) if start else random_network(tying.count, rng))
    matrices = [model.input_layer, *model.expansion, *model.projection]
    others = [p for p in model.parameters() if all(p is not matrix for matrix in matrices)]
    adam = torch.optim.AdamW(others, _RATE, (0.9, 0.98), weight_decay=0.01)
    checkpoint, done, momenta = work / "network.pt", 0, [torch.zeros_like(matrix) for matrix in matrices]
    if checkpoint.exists():
        done, weights, adam_state, momenta = torch.load(checkpoint, weights_only=True)
        model.load_state_dict(weights)
        adam.load_state_dict(adam_state)
    rng, mean_loss = np.random.default_rng([seed, done]), 0.0
    pieces = endless_pieces(corpus, aligned, rng)
    stream = batches(pieces, tying, model.taps[0].shape[-1] // 2, rng)
    bigram = StateBigram.estimate((tying.states[piece.names] for piece in itertools.islice(pieces, 8000)), tying.count)
    # Each thread takes whole batches. That keeps the cores busier than splitting such small matrices does.
    with ThreadPoolExecutor(WORKERS, initializer=_prepare_thread) as pool:
        coming = pool.submit(list, itertools.islice(stream, _BATCHES_A_STEP))
        for step in (progress := tqdm(range(done + 1, until + 1), "network", total=steps, initial=done, disable=None)):
            own: list[Batch] = coming.result()
            coming = pool.submit(list, itertools.islice(stream, _BATCHES_A_STEP))
            _follow_priors(model, own, tying)
            rivals = bigram if step > _SEQUENCE_FROM * steps else None
            losses, gradients = zip(*pool.map(partial(_gradients, model, tying, rivals), own), strict=True)
            for parameter, parts in zip(model.parameters(), zip(*gradients, strict=True), strict=True):
                parameter.grad = sum(parts[1:], parts[0])
            rate = (_ONWARD_RATE if start else _RATE) * min(step / _WARM_UP_STEPS, 1, 0.01 + (1 - step / steps) / 0.8)
            adam.param_groups[0]["lr"] = rate
            adam.step()
            list(pool.map(partial(_muon_step, rate), matrices, momenta))
            mean_loss += max(0.02, 1 / (step - done)) * (float(np.mean(losses)) - mean_loss)
            progress.set_postfix(loss=f"{mean_loss:.3f}", refresh=False)
            if step % _CHECKPOINT_STEPS == 0 or step == until:
                torch.save([step, model.state_dict(), adam.state_dict(), momenta], checkpoint.with_suffix(".tmp"))
                checkpoint.with_suffix(".tmp").replace(checkpoint)
    return model.exported()


def _prepare_thread() -> None:
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)


def _follow_priors(model: TrainedNetwork, own: Sequence[Batch], tying: Tying) -> None:
    states = np.concatenate([batch.labels[batch.labels != GAP] for batch in own])
    seen = np.bincount(np.append(states, tying.count + tying.monophone_of[states]), minlength=len(model.priors))
    model.priors.lerp_(torch.from_numpy((seen + 1e-2) / len(states)).float(), 0.003)


def _gradients(
    model: TrainedNetwork, tying: Tying, rivals: StateBigram | None, batch: Batch
) -> tuple[float, tuple[Tensor, ...]]:
    """The first head's cross-entropy, and the gradient of the whole loss. A row answers for both of its frames."""
    counted, tied = torch.from_numpy(batch.labels != GAP), np.maximum(batch.labels, 0)
    with torch.autocast("cpu", torch.bfloat16, enabled=_HAS_BFLOAT16):
        logits = model(torch.from_numpy(batch.rows), counted[:, :1]).float()
    first, second = (head.log_softmax(1) for head in logits.split([tying.count, MONOPHONES], dim=1))
    entropy = -(first.gather(1, torch.from_numpy(tied).long()) * counted).mean()
    monophones = torch.from_numpy(tying.monophone_of[tied]).long()
    loss = entropy - _SECOND_HEAD_WEIGHT * (second.gather(1, monophones) * counted).mean()
    if rivals:
        scores = _SEQUENCE_SCALE * (first.detach() - model.prior_scale * model.priors[: tying.count].log()).numpy()
        errors = np.zeros_like(scores)
        for start, end in batch.spans():
            by_frame = rivals.errors(scores[start:end].repeat(STRIDE, axis=0), tied[start:end].ravel())
            errors[start:end] = by_frame.reshape(end - start, STRIDE, -1).sum(axis=1)
        loss = loss + _SEQUENCE_WEIGHT * torch.vdot(first.ravel(), torch.from_numpy(errors).ravel()) / tied.size
    return entropy.item(), torch.autograd.grad(loss, list(model.parameters()))


@torch.no_grad()
def _muon_step(rate: float, matrix: Tensor, momentum: Tensor) -> None:
    """Momentum with orthogonalised steps (Jordan et al., 2024). PyTorch's own works in bfloat16, which most
    processors only emulate."""
    assert matrix.grad is not None
    step, tall = matrix.grad.lerp(momentum.lerp_(matrix.grad, 0.08), 0.92), matrix.shape[0] > matrix.shape[1]
    step = (step.T if tall else step) / (step.norm() + 1e-12)
    sizes, directions = torch.linalg.eigh(step @ step.T)
    step = (directions * (sizes.clamp(min=0) + 4e-6).rsqrt()) @ directions.T @ step
    matrix.mul_(1 - rate * _DECAY).sub_(step.T if tall else step, alpha=rate * 0.18 * max(matrix.shape) ** 0.5)
