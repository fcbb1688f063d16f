"""Learns a scorer's frame weights and calibration from the held-out speakers."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from engine.confidence.evidence import CLUSTERS, Evidence, gather
from engine.confidence.model import WHOLE_CHAIN_INPUTS, ConfidenceModel, FrameWeights, skewness
from engine.errors import DemivoxError
from engine.scorer.scorers import Scorer
from engine.search.keywords import KeywordSearch, with_background
from engine.search.phone_loop import phone_loop
from engine.search.phrases import Candidate, PhraseSearch
from engine.training.trials import Trial, TrialMaker
from engine.vocabulary import Phrase, sound_alike

_LOOKALIKE_SHARE = 0.2  # of foreign utterances: the dictionary holds a phrase that differs by a phone or two
_SHORTEST_KEYWORD = 5  # phones
_KEYWORDS_A_SENTENCE = 40
_FEWEST_OUTCOMES = 3


@dataclass
class Outcomes:
    """The evidence for what the search found, and whether it was right."""

    alone: list[tuple[Evidence, bool]] = field(default_factory=list)
    foreign: list[Evidence] = field(default_factory=list)
    chained: list[tuple[list[Evidence], list[bool]]] = field(default_factory=list)
    spotted: list[tuple[Evidence, bool]] = field(default_factory=list)


def collect(scorer: Scorer, maker: TrialMaker, outcomes: Outcomes, rng: np.random.Generator, spotting: bool) -> None:
    """Tries every trial twice: with its words in the dictionary, and with them left out."""
    for trials in (maker.commands(), maker.chains()):
        for dictionary, batch in maker.batches(trials):
            chains, said = batch[0].said[0].chains, [phrase for trial in batch for phrase in trial.said]
            lookalikes = [
                maker.lookalike(phrase) for phrase in said if rng.random() < _LOOKALIKE_SHARE / (1 + 2 * chains)
            ]
            # Not for chains: no real dictionary is so full of everyday words that any talk can be pieced together.
            others = [
                phrase
                for index in rng.integers(len(trials), size=0 if chains else 100)
                for phrase in trials[index].said
            ]
            known, unknown = (
                PhraseSearch([replace(phrase, chains=chains) for phrase in phrases], scorer.tying)
                for phrases in (dictionary, maker.filled([*lookalikes, *others], without=said))
            )
            for trial, scores in _scored(scorer, [*batch, *maker.noises(len(batch) // 5)]):
                for search in (known, unknown):
                    _record(outcomes, search.candidates(scores), trial, search is unknown, scores, scorer)
    if spotting:
        _collect_spotted(scorer, maker, outcomes, rng)


def _scored(scorer: Scorer, trials: Iterable[Trial]) -> Iterator[tuple[Trial, np.ndarray]]:
    speaker = None
    for trial in trials:
        if trial.speaker != speaker:
            scorer.reset()
        speaker, scores = trial.speaker, scorer.scores(trial.power, trial.noise)
        scorer.remember()
        yield trial, scores


def _record(
    outcomes: Outcomes, found: Sequence[Candidate], trial: Trial, foreign: bool, scores: np.ndarray, scorer: Scorer
) -> None:
    background = phone_loop(scores)
    evidence = [gather(candidate, scores, background, scorer.tying) for candidate in found]
    right = [not foreign and any(sound_alike(c.phrase, said) for said in trial.said) for c in found]
    if len(found) > 1:
        outcomes.chained.append((evidence, right))
    elif found and (foreign or len(trial.said) != 1):
        outcomes.foreign.append(evidence[0])
    elif found:
        outcomes.alone.append((evidence[0], right[0]))


def _collect_spotted(scorer: Scorer, maker: TrialMaker, outcomes: Outcomes, rng: np.random.Generator) -> None:
    sentences = list(maker.sentences())
    keywords = {p.text: p for trial in sentences for p in trial.said if len(p.words[0][0]) >= _SHORTEST_KEYWORD}
    searches = {text: KeywordSearch(phrase, scorer.tying) for text, phrase in keywords.items()}
    texts = list(searches)
    for trial in sentences if texts else ():
        scores = scorer.scores(trial.power, trial.noise)
        background = phone_loop(scores)
        extended, said = with_background(scores, background, scorer.tying), [phrase.text for phrase in trial.said]
        for text in sorted(
            {*said, *(texts[i] for i in rng.integers(len(texts), size=_KEYWORDS_A_SENTENCE))} & {*texts}
        ):
            for candidate in searches[text].candidates(extended):
                right = any(_contains(word, candidate.phrase) for word in trial.said)
                outcomes.spotted.append((gather(candidate, scores, background, scorer.tying), right))


def _contains(word: Phrase, keyword: Phrase) -> bool:
    return keyword.text in word.text or sound_alike(word, keyword)


def fit_frame_weights(right: Sequence[Evidence], foreign: Sequence[Evidence]) -> FrameWeights:
    """α and β by gradient ascent on Fisher's criterion, from the plain mean and held near it. Then ε the same way."""
    inside, outside = (np.stack([_cluster_sums(evidence) for evidence in group]) for group in (right, foreign))
    plain = np.append(np.ones(CLUSTERS), np.zeros(CLUSTERS))
    apart, scatter = inside.mean(axis=0) - outside.mean(axis=0), np.cov(inside.T) + np.cov(outside.T)
    weights = plain.copy()
    for _ in range(3000):
        slope = 2 * apart / (apart @ weights) - 2 * scatter @ weights / (weights @ scatter @ weights)
        weights += 0.5 * (slope - 0.002 * (weights - plain))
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


def fit_logistic(inputs: np.ndarray, right: np.ndarray) -> np.ndarray:
    """By Newton's method, with a little ridge. The first input is the constant."""
    ridge, weights = np.diag(np.append(1e-3, inputs[:, 1:].var(axis=0) + 1)), np.zeros(inputs.shape[1])
    for _ in range(30):
        chances = 1 / (1 + np.exp(-np.clip(inputs @ weights, -30, 30)))
        curvature = (inputs.T * (chances * (1 - chances))) @ inputs + ridge
        weights += 0.7 * np.linalg.solve(curvature, inputs.T @ (right - chances) - ridge @ weights)
    return weights


def fit_confidence(outcomes: Outcomes) -> ConfidenceModel:
    if min(sum(right for _, right in outcomes.alone), len(outcomes.foreign)) < _FEWEST_OUTCOMES:
        raise DemivoxError(
            "too few held-out words were recognised to calibrate the confidence; the corpus is too small"
        )
    # Noises are easy to tell from words, and would bend the weights away from telling words apart.
    groups = [evidence for evidence, right in outcomes.alone if right], outcomes.foreign
    spoken = [[evidence for evidence in group if evidence.is_speech] for group in groups]
    weights = fit_frame_weights(*(spoken if min(map(len, spoken)) >= _FEWEST_OUTCOMES else groups))

    def calibrated(pairs: Sequence[tuple[Evidence, bool]]) -> np.ndarray:
        return fit_logistic(np.stack([weights.inputs(e) for e, _ in pairs]), np.array([right for _, right in pairs]))

    alone = calibrated([*outcomes.alone, *((evidence, False) for evidence in outcomes.foreign)])
    chained = np.append(alone, np.zeros(WHOLE_CHAIN_INPUTS))  # all that a corpus of single words can give
    if outcomes.chained:
        inputs = np.concatenate([weights.chain_inputs(chain) for chain, _ in outcomes.chained])
        chained = fit_logistic(inputs, np.concatenate([right for _, right in outcomes.chained]))
    return ConfidenceModel(weights, alone, chained, calibrated(outcomes.spotted) if outcomes.spotted else alone)
