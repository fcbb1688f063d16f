"""Lines of code in synthetic voices, and talk while an editor has the focus.

Run `python -m tests.benchmarks.code [--talk SET...]`; it needs `piper-tts` and the dictation model.
"""

import argparse
from collections import Counter
from contextlib import closing
from itertools import cycle
from pathlib import Path

import numpy as np

from app import api
from app.audio.recordings import active_dictionaries
from app.loop.pipeline.recordings import RecordingPipeline
from app.settings import Settings
from engine.actions.output import parse_output
from engine.recognizer import Recognizer
from tests.benchmarks.sets import clips
from tests.benchmarks.synthesis import Voice
from tests.engine.speech import acted, heard, in_a_room

WINDOW = "mousepad", "a.py"
NAMES = "total price", "user name", "count", "max size", "file path", "result", "is ready", "line number", "get value"
NAMES += "item list", "start time"
LINES = (
    "snake case {} equals zero",
    "keyword return camel case {}",
    "snake case {} plus equals snake case {}",
    "snake case {}",
    "camel case {} round brackets",
    "snippet function snake case {} next place",
    "constant case {} is greater than one zero",
    "new line snake case {} equals square brackets",
    "alpha equals bravo plus two",
    "snippet for loop india next place",
)


def try_lines(active, voices, second_opinion):
    recognizer, outcomes, names = Recognizer(active.phrases), Counter(), cycle(NAMES)
    with closing(RecordingPipeline(active.entries, Settings(second_opinion=second_opinion))) as pipeline:
        for line in LINES * 3:
            words = line.format(next(names), next(names))
            meant = [parse_output(each.keys) for each in api.mimic(words, window=" ".join(WINDOW))]
            for voice in voices:
                requests = list(pipeline.requests(heard(recognizer, in_a_room(voice.say(words), level=5e-4))))
                done = [entry.actions for each in requests if not each.reason for entry in each.entries]
                outcome = "right" if done == meant else "wrong" if done else "missed"
                outcomes[outcome] += 1
                if outcome != "right":
                    found = [f"{r.phrase} {r.confidence:.2f}" for each in requests for r in each.utterance.recognitions]
                    print(f"{outcome}: {words}: {' + '.join(found)}")
    print(dict(outcomes))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--talk", type=Path, nargs="+", default=[])
    parser.add_argument("--second-opinion", action="store_true")
    options = parser.parse_args()
    active = active_dictionaries([], WINDOW)
    if not options.talk:
        try_lines(active, [Voice(name, Path("build/voices")) for name in ("john", "ljspeech")], options.second_opinion)
    for folder in options.talk:
        done = acted(Recognizer(active.phrases), np.concatenate([clip for _, clip in clips(folder)]))
        commands = [each for each in done if "…" not in each]
        print(f"{folder.name}: {commands}; {len(done) - len(commands)} more that Whisper would have to confirm")


if __name__ == "__main__":
    main()
