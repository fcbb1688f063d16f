"""Leaves out what a speaker did not mean to write: "um", and the words before "I mean". For English."""

import re

from engine.dictation.capitals import with_first_letter

_FILLER = re.compile(r"(?P<lead>, |[.?!…] | |^)(?P<filler>[Uu](?:m+|h+m*)|[Ee]r(?:m+)?)\b(?![-'’])(?P<tail>[,.…]* ?)")
_I_MEAN = re.compile(r"(?i)[,.…]* (?:(?:no|sorry),? )?(?:I mean|or rather),? ")
_CLASSES = (
    r"(?:mon|tues|wednes|thurs|fri|satur|sun)day|today|tomorrow|yesterday",
    r"january|february|march|april|may|june|july|august|september|october|november|december",
    r"\W?\d.*|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|\w+teen|(?:twen|thir|for|fif|six)ty.*",
)
_NO_CORRECTION = re.compile("(?i)it|that|this|you|really|honestly|seriously|well|yes|no|business|what|why|how")
_FARTHEST_WORDS = 4  # back from "I mean"


def without_fillers(text: str) -> str:
    while found := _FILLER.search(text):
        before, after = text[: found.start()], text[found.end() :]
        if found["lead"] in (", ", " "):
            joint = found["tail"] if found["tail"].strip() == "." else " "
        else:
            joint, after = found["lead"], with_first_letter(after, is_capital=True)
        text = (before + joint + after).strip()
    return text


def as_meant(text: str) -> str:
    """ "On Monday, I mean on Tuesday" gives "On Tuesday". Where it is unclear what is taken back, all stays."""
    for found in reversed(list(_I_MEAN.finditer(text))):
        words, after = list(re.finditer(r"\S+", text[: found.start()])), text[found.end() :]
        if words and after and (start := _start_of_the_slip(words, after, found[0])) is not None:
            text = text[:start] + (with_first_letter(after, is_capital=True) if not start else after)
    return text


def _start_of_the_slip(words: list[re.Match[str]], after: str, marker: str) -> int | None:
    new = _bare(after.split()[0])
    if _NO_CORRECTION.fullmatch(new) or _bare(words[-1][0]).lower() in ("what", "if", "and", "but"):
        return None
    for word in reversed(words[-_FARTHEST_WORDS:]):
        old = _bare(word[0])
        are_names = old.istitle() and new.istitle() and word is words[-1] and new != "I"
        if old.lower() == new.lower() or are_names or any(_are_of(kind, old, new) for kind in _CLASSES):
            return word.start()
    is_one_word = re.match(r"\S+?(?:[,.!?]|$)", after) and marker.startswith(",")
    return words[-1].start() if is_one_word else None


def _are_of(kind: str, *words: str) -> bool:
    return all(re.fullmatch(kind, word, re.IGNORECASE) for word in words)


def _bare(word: str) -> str:
    return word.strip(',.;:!?“”"')
