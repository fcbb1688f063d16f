"""What is learned from everyday use, in a stored profile: keeping takes, fitting to them, and forgetting them."""

from collections.abc import Sequence
from pathlib import Path

from app.store.profiles import editing_profile
from engine.storage import RESOURCES
from engine.voice.profile import FILE_NAME, Profile, Take
from engine.voice.use.collector import with_uses
from engine.voice.use.counts import Usage


def keep_uses(folder: Path, takes: Sequence[Take], usage: Usage) -> Profile:
    with editing_profile(folder) as profile:
        profile = with_uses(profile, takes, usage)
        profile.save(folder)
    return profile


def fit_to_uses(folder: Path, scorer: str, models: Path = RESOURCES) -> Profile | None:
    """None if the profile was changed meanwhile: a fit at low priority may take long, so it holds no lock."""
    from engine.voice.use.refitting import learned_from_use

    stamp = _stamp(folder)
    fitted = learned_from_use(Profile.load(folder), scorer, models)
    with editing_profile(folder):
        if _stamp(folder) != stamp:
            return None
        fitted.save(folder)
    return fitted


def forget_uses(folder: Path, models: Path = RESOURCES) -> None:
    from engine.voice.use.refitting import without_uses

    if Profile.exists(folder):
        with editing_profile(folder) as profile:
            without_uses(profile, models).save(folder)


def _stamp(folder: Path) -> tuple[int, ...]:
    if not Profile.exists(folder):
        return ()
    status = (folder / FILE_NAME).stat()
    return status.st_ino, status.st_size, status.st_mtime_ns
