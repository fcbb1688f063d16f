"""Learning from a take that the user has confirmed or corrected."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from app.store.locking import Busy
from app.store.profiles import editing_profile, load_profile, profile_folder
from engine.errors import DemivoxError
from engine.vocabulary import Phrase

if TYPE_CHECKING:
    from engine.voice.profile import Profile


_NOT_YET = "The take is kept. The fit is as it was, until there are enough takes for a new one that measures no worse."


def current_profile(name: str, announce: Callable[[], None]) -> "tuple[Profile | None, str]":
    """As `load_profile`. After an update of the models it is fitted to them and saved, which is announced first."""
    from engine.voice.rebuilding import is_stale, refreshed

    profile, message = load_profile(name)
    if profile and is_stale(profile):
        announce()
        folder = profile_folder(name)
        try:
            with editing_profile(folder, seconds=0) as stored:  # listening must not wait for another's enrolment
                profile = refreshed(stored)
                profile.save(folder)
        except DemivoxError as error:
            profile, message = refreshed(profile), "" if isinstance(error, Busy) else str(error)
    return profile, message


def learn_from(name: str, samples: np.ndarray, phrase: Phrase, rivals: Sequence[Phrase]) -> list[str]:
    """Add the take to the named profile and save it. Returns what the user should be told. Takes seconds."""
    from engine.voice.adaptation.enrolment import enrol
    from engine.voice.profile import Take
    from engine.voice.sounds.teaching import teach

    folder = profile_folder(name)
    with editing_profile(folder) as profile:
        if phrase.words:
            enrolment = enrol(profile, [Take(phrase, samples)])
            if enrolment.left_out:
                raise DemivoxError(f"The take was not used: {enrolment.left_out[0][1]}")
            enrolment.profile.save(folder)
            return [] if enrolment.improved else [_NOT_YET]
        lesson = teach(profile, phrase.text.strip("<>"), [samples], rivals)
        lesson.profile.save(folder)
        return list(lesson.warnings)
