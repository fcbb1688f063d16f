"""What each method adds, each switched off in turn, on the `voice-*` sets. Draws misses against false actions."""

import argparse
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from engine.confidence.evidence import Evidence, ScoredSegment, gather
from engine.confidence.model import ConfidenceModel
from engine.frontend import RATE
from engine.frontend.endpointer import Segment
from engine.readings.pronouncer import Pronouncer
from engine.recognizer import Recognizer
from engine.scorer.gaussian_model import GaussianModel
from engine.scorer.scorers import GaussianScorer, Scorer, load_scorer
from engine.search.decoys import Decoys
from engine.search.phrases import PhraseSearch
from engine.storage import RESOURCES
from engine.vocabulary import SCORERS
from engine.voice.adaptation.examples import examples_of
from engine.voice.adaptation.scorers import adapt
from engine.voice.profile import Take
from tests.benchmarks.sets import clips, equal_error, phrases_of, segments

Scoring = Callable[[Segment], np.ndarray]
Result = tuple[bool | None, Evidence]  # right, wrong, or None for a foreign word


def _plain(scorer: Scorer) -> Scoring:
    def scoring(segment: Segment) -> np.ndarray:
        scores = scorer.scores(segment.power, segment.noise)
        scorer.remember()
        return scores

    return scoring


def _systems(folder: Path, snr: float) -> Iterator[tuple[str, Scoring]]:
    tree, pronouncer = GaussianModel.load(RESOURCES, "tree"), Pronouncer()
    takes = [Take(pronouncer.phrase(text), clip) for text, clip in clips(folder, "enroll", snr)]
    examples = examples_of(takes, load_scorer("neural", RESOURCES))
    for name in SCORERS:
        yield name, _plain(load_scorer(name, RESOURCES))
        yield f"{name}, adapted", _plain(load_scorer(name, RESOURCES, adapt(name, examples, RESOURCES)))
    unaware, neural = (_plain(load_scorer(name, RESOURCES)) for name in ("tree", "neural"))
    yield "tree, no subtraction", lambda segment: unaware(replace(segment, noise=0 * segment.noise))
    yield "tree, mixed voice only", _plain(GaussianScorer(replace(tree, means=tree.means[:1])))

    def first_head_only(segment: Segment) -> np.ndarray:
        tied = neural(segment)[:, : tree.tying.count]
        firsts = np.flatnonzero(np.diff(tree.tying.monophone_of, prepend=-1))
        return np.hstack([tied, np.maximum.reduceat(tied, firsts, axis=1)])

    yield "neural, no second head", first_head_only


def _results(folders: Sequence[Path], snr: float) -> dict[str, list[Result]]:
    tying, results = GaussianModel.load(RESOURCES, "tree").tying, defaultdict(list)
    decoys = Decoys(ConfidenceModel.load(RESOURCES, "tree").word_codes, tying)
    for folder in folders:
        search, tests = PhraseSearch(phrases_of(folder), tying), segments(folder, snr=snr)
        known = {phrase.text for phrase in search.phrases}
        for name, scoring in _systems(folder, snr):
            for text, segment in tests:
                scores = scoring(segment)
                for best in search.candidates(scores):
                    right = best.phrase.text == text if text in known else None
                    results[name].append((right, gather(best, ScoredSegment(segment, scores, tying), decoys)))
    return results


def _measures(system: str) -> dict[str, Callable[[Evidence], float]]:
    model = ConfidenceModel.load(RESOURCES, system.split(",")[0])
    return {
        "reference likelihood": lambda evidence: evidence.cues.reference,
        "phone loop": lambda evidence: float(evidence.gaps.mean()),
        "weighted": lambda evidence: float(model.weights.values(evidence).mean()),
        "with skewness": model.weights.measure,
        "calibrated": lambda evidence: float(model.log_odds([evidence])[0]),
    }


def _split(results: Sequence[Result], measure: Callable[[Evidence], float]) -> tuple[list[float], list[float]]:
    return [measure(e) for right, e in results if right], [measure(e) for right, e in results if right is None]


def _unaddressed(bench: Path) -> tuple[dict[str, np.ndarray], float]:
    """The confidence of everything that each scorer hears in talk and sounds, and the hours that those last."""
    stream = np.concatenate([clip for name in ("talk", "sounds") for _, clip in clips(bench / name)])
    heard = {}
    for name in SCORERS:
        recognizer = Recognizer(phrases_of(bench / "talk"), name)
        utterances = [u for block in np.array_split(stream, 300) for u in recognizer.feed(block)]
        heard[name] = np.array([r.confidence for utterance in utterances for r in utterance.recognitions])
    return heard, len(stream) / RATE / 3600


def _draw(results: dict[str, list[Result]], bench: Path, path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure((10, 4), layout="constrained")
    left, right = figure.subplots(1, 2, sharey=True)
    said = sum(outcome is not None for outcome, _ in results["neural"])

    def missed(hits: Sequence[float], thresholds: np.ndarray) -> np.ndarray:
        return 100 - 100 * (np.array(hits) >= thresholds[:, None]).sum(axis=1) / said

    for name, measure in _measures("neural").items():
        hits, foreign = _split(results["neural"], measure)
        left.plot(np.linspace(100, 100 / len(foreign), len(foreign)), missed(hits, np.sort(foreign)), label=name)
    heard, hours = _unaddressed(bench)
    for name, confidences in heard.items():
        hits, _ = _split(results[name], _measures(name)["calibrated"])
        chances = np.linspace(0.02, 0.99, 200)
        actions = (confidences >= chances[:, None]).sum(axis=1) / hours
        right.plot(actions, missed(hits, np.log(chances / (1 - chances))), label=name)
    left.set(title="Measures of confidence (neural)", xlabel="foreign words accepted, %", xlim=(0, 30))
    right.set(title="Scorers", xlabel="false actions an hour, in talk and sounds", xlim=(-0.5, 30))
    left.set(ylabel="words missed, %", ylim=(0, 50))
    for axes in (left, right):
        axes.legend()
        axes.grid(alpha=0.3)
    figure.savefig(path, dpi=90)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bench", type=Path, help="the folder of test sets")
    parser.add_argument("--plot", type=Path, help="the picture to write; needs matplotlib")
    options = parser.parse_args()
    quiet, loud = (_results(sorted(options.bench.glob("voice-*")), snr) for snr in (35, 10))
    print("system | top1 | top1 at 10 dB | equal error: " + " | ".join(_measures("neural")))
    for name, results in quiet.items():
        top = [100 * np.mean([right for right, _ in own[name] if right is not None]) for own in (quiet, loud)]
        errors = [equal_error(*_split(results, measure)) for measure in _measures(name).values()]
        print(name, *(f"{figure:.1f}" for figure in (*top, *errors)), sep=" | ")
    for name in SCORERS:
        odds = np.array([_measures(name)["calibrated"](evidence) for _, evidence in quiet[name]])
        right, bands = np.array([bool(right) for right, _ in quiet[name]]), np.digitize(odds, [0, 1.386, 2.944])
        shares = (f"{100 * right[bands == band].mean():.0f} % of {np.sum(bands == band)}" for band in range(4))
        print(f"{name}: right at confidence under 0.5, to 0.8, to 0.95, above:", *shares, sep=" | ")
    if options.plot:
        _draw(quiet, options.bench, options.plot)


if __name__ == "__main__":
    main()
