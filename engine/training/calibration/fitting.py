"""Fits a scorer's frame weights, calibrations and threshold to what happened with the held-out speakers."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit, log_expit

from engine.confidence.evidence import CLUSTERS, Evidence
from engine.confidence.model import WHOLE_CHAIN_INPUTS, Calibration, ConfidenceModel, FrameWeights, log_odds, skewness
from engine.errors import DemivoxError
from engine.training.calibration.outcomes import Outcomes

_FEWEST_OUTCOMES = 3
_PLAIN_PULL = 0.02  # holds the frame weights near the plain mean
_UNITS, _OUTCOMES_A_UNIT, _RIDGE, _HIDDEN_RIDGE = 4, 500, 3.0, 15.0
_LOWEST_THRESHOLD, _SPOTTING_THRESHOLD = 0.5, 0.75
_SPOTTED_ALONE_BONUS = 1.5  # in log odds: the trials hold far more lookalikes said alone than a day does


def fit_frame_weights(right: Sequence[Evidence], foreign: Sequence[Evidence]) -> FrameWeights:
    """α and β that maximise Fisher's criterion, from the plain mean and held near it. Then ε the same way."""
    inside, outside = (np.stack([_cluster_sums(evidence) for evidence in group]) for group in (right, foreign))
    plain = np.append(np.ones(CLUSTERS), np.zeros(CLUSTERS))
    apart, scatter = inside.mean(axis=0) - outside.mean(axis=0), np.cov(inside.T) + np.cov(outside.T)

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        distance, spread, moved = apart @ weights, scatter @ weights, weights - plain
        value = np.log(weights @ spread / distance**2) + _PLAIN_PULL * moved @ moved / 2
        return value, 2 * spread / (weights @ spread) - 2 * apart / distance + _PLAIN_PULL * moved

    weights = minimize(loss, plain, jac=True, method="L-BFGS-B").x
    fitted = FrameWeights(weights[:CLUSTERS], weights[CLUSTERS:], 0.0)
    pairs = [
        np.array([(fitted.values(e).mean(), -skewness(fitted.values(e))) for e in group]) for group in (right, foreign)
    ]
    by_mean, by_skew = np.linalg.solve(
        np.cov(pairs[0].T) + np.cov(pairs[1].T), pairs[0].mean(axis=0) - pairs[1].mean(axis=0)
    )
    return replace(fitted, skew=float(by_skew / by_mean))


def _cluster_sums(evidence: Evidence) -> np.ndarray:
    sums = [np.bincount(evidence.clusters, weights, CLUSTERS) for weights in (evidence.gaps, None)]
    return np.concatenate(sums) / len(evidence.gaps)


def fit_calibration(inputs: np.ndarray, right: np.ndarray) -> Calibration:
    """By maximum likelihood, with a little ridge. The first input is the constant."""
    count, units = inputs.shape[1], min(_UNITS, len(inputs) // _OUTCOMES_A_UNIT)
    scales = np.append(1, 1 / (inputs[:, 1:].std(axis=0) + 0.05))
    standardise = np.diag(scales)
    standardise[0, 1:] = -inputs[:, 1:].mean(axis=0) * scales[1:]
    inputs, signs = inputs @ standardise, np.where(right, 1, -1)
    ridge = np.r_[0, np.full(count - 1, _RIDGE), np.full(count * units, _HIDDEN_RIDGE), np.full(units, _RIDGE)]

    def unpacked(flat: np.ndarray) -> Calibration:
        direct, hidden, output = np.split(flat, [count, count * (units + 1)])
        return Calibration(direct, hidden.reshape(count, units), output)

    def loss(flat: np.ndarray) -> tuple[float, np.ndarray]:
        model = unpacked(flat)
        odds, hidden = model.log_odds(inputs), np.tanh(inputs @ model.hidden)
        errors = expit(odds) - right
        by_hidden = inputs.T @ (np.outer(errors, model.output) * (1 - hidden**2))
        slope = np.r_[errors @ inputs, by_hidden.ravel(), errors @ hidden]
        return ridge @ flat**2 / 2 - log_expit(signs * odds).sum(), slope + ridge * flat

    start = np.random.default_rng(0).normal(0, 0.2, len(ridge))
    fitted = unpacked(minimize(loss, start, jac=True, method="L-BFGS-B", options={"maxiter": 300}).x)
    return Calibration(standardise @ fitted.direct, standardise @ fitted.hidden, fitted.output)


def _fit_in_company(weights: FrameWeights, chains: Sequence[tuple[list[Evidence], list[bool]]]) -> Calibration:
    inputs = np.concatenate([weights.chain_inputs(chain) for chain, _ in chains])
    return fit_calibration(inputs, np.concatenate([right for _, right in chains]))


def fit_confidence(outcomes: Outcomes, word_codes: np.ndarray, stray_share: float = 0.03) -> ConfidenceModel:
    """The threshold lets `stray_share` of the foreign words through."""
    groups = [evidence for evidence, right in outcomes.alone if right], outcomes.foreign
    if min(map(len, groups)) < _FEWEST_OUTCOMES:
        raise DemivoxError(
            "too few held-out words were recognised to calibrate the confidence; the corpus is too small"
        )
    # Noises are easy to tell from words, and would bend the weights away from telling words apart.
    weights = fit_frame_weights(*groups)

    def calibrated(pairs: Sequence[tuple[Evidence, bool]]) -> Calibration:
        return fit_calibration(np.stack([weights.inputs(e) for e, _ in pairs]), np.array([right for _, right in pairs]))

    alone = calibrated([*outcomes.alone, *((e, False) for e in (*outcomes.foreign, *outcomes.unaddressed))])
    if outcomes.chained:
        chained = _fit_in_company(weights, outcomes.chained)
    else:  # all that a corpus of single words can give
        more = 0, WHOLE_CHAIN_INPUTS
        chained = Calibration(np.pad(alone.direct, more), np.pad(alone.hidden, (more, (0, 0))), alone.output)
    among_many = [evidence for evidence in outcomes.foreign if evidence.among_many]
    strays = alone.log_odds(np.stack([weights.inputs(evidence) for evidence in among_many or outcomes.foreign]))
    return ConfidenceModel(
        weights=weights,
        alone=alone,
        chained=chained,
        spotted=calibrated(outcomes.spotted) if outcomes.spotted else alone,
        in_pattern=_fit_in_company(weights, outcomes.in_pattern) if outcomes.in_pattern else chained,
        threshold=max(log_odds(_LOWEST_THRESHOLD), float(np.quantile(strays, 1 - stray_share))),
        spotting_threshold=log_odds(_SPOTTING_THRESHOLD),
        spotted_alone_bonus=_SPOTTED_ALONE_BONUS,
        word_codes=word_codes,
    )
