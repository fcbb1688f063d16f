"""Trains the flat model and the tree, each with its lower and higher voice, on augmented speech."""

from dataclasses import dataclass, replace

import numpy as np
from tqdm import tqdm

from engine.frontend.cepstrum import CepstralMean, mel_cepstra, quietest_spectrum, speech_frames, spliced
from engine.frontend.spectrum import power_spectra
from engine.scorer.gaussian_model import GaussianModel
from engine.scorer.gaussians import Gaussians, expanded
from engine.training.augmentation import MILD, Augmenter
from engine.training.clustering import cluster
from engine.training.corpus import Aligned, Corpus
from engine.training.discrimination import discriminate
from engine.training.mixtures import discriminant_transform, fit_mixture, fit_mixtures, frames_by_state
from engine.units.tying import Tying

FEATURES = 40
_SILENT_GAUSSIANS = 48
_LEAVES_A_STATE = 16
_VOICE_PRIOR_FRAMES = 50


@dataclass(frozen=True, eq=False)
class Frames:
    features: np.ndarray
    states: np.ndarray
    voices: np.ndarray  # index into VOICES; "mixed" where the speaker's sex is unknown
    projection: np.ndarray
    prior_mean: np.ndarray


def training_frames(corpus: Corpus, aligned: Aligned, tying: Tying, rng: np.random.Generator) -> Frames:
    clean = [power_spectra(aligned[i][0].samples()) for i in rng.integers(len(aligned), size=500)]
    prior = np.mean([speech_frames(mel_cepstra(p, quietest_spectrum(p))).mean(axis=0) for p in clean], axis=0)
    augmenter, cepstra, states, voices = Augmenter(corpus, MILD, rng), [], [], []
    for recording, names in tqdm(aligned, "augmenting", disable=None):
        if rng.random() > recording.weight:
            continue
        pieces = list(augmenter.pieces(recording, names, 0.7))
        own = [mel_cepstra(piece.power, quietest_spectrum(piece.power)) for piece in pieces]
        mean = CepstralMean(prior)
        for frames in own * int(rng.choice([0, 1, 4])):  # from a cold start to a voice that is well known
            mean = mean.including(frames)
        cepstra += [frames - mean.including(frames).mean for frames in own]
        states += [tying.states[piece.names] for piece in pieces]
        voices += [np.full(len(frames), {"M": 1, "F": 2}.get(recording.sex, 0), np.int8) for frames in own]
    step = 1 + sum(map(len, states)) // 1_000_000
    sample = np.concatenate([spliced(frames, step=step) for frames in cepstra])
    projection = discriminant_transform(sample, np.concatenate([own[::step] for own in states]), FEATURES)
    features = np.concatenate([spliced(frames) @ projection for frames in cepstra])
    return Frames(features, np.concatenate(states), np.concatenate(voices), projection, prior)


def flat_model(frames: Frames, tying: Tying, rng: np.random.Generator) -> GaussianModel:
    """Two Gaussians a state by maximum likelihood, and more for silence, which has to stand for every noise."""
    spoken = frames.states != tying.silence
    speech = fit_mixtures(frames.features[spoken], frames.states[spoken], tying.silence, 2, rng)
    silence, weights = fit_mixture(rng.choice(frames.features[~spoken], 60000), _SILENT_GAUSSIANS, np.array(0.05))
    gaussians = Gaussians.joined([speech.gaussians, silence])
    owners = np.minimum(np.arange(len(gaussians), dtype=np.int32) // 2, tying.silence)
    return GaussianModel(
        *(tying, frames.projection, frames.prior_mean, gaussians.means[None], gaussians.variances, gaussians.means),
        *(owners, np.arange(len(gaussians)), np.append(speech.log_weights, weights).astype(np.float32)),
    )


def tree_model(flat: GaussianModel, frames: Frames) -> GaussianModel:
    """Clusters the Gaussians. Each state then mixes the leaves that its own frames fall into most often.

    Two leaves a state, as the clustering leaves it, blur the states together; more cost no further Gaussian.
    """
    leaves = cluster(flat.gaussians(0))
    owners, members, log_weights = [], [], []
    for state, index in enumerate(frames_by_state(frames.states, flat.tying.count)):
        values = leaves.log_densities(frames.features[index[:: 1 + len(index) // 4000]]) / 2
        shares = np.exp(np.maximum(values - values.max(axis=1, keepdims=True), -30))
        counts = (shares / shares.sum(axis=1, keepdims=True)).sum(axis=0) + 1e-3
        chosen = np.sort(np.argsort(-counts)[: _SILENT_GAUSSIANS if state == flat.tying.silence else _LEAVES_A_STATE])
        owners += [state] * len(chosen)
        members += list(chosen)
        log_weights += list(np.log(counts[chosen] / counts.sum()))
    shared = replace(flat, means=leaves.means[None], variances=leaves.variances, anchors=leaves.means)
    return replace(
        shared, owners=np.array(owners, np.int32), members=np.array(members), log_weights=np.array(log_weights)
    )


def _moments(model: GaussianModel, frames: Frames, chosen: np.ndarray) -> np.ndarray:
    """For each Gaussian, (Σx, Σx², count) over the chosen frames that it explains best within their state."""
    gaussians, moments = model.gaussians(0), np.zeros((len(model.variances), 2 * FEATURES + 1))
    for state, index in enumerate(frames_by_state(frames.states, model.tying.count)):
        own, terms = model.owners == state, expanded(frames.features[index[chosen[index]]])
        best = (terms @ gaussians.coefficients[model.members[own]].T + model.log_weights[own]).argmax(axis=1)
        np.add.at(moments, model.members[own], (best == np.arange(own.sum())[:, None]).astype(np.float32) @ terms)
    return moments


def finished(model: GaussianModel, frames: Frames, rng: np.random.Generator) -> GaussianModel:
    """Sharpens a model against its rival states, then adds the voices by moving the means as their frames do."""
    model = discriminate(model, frames.features, frames.states, rng)
    centres = [model.means[0]]
    for chosen in (frames.voices >= 0, frames.voices == 1, frames.voices == 2):
        moments, prior = _moments(model, frames, chosen), centres[min(1, len(centres) - 1)]
        centres.append((moments[:, :FEATURES] + _VOICE_PRIOR_FRAMES * prior) / (moments[:, -1:] + _VOICE_PRIOR_FRAMES))
    return replace(model, means=model.means[0] + np.stack(centres[1:]) - centres[1], anchors=centres[1])
