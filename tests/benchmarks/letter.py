"""A letter of 100 words is dictated and mended in synthetic voices. Run `python -m tests.benchmarks.letter [VOICE...]`.

A scripted user dictates it sentence by sentence. They then mend each difference as the manual suggests, and try each
way at most twice. Needs Whisper base, and see `synthesis`.
"""

import re
import sys
import tempfile
from collections import Counter
from contextlib import closing
from difflib import SequenceMatcher
from pathlib import Path
from string import ascii_lowercase

from app.dictation import models
from engine.editing.field import FieldText, Span
from tests.app.loop.spoken_rig import SpokenRig
from tests.benchmarks.editing import CACHE, staged
from tests.benchmarks.synthesis import KOKORO_VOICES, Voice

SENTENCES = {  # as written, and as said where that differs
    "Thank you for your letter about the roof of our house.": "",
    "My neighbor Siobhan told me that your men came on Tuesday, but nobody was at home.": "",
    "Could they come again on March 14, 2027?": "Could they come again on March fourteenth, twenty twenty seven?",
    "Our address is 42 Station Road, Leicester.": "Our address is forty two Station Road, Leicester.",
    "I have paid the deposit of $450 this morning.": (
        "I have paid the deposit of four hundred and fifty dollars this morning."
    ),
    "Please ask Margaret to send me a receipt for it before the end of the week.": "",
    "The gutter over the kitchen window is leaking too, so please bring a long ladder.": "",
    "I look forward to hearing from you soon, and I wish you and your men a good weekend.": "",
}
SPELLED = "Siobhan", "Leicester"
_ALPHABET = """alpha bravo charlie delta echo foxtrot golf hotel india juliet kilo lima mike november oscar papa quebec
romeo sierra tango uniform victor whiskey x-ray yankee zulu"""
ALPHABET = dict(zip(ascii_lowercase, _ALPHABET.split(), strict=True))
SIGNS = {",": "comma", ".": "full stop", "?": "question mark"}
MOST_UTTERANCES = 30


def tokens(text):
    return re.findall(r"[\w$']+|\S", text)


def differences(text):
    """The word before each, what stands there, and what should."""
    got, wanted = tokens(text), tokens(" ".join(SENTENCES))
    return [
        (" ".join([word for word in got[:start] if word[0].isalnum()][-2:]), got[start:end], wanted[first:last])
        for kind, start, end, first, last in SequenceMatcher(None, got, wanted, autojunk=False).get_opcodes()
        if kind != "equal"
    ]


def mending(before, old, new):
    """What to say."""
    old_words, new_words = (" ".join(word for word in each if word not in SIGNS) for each in (old, new))
    if old_words != new_words and old_words.lower() == new_words.lower():
        return [f"{'lower case' if new_words.islower() else 'capitalize'} {old_words}"]
    if new_words in SPELLED and old_words:
        return [f"select {old_words}", "spell that " + " ".join(ALPHABET[each] for each in new_words.lower())]
    if old_words and new_words:
        return [f"replace {old_words} with {new_words}"]
    if old_words or new_words:
        return [f"delete {old_words}" if old_words else f"insert {new_words} after {before}"]
    return [f"go after {before}", *("delete next character" for _ in old), *(SIGNS[each] for each in new)]


def write(rig, voice):
    said = []

    def say(words):
        rig.play(staged(voice.say(words), len(said)))
        said.append(words)

    rig.desktop.field, rig.desktop.user_presses = FieldText("", Span(0, 0)), 1
    rig.service.change(dictionary="dictation")
    for written, spoken in SENTENCES.items():
        say((spoken or written).removesuffix("."))
    drafted, tries = len(differences(rig.desktop.field.text)), Counter()
    while len(said) < MOST_UTTERANCES:
        ways = [mending(*each) for each in differences(rig.desktop.field.text)]
        if not (way := next((each for each in ways if tries[each[0]] < 2), None)):
            break
        tries[way[0]] += 1
        for words in way:
            say(words)
    left = differences(rig.desktop.field.text)
    return (
        f"{drafted} faults in the draft; {len(left)} left after {len(said)} utterances {said[len(SENTENCES) :]} {left}"
    )


def main():
    settings = {"dictation_model": str(models.require("base")), "second_opinion": True}
    for name in sys.argv[1:] or KOKORO_VOICES:
        with tempfile.TemporaryDirectory() as folder, closing(SpokenRig(Path(folder), **settings)) as rig:
            print(f"{name}: {write(rig, Voice(name, CACHE))}")


if __name__ == "__main__":
    main()
