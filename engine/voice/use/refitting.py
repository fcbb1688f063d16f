"""Fits a profile to what it has kept from everyday use, and takes that out again."""

from dataclasses import replace
from datetime import date
from pathlib import Path

from engine.storage import RESOURCES
from engine.vocabulary import DEFAULT_SCORER, SCORERS
from engine.voice.adaptation.fitting import fit_profile
from engine.voice.profile import Profile
from engine.voice.rebuilding import refreshed, with_sounds_regrown
from engine.voice.use.counts import FitRecord, Usage


def learned_from_use(profile: Profile, scorer: str = DEFAULT_SCORER, models: Path = RESOURCES) -> Profile:
    fit = fit_profile(with_sounds_regrown(refreshed(profile, models), models), models, [scorer])
    usage = replace(profile.usage, new_takes=0)
    if fit.unfitted is not None and fit.after is not None:
        record = FitRecord(date.today().isoformat(), fit.takes, fit.unfitted, fit.after, fit.installed)
        usage += Usage(fits=(record,))
    return replace(fit.profile, usage=usage)


def without_uses(profile: Profile, models: Path = RESOURCES) -> Profile:
    """As if only the enrolled and taught takes had ever been there."""
    learned = {part: arrays for part, arrays in profile.learned.items() if part not in SCORERS}
    bare = refreshed(replace(profile, uses=(), usage=Usage(), learned=learned), models)
    return fit_profile(with_sounds_regrown(bare, models), models).profile
