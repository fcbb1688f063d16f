"""Fits the network to one voice by back-propagation into a few thousand numbers; its weights stay as they are."""

from collections.abc import Sequence

import numpy as np

from engine.frontend.cepstrum import spliced
from engine.frontend.spectrum import MEL_BANDS
from engine.scorer.network import EPSILON, SPLICE, STRIDE, Network, convolved, normalised
from engine.units.demisyllables import MONOPHONES
from engine.voice.profile import Arrays

_EPOCHS, _TAKES_A_STEP = 10, 5
_RATES = {"warp": 0.003, "colour": 0.012, "biases": 0.035, "gains": 0.035}
_TRUST = 0.9  # in the alignment; the rest of each target is the network's old answer, so unseen states are not lost


def tune(network: Network, aligned: Sequence[tuple[np.ndarray, np.ndarray]]) -> Arrays:
    """The changes for `Network.adapted`, from the log mel energies and tied states of each take."""
    shapes = (MEL_BANDS, MEL_BANDS), (MEL_BANDS,), network.widen_bias.shape, network.widen_bias.shape
    changes = {name: np.zeros(shape, np.float32) for name, shape in zip(_RATES, shapes, strict=True)}
    moments = {name: np.zeros((2, *change.shape), np.float32) for name, change in changes.items()}
    takes = [(spliced(features, SPLICE, STRIDE), _targets(network, features, states)) for features, states in aligned]
    rng = np.random.default_rng(0)
    order = np.concatenate([rng.permutation(len(takes)) for _ in range(_EPOCHS)])
    steps = len(order) // _TAKES_A_STEP
    for step in range(1, steps + 1):
        batch = [takes[i] for i in order[(step - 1) * _TAKES_A_STEP : step * _TAKES_A_STEP]]
        slopes = gradients(network, changes, *(np.concatenate(part) for part in zip(*batch, strict=True)))
        # A handful of takes moves the network less than fifty do, and two hundred no further.
        pace = (1 - (step - 1) / steps) * min(1, (100 / steps) ** 0.5)
        for name, slope in slopes.items():  # Adam, with one scale for each kind of change
            moments[name][0] += 0.3 * (slope - moments[name][0])
            moments[name][1] += max(0.05, 1 / step) * (slope**2 - moments[name][1])
            changes[name] -= (
                _RATES[name] * pace * moments[name][0] / np.sqrt(moments[name][1] + moments[name][1].mean())
            )
    return changes


def _targets(network: Network, features: np.ndarray, states: np.ndarray) -> np.ndarray:
    targets = (1 - _TRUST) * np.exp(network.log_posteriors(network.hidden(features))[:, :-MONOPHONES])
    for offset in range(STRIDE):
        rows = np.arange(len(targets))
        targets[rows, states.take(rows * STRIDE + offset, mode="clip")] += _TRUST / STRIDE
    return targets


def gradients(network: Network, changes: Arrays, rows: np.ndarray, targets: np.ndarray) -> dict[str, np.ndarray]:
    """Of the first head's cross-entropy, summed over the rows."""
    frames = rows.reshape(-1, MEL_BANDS)
    flow = (frames + frames @ changes["warp"] + changes["colour"]).reshape(
        rows.shape
    ) @ network.inlet + network.inlet_bias
    gains, biases, trace = 1 + changes["gains"], network.widen_bias + changes["biases"], []
    for block, taps in enumerate(network.taps):
        mixed = convolved(flow, taps)
        units = np.maximum(normalised(mixed) @ network.widen[block] + biases[block], 0)
        flow = flow + (units * gains[block]) @ network.narrow[block]
        trace.append((block, mixed, units))
    errors = np.exp(network.log_posteriors(normalised(flow))[:, :-MONOPHONES]) - targets
    slope = _through_norm(errors @ network.outlet[:, :-MONOPHONES].T, flow)
    slopes = {"biases": np.empty_like(biases), "gains": np.empty_like(gains)}
    for block, mixed, units in reversed(trace):
        by_unit = slope @ network.narrow[block].T
        slopes["gains"][block] = (by_unit * units).sum(axis=0)
        by_unit *= gains[block] * (units > 0)
        slopes["biases"][block] = by_unit.sum(axis=0)
        slope += convolved(_through_norm(by_unit @ network.widen[block].T, mixed), network.taps[block, ::-1].copy())
    by_frame = (slope @ network.inlet.T).reshape(frames.shape)
    return {**slopes, "warp": frames.T @ by_frame, "colour": by_frame.sum(axis=0)}


def _through_norm(slope: np.ndarray, flow: np.ndarray) -> np.ndarray:
    unit, size = normalised(flow), np.sqrt((flow**2).mean(axis=1, keepdims=True) + EPSILON)
    return (slope - unit * (slope * unit).mean(axis=1, keepdims=True)) / size
