"""Aligns the corpus again with the half-trained network, which places boundaries better than the Gaussians did."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from tqdm import tqdm

from engine.frontend.spectrum import power_spectra
from engine.scorer.scorers import NeuralScorer
from engine.search.graph import transcript_graph
from engine.training.alignment import align
from engine.training.corpus import Recording
from engine.units.demisyllables import SILENCE_NAME

_DROPPED_SHARE = 0.01  # the recordings that fit their text worst are mostly misread


def realign(recordings: Sequence[Recording], scorer: NeuralScorer) -> list[np.ndarray | None]:
    alignments, fits = [], []
    for recording in tqdm(recordings, "aligning", disable=None):
        power = power_spectra(recording.samples())
        scores = scorer.scores(power, power[0])[:, : scorer.tying.count]
        names = align(transcript_graph(recording.readings, None), scorer.tying, partial(np.take, scores, axis=1))
        alignments.append(names)
        if names is None:
            fits.append(-1e9)
        else:
            shortfall = scores[np.arange(len(names)), scorer.tying.states[names]] - scores.max(axis=1)
            fits.append(shortfall.sum() / np.sum(names != SILENCE_NAME))
    worst = np.quantile(fits, _DROPPED_SHARE)
    return [names if fit >= worst else None for names, fit in zip(alignments, fits, strict=True)]
