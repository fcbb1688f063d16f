"""The wordings of tests/dictionaries/habits.tsv in synthetic voices, and what else the shipped phrases then hear.

Run `OPENBLAS_NUM_THREADS=1 python -m tests.benchmarks.habits`; it needs `piper-tts`. Wordings with free speech are
left out. With `--sets`, it lists what the dictionaries that are always on do in talk, sounds and remarks;
that needs the dictation model.
"""

import argparse
from collections import Counter
from contextlib import closing
from functools import cache
from pathlib import Path

import numpy as np

from app.loop.pipeline.recordings import RecordingPipeline
from app.settings import Settings
from engine.dictionary.active import combine, entries_said, select
from engine.dictionary.syntax.parser import load_dictionary
from engine.grammar.live_lists import is_dictated
from engine.grammar.written import as_one_utterance
from engine.recognizer import Recognizer
from engine.storage import DICTIONARIES
from tests.benchmarks.sets import clips
from tests.benchmarks.synthesis import Voice
from tests.dictionaries.test_habits import HABITS, meant_actions
from tests.engine.speech import heard, in_a_room

_ROOM_NOISE = 5e-4


def try_habits(dictionaries, voices):
    @cache
    def listener_in(window):
        active = combine(select(dictionaries, None, (window, ""), ""))
        return active, Recognizer(active.phrases)

    outcomes = Counter()
    for habit in HABITS:
        active, recognizer = listener_in(habit["window"])
        if any(is_dictated(each.phrase.element) for each in as_one_utterance(habit["say"], active.phrases)):
            continue
        for name, voice in voices.items():
            recognizer.reset()
            speech = voice.say(habit["say"])
            utterances = heard(recognizer, in_a_room(speech, level=_ROOM_NOISE))
            done = [
                entry.actions for each in utterances if each.accepted for entry in entries_said(each, active.entries)
            ]
            outcome = "hit" if done == meant_actions(habit) else "wrong" if done else "missed"
            if any(said.dictated for each in utterances if each.accepted for said in each.recognitions):
                outcome = "left to the dictation engine"
            outcomes[outcome] += 1
            if outcome != "hit":
                found = [f"{said.phrase} {said.confidence:.2f}" for each in utterances for said in each.recognitions]
                print(f"{outcome} ({name}): {habit['say']}: {' + '.join(found)}", flush=True)
    print(", ".join(f"{outcome} {count} ({count / outcomes.total():.1%})" for outcome, count in outcomes.items()))


def list_false_actions(dictionaries, sets):
    active = combine(each for each in dictionaries if each.always)
    with closing(RecordingPipeline(active.entries, Settings(second_opinion=False))) as pipeline:
        for name in ("remarks", "talk", "sounds"):
            samples = np.concatenate([clip for _, clip in clips(sets / name)])
            requests = pipeline.requests(heard(Recognizer(active.phrases), samples))
            done = Counter(entry.phrase.text for each in requests if not each.reason for entry in each.entries)
            print(f"{name}: {dict(done)}", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--voices", nargs="+", default=["john", "ljspeech"])
    parser.add_argument("--sets", type=Path)
    parser.add_argument("--dictionaries", type=Path, default=DICTIONARIES, help="such as those of another version")
    options = parser.parse_args()
    dictionaries = [load_dictionary(path) for path in sorted(options.dictionaries.glob("*.txt"))]
    if options.sets:
        list_false_actions(dictionaries, options.sets)
    else:
        try_habits(dictionaries, {name: Voice(name, Path("build/voices")) for name in options.voices})


if __name__ == "__main__":
    main()
