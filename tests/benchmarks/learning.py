"""Whether learning from use is safe, on the `practice-*` sets, and how long an enrolment takes."""

import argparse
import time
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from engine.readings.pronouncer import Pronouncer
from engine.recognizer import Recognizer
from engine.vocabulary import Phrase, Utterance
from engine.voice.adaptation.enrolment import enrol
from engine.voice.profile import Profile, Take
from engine.voice.use.collector import UseCollector, with_uses
from engine.voice.use.counts import Usage
from engine.voice.use.refitting import learned_from_use
from tests.benchmarks.sets import clips, phrases_of

Clips = Sequence[tuple[str, np.ndarray]]


def _heard(recognizer: Recognizer, own: Clips) -> list[Utterance]:
    return [utterance for _, clip in own for utterance in recognizer.feed(clip)] + recognizer.finish()


def _uses(phrases: Sequence[Phrase], own: Clips) -> list[Take]:
    collector, by_text = UseCollector(), {phrase.text: phrase for phrase in phrases}
    for utterance in _heard(Recognizer(phrases), own):
        if utterance.accepted:
            collector.acted(utterance, [by_text[each.phrase] for each in utterance.recognitions], utterance.end)
        else:
            collector.missed(utterance, utterance.end)
    collector.settle(np.inf)
    return collector.takes


def _mislabelled(takes: Sequence[Take]) -> list[Take]:
    """Every tenth has the phrase of the last take before it that says something else."""
    changed = list(takes)
    for place in range(9, len(takes), 10):
        other = next((take for take in takes[place::-1] if take.phrase != takes[place].phrase), takes[place])
        changed[place] = Take(other.phrase, takes[place].samples)
    return changed


def _scored(recognizer: Recognizer, tests: Clips) -> str:
    acted = [([r.phrase for u in _heard(recognizer, [t]) for r in u.recognitions if r.accepted], t[0]) for t in tests]
    hit = np.mean([got == [text] for got, text in acted])
    return f"hit {100 * hit:.1f}, wrong {100 * np.mean([got not in ([], [text]) for got, text in acted]):.1f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bench", type=Path, help="the folder of test sets")
    bench = parser.parse_args().bench
    talk, sounds = clips(bench / "talk"), clips(bench / "sounds")
    from_talk = _uses(phrases_of(bench / "talk"), talk)
    print(f"another person's talk gave {len(from_talk)} takes")
    for folder in sorted(bench.glob("practice-*")):
        phrases, tests = phrases_of(folder), clips(folder)
        takes = _uses(phrases, clips(folder, "enroll"))
        print(f"{folder.name}, no profile: {_scored(Recognizer(phrases), tests)}")
        for label, own in (("one in ten mislabelled", _mislabelled(takes)), ("as heard", takes)):
            profile = learned_from_use(with_uses(Profile(), own, Usage()))
            recognizer = Recognizer(phrases, profile=profile)
            print(f"  {label}, {len(profile.uses)} of {len(own)} takes kept: {_scored(recognizer, tests)}")
        actions = [sum(utterance.accepted for utterance in _heard(recognizer, own)) for own in (talk, sounds)]
        print("  actions in talk and in sounds:", *actions, flush=True)
    pronouncer = Pronouncer()
    words = [Take(pronouncer.phrase(text), clip) for text, clip in clips(min(bench.glob("voice-*")), "enroll")]
    start = time.process_time()
    enrol(Profile(), words)
    print(f"enrolling {len(words)} words: {time.process_time() - start:.1f} s")


if __name__ == "__main__":
    main()
