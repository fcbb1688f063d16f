"""Fits the network to one voice by back-propagation into a few thousand numbers; its weights stay as they are."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from engine.frontend.cepstrum import spliced
from engine.frontend.endpointer import Segment
from engine.frontend.spectrum import FREQUENCIES, MEL_BANDS, log_mel, mel, peak_level
from engine.scorer.network import EPSILON, SPLICE, STRIDE, Network, convolved, normalised
from engine.units.demisyllables import MONOPHONES
from engine.voice.adaptation.examples import Example
from engine.voice.profile import Arrays

_EPOCHS, _TAKES_A_STEP, _MOST_STEPS = 14, 5, 200
_RATES = {"warp": 0.004, "colour": 0.012, "biases": 0.016, "gains": 0.016}
_MANY_PHRASES = 50
_TRUST = 0.8  # in the alignment; the rest of each target is the network's old answer, so unseen states are not lost
# A frame whose own states have this chance is left alone: with few phrases, and with many. Pushing every
# frame would learn a few words by heart.
_GOOD_ENOUGH = 0.6, 1.0
_NOISY_SHARE, _NOISE_UNDER_PEAK = 0.6, (13, 32)  # so that the fit holds in other rooms; the second in decibels
_RIPPLES = np.cos(np.pi * np.outer(mel(FREQUENCIES) / mel(FREQUENCIES[-1]), np.arange(1, 5)))


@dataclass(frozen=True, eq=False)
class _Lesson:
    segment: Segment
    allowed: np.ndarray  # for each row, whether a tied state is aligned within a frame of it
    old: np.ndarray  # the posteriors before the fit


def tune(network: Network, examples: Sequence[Example]) -> Arrays:
    """The changes for `Network.adapted`."""
    shapes = (MEL_BANDS, MEL_BANDS), (MEL_BANDS,), network.expansion_bias.shape, network.expansion_bias.shape
    changes = {name: np.zeros(shape, np.float32) for name, shape in zip(_RATES, shapes, strict=True)}
    moments = {name: np.zeros((2, *change.shape), np.float32) for name, change in changes.items()}
    lessons, rng = [_lesson(network, example) for example in examples], np.random.default_rng(0)
    order = np.concatenate([rng.permutation(len(lessons)) for _ in range(_EPOCHS)])
    steps = min(len(order) // _TAKES_A_STEP, _MOST_STEPS)
    # The hidden units can come to favour the phrases that they are shown, so few phrases move them less.
    variety = min(1, len({example.phrase for example in examples}) / _MANY_PHRASES) ** 0.6
    good_enough = float(np.interp(variety, (0.5, 0.9), _GOOD_ENOUGH))
    rates = {name: rate * (variety if name in ("biases", "gains") else 1) for name, rate in _RATES.items()}
    for step in range(1, steps + 1):
        batch = [lessons[i] for i in order[(step - 1) * _TAKES_A_STEP : step * _TAKES_A_STEP]]
        rows = np.concatenate([spliced(_in_any_room(lesson.segment, rng), SPLICE, STRIDE) for lesson in batch])
        slopes = gradients(network, changes, rows, partial(_targets, batch, good_enough))
        # A handful of takes moves the network less than fifty do, and two hundred no further.
        pace = (1 - (step - 1) / steps) * min(1, (100 / steps) ** 0.5)
        for name, slope in slopes.items():  # Adam, with one scale for each kind of change
            moment = moments[name]
            moment[0] += 0.3 * (slope - moment[0])
            moment[1] += max(0.05, 1 / step) * (slope**2 - moment[1])
            changes[name] -= rates[name] * pace * moment[0] / np.sqrt(moment[1] + moment[1].mean() + 1e-6)
    return changes


def _lesson(network: Network, example: Example) -> _Lesson:
    hidden = network.hidden(log_mel(example.segment.power, example.segment.noise))
    old = np.exp(np.maximum(network.log_posteriors(hidden)[:, :-MONOPHONES], -30))
    rows, allowed = np.arange(len(old))[:, None], np.zeros(old.shape, bool)
    allowed[rows, example.states.take(rows * STRIDE + np.arange(-1, STRIDE + 1), mode="clip")] = True
    return _Lesson(example.segment, allowed, old)


def _in_any_room(segment: Segment, rng: np.random.Generator) -> np.ndarray:
    if rng.random() > _NOISY_SHARE:
        return log_mel(segment.power, segment.noise)
    room = np.exp(_RIPPLES @ rng.normal(0, 0.8, _RIPPLES.shape[1]))
    room *= peak_level(segment.power) * 10 ** (-rng.uniform(*_NOISE_UNDER_PEAK) / 10) / room.mean()
    hiss = rng.standard_normal((2, *segment.power.shape), np.float32) * np.sqrt(room / 2, dtype=np.float32)
    return log_mel((np.sqrt(segment.power) + hiss[0]) ** 2 + hiss[1] ** 2, segment.noise + room.astype(np.float32))


def _targets(batch: Sequence[_Lesson], good_enough: float, posteriors: np.ndarray) -> np.ndarray:
    own = posteriors * np.concatenate([lesson.allowed for lesson in batch])
    chances = own.sum(axis=1, keepdims=True)
    wanted = np.where(chances < good_enough, own / chances, posteriors)
    return _TRUST * wanted + (1 - _TRUST) * np.concatenate([lesson.old for lesson in batch])


def gradients(
    network: Network, changes: Arrays, rows: np.ndarray, targets_for: Callable[[np.ndarray], np.ndarray]
) -> dict[str, np.ndarray]:
    """Of the first head's cross-entropy, summed over the rows. Its targets may depend on its posteriors."""
    frames = rows.reshape(-1, MEL_BANDS)
    hidden = (frames + frames @ changes["warp"] + changes["colour"]).reshape(
        rows.shape
    ) @ network.input_layer + network.input_bias
    gains, biases, trace = 1 + changes["gains"], network.expansion_bias + changes["biases"], []
    for block, taps in enumerate(network.taps):
        mixed = convolved(hidden, taps)
        units = np.maximum(normalised(mixed) @ network.expansion[block] + biases[block], 0)
        hidden = hidden + (units * gains[block]) @ network.projection[block]
        trace.append((block, mixed, units))
    posteriors = np.exp(np.maximum(network.log_posteriors(normalised(hidden))[:, :-MONOPHONES], -30))
    errors = posteriors - targets_for(posteriors)
    slope = _through_norm(errors @ network.output_layer[:, :-MONOPHONES].T, hidden)
    slopes = {"biases": np.empty_like(biases), "gains": np.empty_like(gains)}
    for block, mixed, units in reversed(trace):
        by_unit = slope @ network.projection[block].T
        slopes["gains"][block] = (by_unit * units).sum(axis=0)
        by_unit *= gains[block] * (units > 0)
        slopes["biases"][block] = by_unit.sum(axis=0)
        slope += convolved(_through_norm(by_unit @ network.expansion[block].T, mixed), network.taps[block, ::-1].copy())
    by_frame = (slope @ network.input_layer.T).reshape(frames.shape)
    return {**slopes, "warp": frames.T @ by_frame, "colour": by_frame.sum(axis=0)}


def _through_norm(slope: np.ndarray, hidden: np.ndarray) -> np.ndarray:
    unit, size = normalised(hidden), np.sqrt((hidden**2).mean(axis=1, keepdims=True) + EPSILON)
    return (slope - unit * (slope * unit).mean(axis=1, keepdims=True)) / size
