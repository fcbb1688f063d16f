"""Fits a scorer to one voice, from takes whose words are known."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from engine.scorer.gaussian_model import GaussianModel
from engine.scorer.network import Network
from engine.scorer.scorers import GaussianScorer
from engine.voice.adaptation.examples import Example
from engine.voice.adaptation.interpolation import interpolate, speaker_mean
from engine.voice.adaptation.network_tuning import tune
from engine.voice.profile import Arrays, Profile, Take

_ROUNDS = 2
_TAKES_TO_PICK_A_VOICE = 12
_TAKES_OF_VERSION_1 = 200  # the latest


def adapt(scorer: str, examples: Sequence[Example], models: Path) -> Arrays:
    if not examples:
        return {}
    if scorer == "neural":
        return tune(Network.load(models), examples)
    return adapt_gaussians(GaussianModel.load(models, scorer), examples)


def fitted_takes(profile: Profile, scorer: str) -> list[Take]:
    """Those of the profile's takes from which the scorer's installed fit was made."""
    if not (learned := profile.learned.get(scorer)):
        return []
    if "takes" not in learned:
        return list(profile.takes[-_TAKES_OF_VERSION_1:])
    return [take for take in (*profile.takes, *profile.uses) if take.number in learned["takes"]]


def adapt_gaussians(model: GaussianModel, examples: Sequence[Example]) -> Arrays:
    """Each round shares the frames out by the last round's Gaussians, and moves those of the nearest voice afresh."""
    scorer = GaussianScorer(model)
    for example in examples[-_TAKES_TO_PICK_A_VOICE:]:
        scorer.scores(example.segment.power, example.segment.noise)
        scorer.remember()
    spectra = [(example.segment.power, example.segment.noise) for example in examples]
    mean, means = speaker_mean(model, spectra), model.means[scorer.voice]
    features = np.concatenate([model.features(model.cepstra(power, noise) - mean) for power, noise in spectra])
    states = np.concatenate([example.states for example in examples])
    for _ in range(_ROUNDS):
        means = interpolate(model, scorer.voice, means, features, states)
    return {"means": means, "cepstral_mean": mean}
