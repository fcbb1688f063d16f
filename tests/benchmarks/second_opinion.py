"""What the second opinion costs. Run `python -m tests.benchmarks.second_opinion SET`. Needs Linux, and Whisper base."""

import argparse
import os
import time
from contextlib import closing
from pathlib import Path
from statistics import median

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from app.loop.pipeline.recordings import RecordingPipeline
from app.settings import Settings
from engine.dictionary.active import combine
from engine.dictionary.syntax.parser import load_dictionary
from engine.recognizer import Recognizer
from tests.benchmarks.sets import clips
from tests.benchmarks.usage import resident_megabytes, with_descendants


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("set", type=Path)
    folder = parser.parse_args().set
    active = combine([load_dictionary(folder / "dictionary.txt")])
    recognizer, delays, sure = Recognizer(active.phrases), [], 0
    with closing(RecordingPipeline(active.entries, Settings(second_opinion=True))) as pipeline:
        for _, clip in clips(folder):
            for utterance in recognizer.feed(clip) + recognizer.finish():
                began = time.perf_counter()
                (request,) = pipeline.requests([utterance])
                if request.utterance is utterance:
                    sure += 1
                else:
                    delays.append(time.perf_counter() - began)
        memory = sum(map(resident_megabytes, with_descendants(os.getpid())[1:]))
    print(f"{len(delays)} of {len(delays) + sure} utterances were judged again, in a process of {memory:.0f} MB")
    print(f"the first took {delays[0]:.2f} s with loading, and the rest a median of {1000 * median(delays[1:]):.0f} ms")


if __name__ == "__main__":
    main()
