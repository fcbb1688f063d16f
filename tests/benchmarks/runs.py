"""What it adds that a harmless command in a run of commands needs less certainty.

Run `python -m tests.benchmarks.runs SETS`. Each speaker of `voice` says all of their words, 1.2 s apart, and every
second phrase of their dictionary is harmless. Talk, sounds and remarks are heard with the shipped dictionaries.
"""

import argparse
from collections import Counter
from dataclasses import replace
from pathlib import Path

from app.audio.recordings import active_dictionaries
from engine.recognizer import Recognizer
from tests.benchmarks.sets import clips, phrases_of


def actions(recognizer, clip):
    """Each phrase that was acted on, and whether it took the leeway."""
    for utterance in recognizer.feed(clip):
        if utterance.accepted and not utterance.recognitions[0].dictated:
            hearing, match = utterance.hearing, utterance.recognitions[0].match
            is_alone = len(utterance.recognitions) == 1
            yield match.said.text, is_alone and hearing.interpreter.decision.lead(hearing.verdict) < 0


def voices(sets, snr):
    counts = Counter()
    for folder in sorted(sets.glob("voice-*")):
        phrases = [replace(each, is_harmless=place % 2 == 0) for place, each in enumerate(phrases_of(folder))]
        recognizer, is_harmless = Recognizer(phrases), {each.text: each.is_harmless for each in phrases}
        for text, clip in clips(folder, snr=snr):
            kind = {True: "harmless", False: "other", None: "foreign"}[is_harmless.get(text)]
            counts[kind] += 1
            for phrase, by_leeway in actions(recognizer, clip):
                counts[kind, phrase == text, by_leeway] += 1
    for kind, is_right in ("harmless", True), ("harmless", False), ("other", False), ("foreign", False):
        before, added = (100 * counts[kind, is_right, by_leeway] / counts[kind] for by_leeway in (False, True))
        print(
            f"{snr} dB, {counts[kind]} {kind}, {'hit' if is_right else 'wrong'}: {before:.1f} -> {before + added:.1f}"
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sets", type=Path)
    sets = parser.parse_args().sets
    for snr in (35, 10):
        voices(sets, snr)
    for name in ("remarks", "sounds", "talk"):
        recognizer = Recognizer(active_dictionaries(()).phrases)
        acted = [action for _, clip in clips(sets / name) for action in actions(recognizer, clip)]
        print(f"{name}: {[phrase for phrase, _ in acted]}; by the leeway: {sum(by_leeway for _, by_leeway in acted)}")


if __name__ == "__main__":
    main()
