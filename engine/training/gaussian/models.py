"""Trains the flat model and the tree, each with its lower and higher voice."""

from dataclasses import replace

import numpy as np

from engine.scorer.gaussian_model import GaussianModel
from engine.scorer.gaussians import Gaussians, expanded
from engine.training.gaussian.clustering import cluster
from engine.training.gaussian.discrimination import discriminate
from engine.training.gaussian.frames import Frames
from engine.training.gaussian.mixtures import discriminant_transform, fit_mixture, fit_mixtures, frames_by_state
from engine.units.tying import Tying

_FEATURES = 48
_SILENT_GAUSSIANS = 48
_LEAVES_A_STATE = 32
_VOICE_PRIOR_FRAMES = 50
_SCALE = 0.5


def flat_model(frames: Frames, tying: Tying, rng: np.random.Generator) -> GaussianModel:
    """Two Gaussians a state by maximum likelihood, and more for silence, which has to stand for every noise."""
    index = frames.sample(600_000)
    projection = discriminant_transform(frames.rows(index), frames.states[index], _FEATURES)
    index = frames.sample(3_000_000)
    features, states = frames.features(index, projection), frames.states[index]
    spoken = states != tying.silence
    speech = fit_mixtures(features[spoken], states[spoken], tying.silence, 2, rng)
    silence, weights = fit_mixture(rng.choice(features[~spoken], 60000), _SILENT_GAUSSIANS, np.array(0.05))
    gaussians = Gaussians.joined([speech.gaussians, silence])
    return GaussianModel(
        tying=tying,
        projection=projection,
        prior_mean=frames.prior_mean,
        means=gaussians.means[None],
        variances=gaussians.variances,
        anchors=gaussians.means,
        owners=np.minimum(np.arange(len(gaussians), dtype=np.int32) // 2, tying.silence),
        members=np.arange(len(gaussians)),
        log_weights=np.append(speech.log_weights, weights).astype(np.float32),
        scale=_SCALE,
    )


def tree_model(flat: GaussianModel, frames: Frames) -> GaussianModel:
    """Clusters the Gaussians. Each state then mixes the leaves that its own frames fall into most often.

    Two leaves a state, as the clustering leaves it, blur the states together; more cost no further Gaussian.
    """
    leaves = cluster(flat.gaussians(0))
    owners, members, log_weights = [], [], []
    for state, index in enumerate(frames_by_state(frames.states, flat.tying.count)):
        values = leaves.log_densities(frames.rows(index[:: 1 + len(index) // 2000]) @ flat.projection) / 2
        shares = np.exp(np.maximum(values - values.max(axis=1, keepdims=True), -30))
        counts = (shares / shares.sum(axis=1, keepdims=True)).sum(axis=0) + 1e-3
        most = _LEAVES_A_STATE + _SILENT_GAUSSIANS if state == flat.tying.silence else _LEAVES_A_STATE
        chosen = np.sort(np.argsort(-counts)[:most])
        owners += [state] * len(chosen)
        members += list(chosen)
        log_weights += list(np.log(counts[chosen] / counts.sum()))
    shared = replace(flat, means=leaves.means[None], variances=leaves.variances, anchors=leaves.means)
    return replace(
        shared, owners=np.array(owners, np.int32), members=np.array(members), log_weights=np.array(log_weights)
    )


def finished(model: GaussianModel, frames: Frames, rng: np.random.Generator) -> GaussianModel:
    return with_voices(discriminate(model, frames, rng), frames)


def with_voices(model: GaussianModel, frames: Frames) -> GaussianModel:
    """Adds the voices, by moving the means as their frames do."""
    moments, centres = _moments(model, frames), [model.means[0]]
    for own in (moments.sum(axis=0), *moments[1:]):
        prior = centres[min(1, len(centres) - 1)]
        centres.append((own[:, : prior.shape[1]] + _VOICE_PRIOR_FRAMES * prior) / (own[:, -1:] + _VOICE_PRIOR_FRAMES))
    return replace(model, means=model.means[0] + np.stack(centres[1:]) - centres[1], anchors=centres[1])


def _moments(model: GaussianModel, frames: Frames) -> np.ndarray:
    """For each voice and Gaussian, (Σx, Σx², count) over the frames that it explains best within their state."""
    gaussians, sample = model.gaussians(0), frames.sample(3_000_000)
    moments = np.zeros((3, *gaussians.coefficients.shape))
    for state, own in enumerate(frames_by_state(frames.states[sample], model.tying.count)):
        index, components = sample[own], model.owners == state
        terms, members = expanded(frames.features(index, model.projection)), model.members[components]
        best = (terms @ gaussians.coefficients[members].T + model.log_weights[components]).argmax(axis=1)
        for voice, sums in enumerate(moments):
            chosen = (best == np.arange(len(members))[:, None]) & (frames.voices[index] == voice)
            sums[members] += chosen.astype(np.float32) @ terms
    return moments
