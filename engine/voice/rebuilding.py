"""Keeps what a profile has learned in step with the models, by learning it again from the recordings."""

import zlib
from dataclasses import replace
from pathlib import Path

import numpy as np

from engine.scorer.network import Network
from engine.scorer.scorers import load_neural_scorer
from engine.storage import RESOURCES
from engine.vocabulary import SCORERS
from engine.voice.adaptation.examples import examples_of
from engine.voice.adaptation.scorers import adapt, fitted_takes
from engine.voice.profile import SOUND_NETWORK, Arrays, Profile
from engine.voice.sounds.growing_network import GrowingNetwork
from engine.voice.sounds.matching import SoundMatcher, grown_from

_MODEL_FILES = "tree.npz", "flat.npz", "network.npz"


def fingerprint(models: Path) -> str:
    return "-".join(f"{zlib.crc32(path.read_bytes()):08x}" for name in _MODEL_FILES if (path := models / name).exists())


def is_stale(profile: Profile, models: Path = RESOURCES) -> bool:
    return bool(profile.learned) and profile.fitted_to != fingerprint(models)


def refreshed(profile: Profile, models: Path = RESOURCES) -> Profile:
    """The profile fitted to these models. That takes seconds if it was stale, so the result is worth saving."""
    if not is_stale(profile, models):
        return replace(profile, fitted_to=fingerprint(models))
    learned = {part: _relearned(profile, part, models) for part in profile.learned if part in (*SCORERS, SOUND_NETWORK)}
    return replace(profile, learned=learned, fitted_to=fingerprint(models))


def with_sounds_regrown(profile: Profile, models: Path) -> Profile:
    if not profile.sounds:
        return profile
    return replace(profile, learned={**profile.learned, SOUND_NETWORK: _relearned(profile, SOUND_NETWORK, models)})


def adaptation_for(profile: Profile | None, part: str, models: Path) -> Arrays | None:
    if profile is None or part not in profile.learned:
        return None
    return _relearned(profile, part, models) if is_stale(profile, models) else profile.learned[part]


def sound_matcher(profile: Profile | None, models: Path) -> SoundMatcher | None:
    arrays = adaptation_for(profile, SOUND_NETWORK, models)
    return SoundMatcher(GrowingNetwork.from_arrays(arrays), Network.load(models)) if arrays else None


def _relearned(profile: Profile, part: str, models: Path) -> Arrays:
    if part == SOUND_NETWORK:
        return grown_from(profile.sounds_with_uses, Network.load(models)).arrays()
    takes = fitted_takes(profile, part)
    fit = adapt(part, examples_of(takes, load_neural_scorer(models)), models)
    return {**fit, "takes": np.array([take.number for take in takes])} if fit else {}
