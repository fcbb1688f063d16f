"""Enrolment: checks the takes, adds them to the profile, and fits it to them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

import numpy as np

from engine.frontend import HOP
from engine.frontend.takes import loudest_segment
from engine.scorer.scorers import Scorer, load_neural_scorer
from engine.search.phrases import PhraseSearch
from engine.storage import RESOURCES
from engine.units.demisyllables import MONOPHONES
from engine.vocabulary import Phrase
from engine.voice.adaptation.fitting import Progress, fit_profile
from engine.voice.profile import Profile, Take
from engine.voice.rebuilding import refreshed

_FEWEST_TO_SHOW = 10
_LEAST_RISE = 6.0  # times the room's power
# Of the take's own words under each frame's best state, by the frame of speech. Lenient, since the voices that need
# enrolling most are those that the model knows least.
_WORST_FIT = -4.5


@dataclass(frozen=True)
class Enrolment:
    profile: Profile  # always safe to save: it has the new takes, and the old adaptation where the new was worse
    left_out: tuple[tuple[int, str], ...]  # the index of each bad take, and what is wrong with it
    before: float | None  # the share of unseen takes that were recognised and accepted; None with too few takes
    after: float | None
    improved: bool


def check_take(take: Take, models: Path = RESOURCES) -> str | None:
    """Why the take is no good, or None."""
    segment = loudest_segment(take.samples)
    if segment is None or segment.power.sum(axis=1).max() < _LEAST_RISE * segment.noise.sum():
        return "it is silent, or no word stands out from the noise"
    began, ended = segment.span
    if _is_clipped(segment.samples[began * HOP : (ended + 1) * HOP]):
        return "it is clipped; move back from the microphone or turn it down"
    scorer = _network(models)
    if _fit_of(take.phrase, scorer.scores(segment.power, segment.noise), scorer) < _WORST_FIT:
        return f"it does not sound like “{take.phrase.text}”"
    return None


def enrol(
    profile: Profile, takes: Sequence[Take], models: Path = RESOURCES, progress: Progress = lambda _: None
) -> Enrolment:
    left_out = {index: reason for index, take in enumerate(takes) if (reason := check_take(take, models))}
    good = [_trimmed(take) for index, take in enumerate(takes) if index not in left_out]
    profile = refreshed(profile, models)
    if not good:
        return Enrolment(profile, tuple(left_out.items()), None, None, False)
    fit = fit_profile(replace(profile, takes=(*profile.takes, *profile.numbered(good))), models, progress=progress)
    before, after = (fit.before, fit.after) if fit.takes >= _FEWEST_TO_SHOW else (None, None)
    return Enrolment(fit.profile, tuple(left_out.items()), before, after, fit.installed)


def _fit_of(phrase: Phrase, scores: np.ndarray, scorer: Scorer) -> float:
    if not (own := PhraseSearch([_alone(phrase)], scorer.tying).candidates(scores)):
        return -np.inf
    states, tied = own[0].states, scores[:, :-MONOPHONES]
    spoken = (states != scorer.tying.silence) | (tied.argmax(axis=1) != scorer.tying.silence)
    return float((tied[np.arange(len(tied)), states] - tied.max(axis=1))[spoken].mean())


def _is_clipped(speech: np.ndarray) -> bool:
    """At full scale, or flattened at a lower level by something earlier in the chain."""
    centred = np.abs(speech - speech.mean())
    return bool(np.mean(np.abs(speech) > 0.95) > 0.02 or np.quantile(centred, 0.85) > 0.65 * centred.max())


def _trimmed(take: Take) -> Take:
    segment = loudest_segment(take.samples)
    return Take(_alone(take.phrase), np.trim_zeros(segment.samples) if segment else take.samples)


def _alone(phrase: Phrase) -> Phrase:
    return Phrase(phrase.text, phrase.words)


@lru_cache(maxsize=1)
def _network(models: Path) -> Scorer:
    return load_neural_scorer(models)
