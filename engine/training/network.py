"""Trains the two-head network in PyTorch, which nothing else needs."""

import itertools
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional
from tqdm import tqdm

from engine.frontend.cepstrum import spliced
from engine.frontend.spectrum import MEL_BANDS, log_mel, mel_filters
from engine.scorer.network import EPSILON, SPLICE, STRIDE, Network
from engine.training.augmentation import Piece
from engine.training.corpus import Aligned, Corpus
from engine.training.sampling import endless_pieces
from engine.units.demisyllables import MONOPHONES
from engine.units.tying import Tying

WIDTH, WIDE, BLOCKS, TAPS = 192, 576, 7, 5
_BATCH_ROWS, _PASS_ROWS = 4096, 1024  # a batch goes through in passes that fit the processor's cache
_SHUFFLED_PIECES = 3000
_RATE, _DECAY, _WARM_UP_STEPS = 4e-3, 0.04, 100
_SECOND_HEAD_WEIGHT = 0.3
_CHECKPOINT_STEPS = 250
_GAP = -100  # the label of the empty rows between pieces, which stand for the zeros beyond an utterance's ends


class TrainedNetwork(nn.Module):
    def __init__(self, states: int) -> None:
        super().__init__()
        self.inlet = nn.Linear((2 * SPLICE + 1) * MEL_BANDS, WIDTH)
        self.taps = nn.Parameter(torch.randn(BLOCKS, WIDTH, 1, 1, TAPS) * 0.4)
        self.widen = nn.ModuleList(nn.Linear(WIDTH, WIDE) for _ in range(BLOCKS))
        self.narrow = nn.ModuleList(nn.Linear(WIDE, WIDTH, bias=False) for _ in range(BLOCKS))
        self.outlet = nn.Linear(WIDTH, states + MONOPHONES)
        self.counts = nn.Buffer(torch.ones(states + MONOPHONES))

    def forward(self, rows: Tensor, present: Tensor) -> Tensor:
        flow = self.inlet(rows)
        for taps, widen, narrow in zip(self.taps, self.widen, self.narrow, strict=True):
            image = (flow * present)[None, None].permute(0, 3, 1, 2)  # channels last is the fast layout
            mixed = functional.conv2d(image, taps, padding=(0, TAPS // 2), groups=WIDTH).permute(0, 2, 3, 1)
            flow = flow + narrow(widen(_normalised(mixed.reshape(-1, WIDTH))).relu_())
        return self.outlet(_normalised(flow))

    def exported(self) -> Network:
        def plain(tensor: Any) -> np.ndarray:
            return np.ascontiguousarray(tensor.detach().numpy())

        return Network(
            *(plain(self.inlet.weight.T), plain(self.inlet.bias), plain(self.taps[:, :, 0, 0].transpose(1, 2))),
            *(np.stack([plain(layer.weight.T) for layer in self.widen]), np.stack([plain(x.bias) for x in self.widen])),
            *(np.stack([plain(layer.weight.T) for layer in self.narrow]), plain(self.outlet.weight.T)),
            *(plain(self.outlet.bias), plain((2 * self.counts / self.counts.sum()).log())),
        )


def _normalised(flow: Tensor) -> Tensor:
    return flow * torch.rsqrt(torch.linalg.vector_norm(flow, dim=1, keepdim=True) ** 2 / WIDTH + EPSILON)


class Muon(torch.optim.Optimizer):
    """Momentum with orthogonalised steps (Jordan et al., 2024). PyTorch's own works in bfloat16, which most
    processors only emulate."""

    def __init__(self, matrices: list[Tensor]) -> None:
        super().__init__(matrices, {"lr": _RATE})

    @torch.no_grad()
    def step(self, closure: None = None) -> None:  # type: ignore[override]
        rate = self.param_groups[0]["lr"]
        for matrix in self.param_groups[0]["params"]:
            momentum = self.state[matrix].setdefault("momentum", torch.zeros_like(matrix)).lerp_(matrix.grad, 0.08)
            step, tall = matrix.grad.lerp(momentum, 0.92), matrix.shape[0] > matrix.shape[1]
            step = (step.T if tall else step) / (step.norm() + 1e-12)
            for _ in range(5):
                gram = step @ step.T
                step = torch.addmm(step, torch.addmm(gram, gram, gram, beta=-4.775, alpha=2.0315), step, beta=3.4445)
            matrix.mul_(1 - rate * _DECAY).sub_(step.T if tall else step, alpha=rate * 0.2 * max(matrix.shape) ** 0.5)


def _examples(
    pieces: Iterator[Piece], tying: Tying, rng: np.random.Generator
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Features and labels, shuffled, each followed by a gap."""
    pool: list[tuple[np.ndarray, np.ndarray]] = []
    for piece in pieces:
        features = log_mel(piece.power, mel_filters(warp=round(rng.uniform(0.88, 1.14), 2)))
        if rng.random() < 0.5:
            low = rng.integers(MEL_BANDS)
            hidden = features[:, low : low + rng.integers(1, 7)]
            hidden[:] = hidden.mean()
        labels = np.full((-(-len(features) // STRIDE) + TAPS // 2) * STRIDE, _GAP)
        labels[: len(features)] = tying.states[piece.names]
        pool.append((features, labels.reshape(-1, STRIDE)))
        if len(pool) > _SHUFFLED_PIECES:
            yield pool.pop(int(rng.integers(len(pool))))


def _passes(examples: Iterator[tuple[np.ndarray, np.ndarray]]) -> Iterator[tuple[Tensor, Tensor]]:
    rows, labels = np.zeros((0, (2 * SPLICE + 1) * MEL_BANDS), np.float32), np.zeros((0, STRIDE), np.int64)
    for features, own in examples:
        rows = np.concatenate(
            [rows, spliced(features, SPLICE, STRIDE), np.zeros((TAPS // 2, rows.shape[1]), rows.dtype)]
        )
        labels = np.concatenate([labels, own])
        while len(rows) >= _PASS_ROWS:
            yield torch.from_numpy(rows[:_PASS_ROWS]), torch.from_numpy(labels[:_PASS_ROWS])
            rows, labels = rows[_PASS_ROWS:], labels[_PASS_ROWS:]


def _losses(model: TrainedNetwork, rows: Tensor, labels: Tensor, monophone_of: Tensor) -> tuple[Tensor, Tensor]:
    """Cross-entropy of each head. A row answers for both of the frames that it stands for."""
    counted, tied = labels != _GAP, labels.clamp(min=0)
    first, second = model(rows, counted[:, :1].float()).split([len(monophone_of), MONOPHONES], dim=1)
    seen = torch.cat([tied[counted], monophone_of[tied[counted]] + len(monophone_of)])
    model.counts.mul_(0.9995).add_(torch.bincount(seen, minlength=len(model.counts)) + 1e-3)
    return (
        -(first.log_softmax(1).gather(1, tied) * counted).mean(),
        -(second.log_softmax(1).gather(1, monophone_of[tied]) * counted).mean(),
    )


def train_network(
    corpus: Corpus, aligned: Aligned, tying: Tying, until: int, steps: int, work: Path, seed: int
) -> Network:
    """Carries a run of `steps` steps on from its checkpoint in `work` to step `until`."""
    torch.manual_seed(seed)
    torch.set_flush_denormal(True)
    model, checkpoint, done = TrainedNetwork(tying.count), work / "network.pt", 0
    matrices = [layer.weight for layer in (model.inlet, *model.widen, *model.narrow)]
    others = [p for p in model.parameters() if all(p is not matrix for matrix in matrices)]
    optimisers = Muon(matrices), torch.optim.AdamW(others, _RATE, (0.9, 0.98), weight_decay=0.01)
    parts: list[Any] = [model, *optimisers]
    if checkpoint.exists():
        done, *states = torch.load(checkpoint, weights_only=True)
        for part, state in zip(parts, states, strict=True):
            part.load_state_dict(state)
    monophone_of, losses = torch.from_numpy(tying.monophone_of).long(), np.zeros(2)
    rng = np.random.default_rng([seed, done])
    passes = _passes(_examples(endless_pieces(corpus, aligned, rng), tying, rng))
    for step in (progress := tqdm(range(done + 1, until + 1), "network", total=steps, initial=done, disable=None)):
        for rows, labels in itertools.islice(passes, _BATCH_ROWS // _PASS_ROWS):
            first, second = _losses(model, rows, labels, monophone_of)
            (first + _SECOND_HEAD_WEIGHT * second).backward()
            losses += 0.01 * (np.array([first.item(), second.item()]) - losses)
        for optimiser in optimisers:
            optimiser.param_groups[0]["lr"] = _RATE * min(step / _WARM_UP_STEPS, 1, 0.01 + (1 - step / steps) / 0.8)
            optimiser.step()
        model.zero_grad()
        progress.set_postfix(states=f"{losses[0]:.3f}", monophones=f"{losses[1]:.3f}", refresh=False)
        if step % _CHECKPOINT_STEPS == 0 or step == until:
            torch.save([step, *(part.state_dict() for part in parts)], checkpoint.with_suffix(".tmp"))
            checkpoint.with_suffix(".tmp").replace(checkpoint)
    return model.exported()
