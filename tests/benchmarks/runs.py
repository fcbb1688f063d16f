"""Whole runs of work with the shipped dictionaries, beside one threshold for every action, as 3.0.0 had.

Run `python -m tests.benchmarks.runs --noise FILE`, with a recording of a cafe. It needs the dictation model and the
voices of `synthesis`, which say `runs.txt` 1.5 to 4.5 s apart, with a long pause before each run. With `--words SETS`,
the real speakers of `voice` say their words instead, and the phrases of their dictionaries get each harm in turn.
"""

import argparse
import re
from collections import Counter
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import numpy as np
import soxr

from app.audio.files import read_audio
from app.loop.pipeline.recordings import RecordingPipeline
from app.settings import Settings
from engine.actions.row import Harm
from engine.dictionary.active import combine, select
from engine.dictionary.effect import Effect
from engine.dictionary.harm import harm_of
from engine.dictionary.syntax.parser import load_dictionary, parse_dictionary
from engine.frontend import RATE
from engine.grammar.written import as_one_utterance
from engine.recognizer import Recognizer
from engine.storage import DICTIONARIES
from tests.benchmarks.sets import clips, phrases_of, staged
from tests.benchmarks.synthesis import KOKORO_VOICES, Voice

_VOICES = {
    "choose": ("am_michael", "bf_emma", "af_sarah"),
    "report": ("john", "ljspeech", "cori", "af_heart", "bm_george"),
}
_PAUSE_BEFORE_A_RUN_SECONDS = 12


def working_runs(part, name, seed):
    """Each text, its speech, and the samples of pause around it. A voice is up to 6 % faster or slower each time."""
    script = Path(__file__).with_suffix(".txt").read_text(encoding="utf-8")
    runs = re.search(rf"\[{part}\]\n([^[]+)", script)[1].strip().splitlines()
    voice, rng, times_said = Voice(name, Path("build/voices")), np.random.default_rng(seed), Counter()
    for run in runs:
        for place, text in enumerate(run.split(", ")):
            speech = voice.say(text.strip("()"), 0 if name in KOKORO_VOICES else times_said[text] % 2)
            times_said[text] += 1
            pause = rng.uniform(0, 3) if place else _PAUSE_BEFORE_A_RUN_SECONDS
            yield text, soxr.resample(speech, RATE, RATE * rng.uniform(0.94, 1.06)), (int(pause * RATE), RATE * 3 // 2)


def synthetic_speakers(options, snr):
    """For each, the active phrases and the clips."""
    shipped = [load_dictionary(path) for path in sorted(DICTIONARIES.glob("*.txt"))]
    in_a_browser = combine(select(shipped, None, ("firefox", ""), ""))
    noise = read_audio(options.noise)
    for seed, name in enumerate(_VOICES[options.part] * options.rounds):
        own_noise = np.roll(noise / noise.std(), np.random.default_rng(seed).integers(len(noise)))
        yield in_a_browser, staged(working_runs(options.part, name, seed), own_noise, snr)


def real_speakers(options, snr):
    for folder in sorted(options.words.glob("voice-*")):
        words = [phrase.text for phrase in phrases_of(folder)]
        lines = [f"{word} = {{right*{place // 3 + 1}}}" for place, word in enumerate(words) if place % 3 == 0]
        lines += [f"{word} = {word}" for word in words[1::3]] + [f"{word} = {word}{{enter}}" for word in words[2::3]]
        said = [(text if text in words else f"({text})", clip) for text, clip in clips(folder, snr=snr)]
        yield combine([parse_dictionary("\n".join(lines), folder.name)]), said


class _AnyEffect(Effect):
    def harm(self, slots):
        return Harm.UNDOABLE


def with_one_threshold(phrases):
    return [replace(each, effect=_AnyEffect(**vars(each.effect))) for each in phrases]


def outcomes(active, phrases, said, settings):
    counts, recognizer = Counter(), Recognizer(phrases)
    with closing(RecordingPipeline(active.entries, settings)) as pipeline:
        for text, clip in said:
            matches = [] if text.startswith("(") else as_one_utterance(text, active.phrases)
            meant = [step for each in matches for step in active.entries[each.phrase.identity].filled(each).actions]
            done = [request for request in pipeline.requests(recognizer.feed_lazily(clip)) if not request.reason]
            harm = harm_of(meant) if meant else None
            counts["said", harm] += 1
            if [step for request in done for step in request.actions] == meant:
                counts["hit", harm] += 1
            else:
                counts.update(("wrong", harm_of(each.actions)) for each in done if each.actions != meant[:1])
    return counts


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("--noise", type=Path)
    source.add_argument("--words", type=Path)
    parser.add_argument("--part", choices=_VOICES, default="report")
    parser.add_argument("--rounds", type=int, default=2)
    parser.add_argument("--second-opinion", action="store_true")
    options = parser.parse_args()
    settings, speakers = (
        Settings(second_opinion=options.second_opinion),
        real_speakers if options.words else synthetic_speakers,
    )
    for snr in (35, 10):
        before, after = Counter(), Counter()
        for active, said in speakers(options, snr):
            before += outcomes(active, with_one_threshold(active.phrases), said, settings)
            after += outcomes(active, active.phrases, said, settings)
        print(f"{snr} dB, with {after['said', None]} asides")
        for harm in Harm:
            hits = " -> ".join(f"{100 * each['hit', harm] / each['said', harm]:.1f}" for each in (before, after))
            wrong = " -> ".join(str(each["wrong", harm]) for each in (before, after))
            print(f"  harm {harm.name}: {after['said', harm]} said, hit {hits}; done unasked {wrong}", flush=True)


if __name__ == "__main__":
    main()
