"""Aligns the corpus with a network, which places boundaries better than the Gaussians do, and can tell accents."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from engine.frontend.cepstrum import quietest_spectrum
from engine.frontend.spectrum import power_spectra
from engine.scorer.scorers import NeuralScorer
from engine.search.graph import transcript_graph
from engine.training.data.alignment import align
from engine.training.data.corpus import Recording
from engine.training.workers import in_parallel
from engine.units.accents import with_accents
from engine.units.demisyllables import SILENCE_NAME

# The recordings that fit their text worst are mostly misread, or mislabelled by the model.
_DROPPED_SHARE, _DROPPED_SHARE_OF_MODEL_LABELLED = 0.01, 0.25


def realign(recordings: Sequence[Recording], scorer: NeuralScorer) -> list[np.ndarray | None]:
    found = in_parallel(partial(_aligned, scorer), recordings, "aligning")
    fits = np.array([fit for _, fit in found])
    model_labelled = np.array([recording.model_labelled for recording in recordings])
    kept = np.ones(len(recordings), bool)
    for group, share in ((~model_labelled, _DROPPED_SHARE), (model_labelled, _DROPPED_SHARE_OF_MODEL_LABELLED)):
        if group.any():
            kept[group] = fits[group] >= np.quantile(fits[group], share)
    return [names if is_kept else None for (names, _), is_kept in zip(found, kept, strict=True)]


def _aligned(scorer: NeuralScorer, recording: Recording) -> tuple[np.ndarray | None, float]:
    power = power_spectra(recording.samples())
    scores = scorer.scores(power, quietest_spectrum(power))[:, : scorer.tying.count]
    graph = transcript_graph(with_accents(recording.readings), None)
    names = align(graph, scorer.tying, partial(np.take, scores, axis=1))
    if names is None:
        return None, -1e9
    shortfall = scores[np.arange(len(names)), scorer.tying.states[names]] - scores.max(axis=1)
    return names, float(shortfall.sum() / np.sum(names != SILENCE_NAME))
