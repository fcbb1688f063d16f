"""Tells whether speech after a pause began a new sentence, from a transcript of both parts together."""

import re
from difflib import SequenceMatcher
from typing import NamedTuple

import numpy as np

from engine.dictation.prose import as_phrase
from engine.frontend import RATE

_OPEN_WORDS = 8  # at the end of the earlier part, which the engine may hear better once it knows what follows
_KEPT_SECONDS = 0.18  # of the pause, on each side
_FRAME = RATE // 100
_ALIKE = 0.5


class Split(NamedTuple):
    later: str  # the words of the later part
    goes_on: bool  # no sentence ends between the two


def joined_sound(earlier: np.ndarray, later: np.ndarray) -> np.ndarray:
    """The engine takes a long pause for a full stop, so most of it is cut out."""
    margin = round(_KEPT_SECONDS * RATE)
    return np.concatenate([earlier[: _voice(earlier)[1] + margin], later[max(_voice(later)[0] - margin, 0) :]])


def settled_words(earlier: str) -> str:
    return " ".join(earlier.split()[:-_OPEN_WORDS])


def split(joint: str, earlier: str) -> Split | None:
    """None unless the joint text begins much as the earlier one does, and has more."""
    words, letters = joint.split(), _letters(earlier)
    likeness = [
        SequenceMatcher(None, letters, _letters("".join(words[:n])), False).ratio() for n in range(len(words) + 1)
    ]
    count = int(np.argmax(likeness)) if letters else 0
    if count == len(words) or (letters and likeness[count] < _ALIKE):
        return None
    return Split(" ".join(words[count:]), not count or not re.search(r"(?<!\.)[.?!][\"”']?\Z", words[count - 1]))


def continued(earlier: str, parts: Split, joint: str) -> str:
    """The earlier words stay as they were typed. Only the last one, which was cut off by the pause, may be mended."""
    *kept, old = earlier.split() or [""]
    new = "".join(joint.removesuffix(parts.later).split()[-1:])
    is_alike = not re.search(r"\d", old + new) and SequenceMatcher(None, _letters(old), _letters(new)).ratio() >= _ALIKE
    sign = new[len(new.rstrip(",;:")) :]
    return " ".join([*kept, new if is_alike else as_phrase(old.rstrip("?!")) + sign, parts.later]).strip()


def _voice(samples: np.ndarray) -> tuple[int, int]:
    """From the first to the last sound that stands out from the room."""
    power = np.square(samples[: len(samples) // _FRAME * _FRAME]).reshape(-1, _FRAME).mean(axis=1)
    if not len(power):
        return 0, 0
    loud = np.flatnonzero(power >= min(max(power.max() / 1000, 4 * np.percentile(power, 10)), power.max()))
    return int(loud[0]) * _FRAME, (int(loud[-1]) + 1) * _FRAME


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", text.casefold())
