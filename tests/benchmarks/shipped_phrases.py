"""Says every shipped phrase with synthetic voices, and lists those that are missed or taken for another.

Run `python -m tests.benchmarks.shipped_phrases`; it needs `piper-tts`. A pattern gives a few examples. Each is
tried among its own dictionary and all that are always on.
The voices speak only English, so phrases in other scripts are left out.
"""

import argparse
import re
from collections import Counter
from pathlib import Path

import numpy as np

from engine.actions.kinds import Chord
from engine.dictionary.active import Active, combine, entries_said
from engine.dictionary.entry import Entry
from engine.dictionary.syntax.parser import load_dictionary
from engine.frontend import RATE
from engine.recognizer import Recognizer
from engine.storage import DICTIONARIES
from engine.vocabulary import DEFAULT_SCORER, SCORERS
from tests.benchmarks.synthesis import VOICES, Voice

_BEFORE_A_COUNT = "go down"
_EXAMPLES_A_PATTERN = 12
_ROOM_NOISE = 5e-4


def try_phrase(entry: Entry, voice: Voice, recognizer: Recognizer, active: Active) -> tuple[str, str]:
    """The outcome (hit, missed or wrong) and what was heard."""
    said = [_BEFORE_A_COUNT] * entry.phrase.follows + [entry.phrase.text]
    samples = np.pad(voice.say(" ".join(said)), round(0.6 * RATE))
    samples += _ROOM_NOISE * np.random.default_rng(0).standard_normal(len(samples), np.float32)
    recognizer.reset()
    utterances = recognizer.feed(samples) + recognizer.finish()
    found = [recognition for utterance in utterances for recognition in utterance.recognitions]
    done = [each.actions for heard in utterances if heard.accepted for each in entries_said(heard, active.entries)]
    meant = [(Chord(("down",)),)] * entry.phrase.follows + [(active.meaning(entry) or entry).actions]
    outcome = "hit" if done == meant else "wrong" if done else "missed"
    return outcome, " + ".join(f"{each.phrase} {each.confidence:.2f}" for each in found)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--voices", nargs="+", choices=VOICES, default=["john", "ljspeech"])
    parser.add_argument("--scorer", choices=SCORERS, default=DEFAULT_SCORER)
    parser.add_argument("--cache", type=Path, default=Path("build/voices"), help="where the speech is kept")
    parser.add_argument("--phrases-of", type=Path, default=DICTIONARIES, help="say those of another version")
    options = parser.parse_args()
    voices = {name: Voice(name, options.cache) for name in options.voices}
    dictionaries = [load_dictionary(path) for path in sorted(DICTIONARIES.glob("*.txt"))]
    outcomes: Counter[str] = Counter()
    tried = set()
    never = 0
    for dictionary in sorted(dictionaries, key=lambda each: not each.always):
        active = combine([dictionary, *(each for each in dictionaries if each.always and each is not dictionary)])
        recognizer = Recognizer(active.phrases, scorer=options.scorer)
        path = options.phrases_of / f"{dictionary.name}.txt"
        lines = load_dictionary(path).entries if path.exists() else ()
        for entry in (example for line in lines for example in line.examples(_EXAMPLES_A_PATTERN)):
            if entry.key in tried or not re.fullmatch("[ -~]+", entry.key):
                continue
            tried.add(entry.key)
            results = {name: try_phrase(entry, voice, recognizer, active) for name, voice in voices.items()}
            outcomes.update(outcome for outcome, _ in results.values())
            failures = [f"{name} {outcome} ({heard})" for name, (outcome, heard) in results.items() if outcome != "hit"]
            never += len(failures) == len(voices)
            if failures:
                print(f"{dictionary.name}: {entry.phrase.text}: {'; '.join(failures)}", flush=True)
    shares = ", ".join(
        f"{outcome} {outcomes[outcome] / outcomes.total():.1%}" for outcome in ("hit", "missed", "wrong")
    )
    print(f"{len(tried)} phrases, {len(voices)} voices: {shares}; {never} phrases were hit in no voice")


if __name__ == "__main__":
    main()
