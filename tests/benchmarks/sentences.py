"""Live dictation of recorded sentences. Run `python -m tests.benchmarks.sentences MEASURE SET`.

`pauses` puts 0.8 s of pause between two words of each sentence, and counts the full stops that this brings.
`stops` says the sentences in pairs, and counts those that are run together.
`commands` counts the sentences that are taken for a command while the field holds 1,000 words of the same set.
Needs Whisper base.
"""

import argparse
import random
import re
import tempfile
from contextlib import closing, suppress
from difflib import SequenceMatcher
from pathlib import Path

import numpy as np

from app.dictation import models
from engine.actions.kinds import Prose
from engine.editing.field import FieldText, Span
from engine.errors import DemivoxError
from engine.frontend import HOP, RATE
from engine.frontend.endpointer import Endpointer
from engine.grammar.elements import Choice, Sequence, Slot, WordList, Words
from engine.readings.pronouncer import Pronouncer
from engine.scorer.scorers import load_scorer
from engine.search.phrases import PhraseSearch
from engine.storage import RESOURCES
from engine.vocabulary import Phrase
from tests.app.loop.spoken_rig import SpokenRig
from tests.benchmarks.editing import text_of
from tests.benchmarks.sets import clips

PAUSE = 0.8


def between(first, second, clip, scorer, pronouncer):
    """The sample at which the second list of words begins."""
    endpointer = Endpointer(5, 60)
    segment = (endpointer.feed(clip) + endpointer.finish())[-1]
    halves = [sum((pronouncer.phrase(word).words for word in half), ()) for half in (first, second)]
    pattern = Sequence(tuple(Slot(WordList(str(n), Choice((Words("", half),)))) for n, half in enumerate(halves)))
    search = PhraseSearch([Phrase("", sum(halves, ()), pattern=pattern)], scorer.tying)
    (found,) = search.candidates(scorer.scores(segment.power, segment.noise))
    return (segment.first + found.parts[1].first) * HOP


def hush(clip, seconds):
    return np.resize(clip[: RATE // 2], round(seconds * RATE))


def dictated(rig, clip, text=""):
    rig.desktop.field, rig.desktop.user_presses = FieldText(text, Span(len(text), len(text))), 1
    rig.clock.sleep(60)
    rig.service.change(dictionary="dictation")
    return rig.play(np.concatenate([clip, hush(clip, 1.5)]))


def tokens(text):
    return re.findall(r"([\w']+)([^\w']*)", text.lower())


def errors(reference, text):
    row = list(range(len(reference) + 1))
    for count, (word, _) in enumerate(tokens(text), 1):
        above, row = row, [count]
        for at, wanted in enumerate(reference):
            row.append(min(above[at] + (word != wanted), above[at + 1] + 1, row[-1] + 1))
    return row[-1]


def stops_after(place, reference, text):
    words = tokens(text)[:-1]
    for kind, start, end, own, own_end in SequenceMatcher(None, reference, [word for word, _ in words]).get_opcodes():
        if start <= place < end and own < own_end:
            near = [words[own + place - start]] if kind == "equal" else words[own:own_end]
            return any(re.search("[.?!]", sign) for _, sign in near)
    return False


def pauses(rig, sentences):
    chance, scorer, pronouncer, rows = random.Random(0), load_scorer("neural", RESOURCES), Pronouncer(), []
    for text, clip in sentences:
        words = text.lower().split()
        with suppress(DemivoxError, ValueError):  # too short, or it cannot be aligned
            place = chance.randrange(2, len(words) - 1)
            cut = between(words[:place], words[place:], clip, scorer, pronouncer)
            texts = []
            for samples in (clip, np.concatenate([clip[:cut], hush(clip, PAUSE), clip[cut:]])):
                reasons = [each.reason or each.keys[:30] for each in dictated(rig, samples)]
                texts.append(rig.desktop.field.text)
            plain, paused = (stops_after(place - 1, words, each) for each in texts)
            rows.append((len(words), *(errors(words, each) for each in texts), paused and not plain))
            if rows[-1][3] or rows[-1][2] > rows[-1][1] + 2:
                print(f"after “{words[place - 1]}”: {texts} {reasons}")
    count, plain, paused, stops = np.sum(rows, axis=0)
    print(f"{len(rows)} sentences: {100 * stops / len(rows):.1f} % get a false stop")
    print(f"wer {100 * paused / count:.1f} with the pause, and {100 * plain / count:.1f} without")


def stops(rig, sentences):
    """The other error: two sentences that are run together."""
    kept = []
    for (text, first), (following, second) in zip(sentences[::2], sentences[1::2], strict=False):
        dictated(rig, np.concatenate([first, second]))
        words = text.lower().split()
        kept.append(stops_after(len(words) - 1, words + following.lower().split(), rig.desktop.field.text))
        if not kept[-1]:
            print(f"after “{words[-1]}”: {rig.desktop.field.text}")
    print(f"{len(kept)} pairs: {100 - 100 * np.mean(kept):.1f} % have no stop between them")


def commands(rig, sentences, text):
    taken = 0
    for said, clip in sentences:
        heard = dictated(rig, clip, f"{text}\n")
        if wrong := [
            e.phrase for e in heard if e.utterance.accepted and not isinstance(e.entries[0].actions[0], Prose)
        ]:
            taken += 1
            print(f"{said} -> {wrong}")
    print(f"{taken} of {len(sentences)} sentences ({100 * taken / len(sentences):.2f} %) were taken for a command")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measure", choices=("pauses", "stops", "commands"))
    parser.add_argument("set", type=Path)
    parser.add_argument("--every", type=int, default=1, help="take only every so many sentences")
    options = parser.parse_args()
    sentences, model = clips(options.set, every=options.every), str(models.require("base"))
    with tempfile.TemporaryDirectory() as folder, closing(SpokenRig(Path(folder), dictation_model=model)) as rig:
        if options.measure == "pauses":
            pauses(rig, sentences)
        elif options.measure == "stops":
            stops(rig, sentences)
        else:
            commands(rig, sentences, text_of(options.set / "test.tsv"))


if __name__ == "__main__":
    main()
