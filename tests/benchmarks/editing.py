"""Edits of a 1,000-word text, in six synthetic voices. Run `python -m tests.benchmarks.editing TABLE`.

TABLE is a .tsv whose `text` column gives the sentences. Each edit names the fewest words that stand only once. It is
right if text, selection and shortcut are just what the written command gives. Needs Whisper base, and see `synthesis`.
With `--live`, it times "select X" on a virtual desktop instead.
"""

import argparse
import csv
import os
import random
import tempfile
import time
from collections import Counter
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from statistics import median

import numpy as np
import soundfile

from app.dictation import models
from engine.actions.kinds import Edit, Words
from engine.editing.changes import change_for
from engine.editing.field import FieldText, Span
from engine.editing.targets import find
from engine.editing.words import places_of
from engine.frontend import RATE
from tests.app.loop.spoken_rig import SpokenRig
from tests.benchmarks.dictation import without_its_end
from tests.benchmarks.synthesis import KOKORO_VOICES, Voice
from tests.desktop.programs import start_accessibility
from tests.desktop.session import VirtualDesktop

EDITS, WORDS, SELECTIONS = 200, 1000, 30
VERBS = ["select", "delete"] * 3 + ["replace"] * 2 + ["copy", "cut", "capitalize", "upper case", "bold", "italic"]
VERBS += ["underline", "go before", "go after", "correct", "insert before", "insert after"]
NEW_WORDS = "yellow", "the garden", "very quickly", "seven people", "important", "a small house", "tomorrow", "kitchen"
CACHE = Path("build/voices")


def text_of(table):
    with table.open(encoding="utf-8") as file:
        sentences = [row["text"].lower() for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)]
    text = ""
    for number, sentence in enumerate(each for each in sentences if len(each.split()) > 5):
        if len(text.split()) >= WORDS:
            break
        text += sentence.capitalize() + (".\n" if number % 5 == 4 else ". ")
    return text.strip()


def some_words(text, chance):
    """With the next two or three of the same sentence, for "through"."""
    while True:
        words = chance.choice(text.split(".")[:-1]).split()
        at = chance.randrange(len(words))
        for size in (1, 2, 3):
            run = " ".join(words[at : at + size])
            if len(run) > 4 and len(words[at]) > 3 and run.islower() and len(places_of(run, text)) == 1:
                return run, words[at + size + 1 : at + size + 4]


def some_edit(text, chance):
    verb, (words, later), new = chance.choice(VERBS), some_words(text, chance), chance.choice(NEW_WORDS)
    if verb == "replace":
        return f"replace {words} with {new}", Edit(verb, Words(words), new)
    if verb.startswith("insert"):
        return f"insert {new} {verb.split()[1]} {words}", Edit(verb, Words(words), new)
    last = max(later, key=len, default="")
    if verb in ("select", "delete") and len(last) > 3 and chance.random() < 0.4:
        return f"{verb} {words} through {last}", Edit(verb, Words(words, last))
    return f"{verb} {words}", Edit(verb, Words(words))


def staged(speech, seed, pause=2.0):
    samples = np.pad(0.05 * speech / speech.std(), (RATE // 2, round(pause * RATE)))
    return samples + np.random.default_rng(seed).normal(0, 5e-4, len(samples))


def outcome(editor, before, edit):
    (span,) = find(edit.target, before)[:1]
    change, text = change_for(edit, before, span), editor.field.text
    if edit.verb == "cut":  # it copies, and then deletes as "delete" does
        change = replace(change_for(replace(edit, verb="delete"), before, span), shortcut="c")
    head, tail = before.text[: change.span.start], before.text[change.span.end :]
    wanted = before.text if change.new_text is None else head + change.new_text + tail
    shortcuts = [(change.shortcut, before.text[slice(*span)])] if change.shortcut else []
    if text == wanted and editor.shortcuts == shortcuts and (change.alters or editor.field.selection == change.span):
        return "right"
    is_elsewhere = not (text.startswith(head) and text.endswith(tail))
    formats_elsewhere = any(key != "c" and old != before.text[slice(*span)] for key, old in editor.shortcuts)
    if is_elsewhere or formats_elsewhere:
        return "changed other text"
    return "nothing done" if editor.field == before and not editor.shortcuts else "wrong"


def accuracy(text, options):
    chance, voices, outcomes = random.Random(options.seed), [Voice(name, CACHE) for name in KOKORO_VOICES], Counter()
    model = str(models.require("base"))
    with tempfile.TemporaryDirectory() as folder:
        settings = {"dictation_model": model, "second_opinion": options.second_opinion}
        with closing(SpokenRig(Path(folder), options.models, **settings)) as rig:
            for number in range(options.edits):
                said, edit = some_edit(text, chance)
                rig.desktop.field = before = FieldText(text, Span(len(text), len(text)))
                rig.desktop.shortcuts, rig.desktop.user_presses = [], 1
                heard = rig.play(staged(voices[number % len(voices)].say(said), number))
                outcomes[result := outcome(rig.desktop, before, edit)] += 1
                if result != "right":
                    print(
                        f"{result} ({list(KOKORO_VOICES)[number % len(voices)]}): {said} ->",
                        [(each.phrase, round(each.confidence, 2), each.reason) for each in heard],
                    )
    print({result: f"{100 * count / options.edits:.1f} %" for result, count in outcomes.items()})


def delay(text):
    """The text changes between two selections, as it does in real work."""
    chance, voice, delays = random.Random(0), Voice("john", CACHE), []
    with closing(VirtualDesktop()) as desktop:
        os.environ["DEMIVOX_HOME"] = str(desktop.folder / "home")
        start_accessibility(desktop)
        editor = desktop.editor(text=text)
        desktop.listen()
        for number in range(SELECTIONS):
            clip = staged(without_its_end(voice.say(f"select {some_words(text, chance)[0]}")), number, pause=0)
            soundfile.write(desktop.folder / "select.wav", clip, RATE)
            desktop.run("xdotool", "key", "ctrl+End", "space", *"abcdefghij"[number % 10 :])
            time.sleep(1)
            desktop.speak(desktop.folder / "select.wav")
            ended = time.time()
            time.sleep(2.5)
            delays += [at - ended for at in editor.reports("selected_at") if at > ended - 0.2][:1]
    print(f"{len(delays)} of {SELECTIONS}: median {median(delays):.2f} s, the first {delays[0]:.2f} s")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", type=Path)
    parser.add_argument("--live", action="store_true")
    parser.add_argument("--second-opinion", action="store_true")
    parser.add_argument("--models", type=Path)
    parser.add_argument("--edits", type=int, default=EDITS)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    if options.live:
        delay(text_of(options.table))
    else:
        accuracy(text_of(options.table), options)


if __name__ == "__main__":
    main()
