"""Says commands in other words than demivox's, and counts those that are done or offered. Then it plays talk.

Run `python -m tests.benchmarks.other_wordings [--talk FOLDER]`; it needs `piper-tts` and the base dictation model.
The wordings are model-labelled, and were written after the synonyms and weights had been chosen.
"""

import argparse
import csv
import tempfile
from collections import Counter
from pathlib import Path

import numpy as np

from app.desktop.interface import FocusedWindow
from app.loop.events import Heard, Mode, Offered
from engine.frontend import RATE
from engine.grammar.written import as_one_utterance
from tests.app.loop.spoken_rig import SpokenRig
from tests.benchmarks.sets import clips
from tests.benchmarks.synthesis import VOICES, Voice

_BROWSER = FocusedWindow(1, "firefox", "A page")


def actions_of(rig, words):
    active = rig.library.active(window=_BROWSER.names)
    matches = as_one_utterance(words, active.phrases)
    return [step for match in matches for step in active.entries[match.phrase.identity].filled(match).actions]


def outcome(rig, voice, said, meant):
    """The keys are never sent to anything, and each wording meets demivox as after a command."""
    rig.service.change(dictionary="")
    rig.service.set_mode(Mode.LISTENING)
    rig.service.mimic("stop")
    rig.settle()
    rig.events.clear()
    if voice:
        samples = np.pad(voice.say(said), (RATE, 2 * RATE))
        rig.play(samples + 5e-4 * np.random.default_rng(0).standard_normal(len(samples)))
    else:
        rig.service.mimic(said)
        rig.settle()
    wanted = actions_of(rig, meant)
    accepted = [each for each in rig.told(Heard) if each.utterance.accepted]
    if accepted:
        done = [step for each in accepted for entry in each.entries for step in entry.actions]
        return ("done", "") if done == wanted else ("wrong", accepted[0].phrase)
    offer = [Offered(()), *rig.told(Offered)][-1]
    is_offered = any(actions_of(rig, choice) == wanted for choice in offer.choices)
    return ("offered", "") if is_offered else ("missed", f"{offer.wording!r} {offer.choices}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--voices", nargs="*", choices=VOICES, default=["john", "ljspeech"])
    parser.add_argument("--cache", type=Path, default=Path("build/voices"), help="where the speech is kept")
    parser.add_argument("--talk", type=Path, help="a test set of speech that is no command")
    parser.add_argument("--every", type=int, default=1, help="use every Nth clip of the talk")
    options = parser.parse_args()
    with Path(__file__).with_suffix(".tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    with tempfile.TemporaryDirectory() as folder:
        rig = SpokenRig(Path(folder))
        rig.service.change(overlay=True)
        rig.desktop.window = _BROWSER
        for name in ("written", *options.voices):
            voice, counts = None if name == "written" else Voice(name, options.cache), Counter()
            for row in rows:
                result, detail = outcome(rig, voice, row["say"], row["meant"])
                counts[result] += 1
                if detail:
                    print(f"  {result}: {row['say']}: {detail}", flush=True)
            print(f"{name}: {dict(counts)} of {len(rows)}", flush=True)
        if options.talk:
            rig.service.mimic("stop")
            rig.settle()
            standing = ()  # the choices that show
            talk, counts = clips(options.talk, every=options.every), Counter()
            for _, samples in talk:
                rig.events.clear()
                rig.play(samples)
                offers = rig.told(Offered)
                by_sound = next((each.choices for each in offers if not each.wording), None)
                counts["written down"] += len([each for each in offers if each.wording])
                if by_sound:
                    counts["offered as a near miss"] += 1
                elif any(each.wording and each.choices != standing for each in offers):
                    counts["offered by meaning"] += 1
                standing = offers[-1].choices if offers else standing
            print(f"{len(talk)} clips of talk: {dict(counts)}")
            print("Its clock runs three times as fast as the sound, so demivox rests less than it would.")
        rig.close()


if __name__ == "__main__":
    main()
