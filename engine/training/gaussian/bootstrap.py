"""From a flat start to tied states and an alignment of every recording."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial

import numpy as np
from tqdm import tqdm

from engine.frontend.cepstrum import CEPSTRA, CONTEXT, mel_cepstra, quietest_spectrum, speech_frames, spliced
from engine.frontend.spectrum import power_spectra
from engine.search.graph import transcript_graph
from engine.training.data.alignment import align, even_alignment
from engine.training.data.corpus import Recording
from engine.training.gaussian.mixtures import discriminant_transform, fit_mixtures
from engine.training.gaussian.state_tying import tie_states
from engine.units.tying import Tying

TIED_STATES = 740
_DIMENSIONS = 36
# Each pass: Gaussians a state, recordings aligned afterwards (None for all), and whether states are tied anew first.
_PASSES = (
    *[(1, 2500, False)] * 4,
    *[(2, 2500, False)] * 3,
    *[(4, 2500, False)] * 2,
    (8, 8000, False),
    (2, 8000, True),
    (4, None, True),
    (8, None, True),
)


def _delta_projection() -> np.ndarray:
    """Spliced cepstra to cepstra, deltas and double deltas."""
    offsets = np.arange(-CONTEXT, CONTEXT + 1)
    taps = [offsets == 0, offsets * (abs(offsets) <= 2) / 4, (offsets**2 - 4) * (abs(offsets) <= 3) / 16]
    return np.hstack([np.kron(tap[:, None], np.eye(CEPSTRA)) for tap in taps]).astype(np.float32) * 4


def _normalised_cepstra(recordings: Sequence[Recording]) -> list[np.ndarray]:
    cepstra, speakers = [], defaultdict(list)
    for index, recording in enumerate(tqdm(recordings, "cepstra", disable=None)):
        power = power_spectra(recording.samples())
        cepstra.append(mel_cepstra(power, quietest_spectrum(power)))
        speakers[recording.speaker or index].append(cepstra[-1])
    prior = np.mean([speech_frames(own).mean(axis=0) for own in cepstra], axis=0)
    for own in speakers.values():
        speech = np.concatenate([speech_frames(frames) for frames in own])
        for frames in own:
            frames -= (speech.sum(axis=0) + 60 * prior) / (len(speech) + 60)
    return cepstra


def bootstrap(recordings: Sequence[Recording], rng: np.random.Generator) -> tuple[Tying, list[np.ndarray | None]]:
    cepstra = _normalised_cepstra(recordings)
    graphs = [transcript_graph(r.readings, None) for r in tqdm(recordings, "transcripts", disable=None)]
    usable = [i for i, r in enumerate(recordings) if not r.held_out and rng.random() < r.weight**1.5]
    # Short recordings come first, since an even alignment is nearly right for them.
    usable.sort(key=lambda i: len(cepstra[i]) * rng.uniform(0.3, 1))
    names: dict[int, np.ndarray | None] = {
        i: even_alignment(recordings[i].readings, cepstra[i][:, 0]) for i in usable[: _PASSES[0][1]]
    }
    tying, projection = Tying.monophones(), _delta_projection()
    for size, count, retie in tqdm(_PASSES, "flat start", disable=None):
        aligned = {i: found for i in usable if (found := names.get(i)) is not None}
        labels = np.concatenate(list(aligned.values()))
        if retie and tying.count > Tying.monophones().count:
            sample = np.concatenate([spliced(cepstra[i], step=4) for i in aligned])
            sample_labels = np.concatenate([found[::4] for found in aligned.values()])
            projection = discriminant_transform(sample, tying.states[sample_labels], _DIMENSIONS)
        frames = np.concatenate([spliced(cepstra[i]) @ projection for i in aligned])
        if retie:
            tying = tie_states(frames, labels, TIED_STATES)
        mixtures = fit_mixtures(frames, tying.states[labels], tying.count, size, rng)
        names = {
            i: align(graphs[i], tying, partial(mixtures.scores, spliced(cepstra[i]) @ projection))
            for i in (usable[:count] if count else range(len(recordings)))
        }
    return tying, [names[i] for i in range(len(recordings))]
