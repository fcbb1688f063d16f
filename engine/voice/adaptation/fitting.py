"""Fits every scorer to a profile's takes, and installs a fit only if it measures no worse on unseen takes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from engine.confidence.model import ConfidenceModel
from engine.scorer.scorers import load_neural_scorer, load_scorer
from engine.vocabulary import SCORERS
from engine.voice.adaptation.confidence_shift import confidence_shift
from engine.voice.adaptation.examples import Example, examples_of
from engine.voice.adaptation.scorers import adapt, fitted_takes
from engine.voice.adaptation.trial import Outcome, Trial
from engine.voice.profile import CONFIDENCE_SHIFT, Arrays, Profile

Progress = Callable[[float], object]

_FEWEST_TAKES = 4
_MOST_TAKES = 200  # of the enrolled ones, the latest; learning from all would take ever longer
# How far behind the best phrase a take's own may lie before its label is disbelieved.
_BEHIND_IN_USE, _BEHIND_ENROLLED = 8.0, 60.0
_TOLERATED_STANDARD_ERRORS = 1.0  # by which a new fit may measure worse than the installed one, by chance


@dataclass(frozen=True)
class Fit:
    """The shares are of takes that were acted on, with the first scorer. None where there were too few."""

    profile: Profile
    takes: int = 0
    unfitted: float | None = None
    before: float | None = None  # as fitted to the takes that the installed fit had
    after: float | None = None
    installed: bool = False


def fit_profile(
    profile: Profile, models: Path, scorers: Sequence[str] = SCORERS, progress: Progress = lambda _: None
) -> Fit:
    """The first of the scorers also judges which takes are mislabelled."""
    network = load_neural_scorer(models)
    examples = examples_of([*profile.takes[-_MOST_TAKES:], *profile.uses], network)
    if len(examples) < _FEWEST_TAKES:
        return Fit(profile)
    confidence = {name: ConfidenceModel.load(models, name) for name in scorers}
    trial = Trial([example.phrase for example in examples], confidence[scorers[0]].word_codes, network.tying)
    first_half, fit = _first_half(examples), Fit(profile)

    def unseen(name: str, learned_from: Sequence[Example]) -> dict[Example, Outcome]:
        outcomes: dict[Example, Outcome] = {}
        for half in (True, False):
            others = [example for example in learned_from if (example in first_half) != half]
            scorer = load_scorer(name, models, adapt(name, others, models))
            outcomes |= {e: trial.outcome(e, scorer, confidence[name]) for e in examples if (e in first_half) == half}
        return outcomes

    for place, name in enumerate(scorers):
        had, unfitted = fitted_takes(profile, name), unseen(name, [])
        old = unseen(name, [example for example in examples if example.take in had]) if had else unfitted
        if place == 0:
            doubted = {e.take for e in examples if min(old[e].behind, unfitted[e].behind) > _most_behind(e, profile)}
            examples = [example for example in examples if example.take not in doubted]
            profile = replace(profile, uses=tuple(take for take in profile.uses if take not in doubted))
            if len(examples) < _FEWEST_TAKES:
                return Fit(profile)
        progress((place + 0.2) / len(scorers))
        new = unseen(name, examples)
        progress((place + 0.6) / len(scorers))
        installed = _gain(examples, unfitted, new) >= 0 and _gain(examples, old, new) >= -_TOLERATED_STANDARD_ERRORS
        if installed:
            shift = confidence_shift(new.values())
            learned = {**_recorded(name, examples, models), CONFIDENCE_SHIFT: np.array(shift)}
            profile = replace(profile, learned={**profile.learned, name: learned})
            new = {example: replace(outcome, lead=outcome.lead + shift) for example, outcome in new.items()}
        if place == 0:
            shares = [float(np.mean([own[e].acted for e in examples])) for own in (unfitted, old, new)]
            fit = Fit(
                profile, len(examples), unfitted=shares[0], before=shares[1], after=shares[2], installed=installed
            )
        progress((place + 1) / len(scorers))
    return replace(fit, profile=profile)


def _most_behind(example: Example, profile: Profile) -> float:
    return _BEHIND_IN_USE if example.take in profile.uses else _BEHIND_ENROLLED


def _first_half(examples: Sequence[Example]) -> set[Example]:
    """Half of the phrases stay whole, so that a fit is also judged on words that it has never heard."""
    half: set[Example] = set()
    for place, phrase in enumerate(dict.fromkeys(example.phrase for example in examples)):
        own = [example for example in examples if example.phrase == phrase]
        half.update((own[::2], own[1::2], own, [])[place % 4])
    return half


def _gain(examples: Sequence[Example], old: dict[Example, Outcome], new: dict[Example, Outcome]) -> float:
    """In standard errors."""
    changes = np.array([new[example].merit - old[example].merit for example in examples])
    return float(changes.mean() / (changes.std() / np.sqrt(len(changes)) + 1e-9))


def _recorded(name: str, examples: Sequence[Example], models: Path) -> Arrays:
    return {**adapt(name, examples, models), "takes": np.array([example.take.number for example in examples])}
