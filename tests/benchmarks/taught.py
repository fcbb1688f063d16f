"""The growing network against plain template matching, what it forgets, and readings taken from one take."""

import argparse
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from engine.frontend.endpointer import Segment
from engine.readings.pronouncer import Pronouncer
from engine.recognizer import Recognizer
from engine.scorer.gaussians import squared_distances
from engine.scorer.network import Network
from engine.storage import RESOURCES
from engine.transcriber import readings_to_keep, suggest_readings
from engine.vocabulary import Phrase, sound_alike
from engine.voice.profile import SOUND_NETWORK, Profile
from engine.voice.sounds.matching import BANDS, path_distance, sound_frames
from engine.voice.sounds.teaching import teach
from tests.benchmarks.sets import clips, equal_error, phrases_of, segments

Clips = Sequence[tuple[str, np.ndarray]]
_DIGITS = "zero one two three four five six seven eight nine"


def _taught(profile: Profile, takes: Clips) -> Profile:
    for name in dict(takes):
        profile = teach(profile, name, [clip for text, clip in takes if text == name]).profile
    return profile


def _best(recognizer: Recognizer, clip: np.ndarray) -> tuple[float, str, bool]:
    heard = [r for utterance in recognizer.feed(clip) + recognizer.finish() for r in utterance.recognitions]
    return max(((r.confidence, r.phrase, r.accepted) for r in heard), default=(0.0, "", False))


def _templates(takes: Sequence[tuple[str, Segment]], size: int | None) -> Callable[[Segment], tuple[float, str]]:
    network = Network.load(RESOURCES)
    stored = [(name, sound_frames(segment, network)[0][:, :size]) for name, segment in takes]

    def nearest(segment: Segment) -> tuple[float, str]:
        frames = sound_frames(segment, network)[0][:, :size]
        return max((-path_distance(squared_distances(frames, own), np.arange(len(own))), name) for name, own in stored)

    return nearest


def _report(label: str, answers: Sequence[tuple[float, str]], texts: Sequence[str], known: set[str]) -> None:
    right = [score for (score, name), text in zip(answers, texts, strict=True) if name == text]
    foreign = [score for (score, _), text in zip(answers, texts, strict=True) if text not in known]
    print(
        f"  {label}: top1 {100 * len(right) / (len(texts) - len(foreign)):.1f}, eer {equal_error(right, foreign):.1f}"
    )


def _compare(folder: Path, profile: Profile) -> None:
    tests, takes = segments(folder), segments(folder, "enroll")
    texts, recognizer = [text for text, _ in tests], Recognizer(phrases_of(folder), profile=profile)
    for label, size in (("templates, filterbank", BANDS), ("templates, the same features", None)):
        nearest = _templates(takes, size)
        _report(label, [nearest(segment) for _, segment in tests], texts, set(dict(takes)))
    _report(
        "growing network", [_best(recognizer, segment.samples)[:2] for _, segment in tests], texts, set(dict(takes))
    )


def _forgetting(first: Clips, profile: Profile, more: Clips) -> None:
    profile = _taught(profile, more)
    recognizer = Recognizer([Phrase(f"<{name}>", ()) for name in profile.sounds], profile=profile)
    kept = sum(_best(recognizer, clip)[1:] == (name, True) for name, clip in first)
    states = len(profile.learned[SOUND_NETWORK]["means"])
    print(f"  after {len(more)} more sounds: {kept} of {len(first)} first takes accepted; {states} states")


def _readings(takes: Clips, tests: Clips, others: Sequence[Phrase]) -> None:
    """The sounds are spoken digits. Which digit each is, the recogniser decides by a vote over its takes."""
    digits = {word: Pronouncer().phrase(word) for word in _DIGITS.split()}
    voter = Recognizer(list(digits.values()))
    votes = {
        name: Counter(_best(voter, clip)[1] for text, clip in [*takes, *tests] if text == name) for name in dict(takes)
    }
    listed = [Phrase(name, digits[vote.most_common(1)[0][0]].words) for name, vote in votes.items()]
    suggested = {name: suggest_readings([clip]) for name, clip in dict(takes[::-1]).items()}
    spoken = [Phrase(name, (tuple(readings_to_keep(own[0], own)),)) for name, own in suggested.items() if own]
    for label, own in (
        ("the lexicon's readings", listed),
        ("readings from one take", spoken),
    ):
        recognizer = Recognizer(
            [*own, *(other for other in others if not any(sound_alike(other, p) for p in [*own, *listed]))]
        )
        right = [_best(recognizer, clip)[1] == name for name, clip in tests if name in votes]
        print(f"  {label}, among {len(others)} other words: top1 {100 * np.mean(right):.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bench", type=Path, help="the folder of test sets")
    bench = parser.parse_args().bench
    voice = min(bench.glob("voice-*"))
    for folder in sorted(bench.glob("taught-*")):
        print(folder.name)
        takes = clips(folder, "enroll")
        profile = _taught(Profile(), takes)
        _compare(folder, profile)
        _forgetting(takes, profile, clips(voice, "enroll"))
        _readings(takes, clips(folder), phrases_of(voice))


if __name__ == "__main__":
    main()
