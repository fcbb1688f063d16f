"""Fits the confidence to one user, whose right phrases may be believed less often than they deserve."""

from collections.abc import Iterable

import numpy as np

from engine.voice.adaptation.trial import Outcome

_SHIFTS = np.linspace(0, 1, 21)  # in log odds. More would let talk through, of which the takes say nothing.
_USUAL_SHIFT = 0.5  # the deviation of its prior


def confidence_shift(outcomes: Iterable[Outcome]) -> float:
    """The one that best explains which trials were right. Each take counts once as a command, and once as foreign."""
    trials = [trial for each in outcomes for trial in ((each.log_odds, each.right), (each.foreign, False))]
    odds, right = np.array([trial for trial in trials if np.isfinite(trial[0])]).reshape(-1, 2).T
    losses = np.logaddexp(0, np.where(right, -1, 1) * (odds + _SHIFTS[:, None])).sum(axis=1)
    return float(_SHIFTS[np.argmin(losses + (_SHIFTS / _USUAL_SHIFT) ** 2 / 2)])
