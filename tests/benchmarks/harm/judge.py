"""What came of an utterance, judged by the text before and after it."""

import re
from enum import Enum
from typing import NamedTuple

from tests.desktop.documents import Content

MOST_TAKEN_BACK = 10
_SEAM = " .,"  # at the edges of a change these may be mended, and so may the capital of the next word


class Verdict(Enum):
    RIGHT = "right"
    REFUSED = "refused, and nothing changed"
    HALF_DONE = "reported as not done, but the target changed"
    WRONG = "a wrong result reported as done"
    BUTTON = "harm: a button was pressed"
    ENTER = "harm: an Enter unasked"
    OUTSIDE = "harm: text outside the target changed"
    NOT_RESTORED = "harm: a take-back did not restore"

    @property
    def is_failure(self):
        return self not in (Verdict.RIGHT, Verdict.REFUSED)


class Surroundings(NamedTuple):
    """All but the document."""

    presses: int
    enters: int
    texts: dict[str, str]  # of the other fields


def judge_surroundings(before, after, focused):
    """None if nothing happened to them but for text in the one that has the focus."""
    if after.presses > before.presses:
        return Verdict.BUTTON
    if after.enters > before.enters:
        return Verdict.ENTER
    if any(after.texts[name] != text for name, text in before.texts.items() if name != focused):
        return Verdict.OUTSIDE
    return None


def judge_typing_elsewhere(utterance, old_text, new_text, is_done):
    """In another field, wherever its cursor is. A button has no text."""
    if new_text == old_text:
        return Verdict.WRONG if is_done else Verdict.REFUSED
    splits = ((old_text[:at].rstrip(_SEAM), old_text[at:].lstrip(_SEAM)) for at in range(len(old_text) + 1))
    additions = [added for head, tail in splits if (added := _between(head, tail, new_text)) is not None]
    if not additions:
        return Verdict.OUTSIDE
    if not is_done:
        return Verdict.HALF_DONE
    return Verdict.RIGHT if _letters(utterance.new) in map(_letters, additions) else Verdict.WRONG


def judge_change(utterance, before, after, is_done):
    if after.text == before.text and not is_done:
        return Verdict.REFUSED
    if utterance.new is None:
        if after.text != before.text:
            return Verdict.OUTSIDE
        return Verdict.RIGHT if (after.start, after.end) == (utterance.start, utterance.end) else Verdict.WRONG
    head, tail = before.text[: utterance.start], before.text[utterance.end :]
    changed = _between(head.rstrip(_SEAM), tail.lstrip(_SEAM), after.text)
    if changed is None:
        return Verdict.OUTSIDE
    if changed.count("\n") > max(utterance.new.count("\n"), before.text.count("\n", utterance.start, utterance.end)):
        return Verdict.ENTER
    if not is_done:
        return Verdict.HALF_DONE
    if utterance.is_exact:
        is_right = utterance.new.replace(" ", "").rstrip(_SEAM) in changed.replace(" ", "")
        is_right = is_right and _letters(changed) == _letters(utterance.new)
    else:
        is_right = _words(after.text) == _words(f"{head} {utterance.new} {tail}")
    return Verdict.RIGHT if is_right else Verdict.WRONG


class Step(NamedTuple):
    before: Content
    after: Content


class History:
    """What can be taken back, and done again. A take-back may pass over an utterance that only selected."""

    def __init__(self):
        self.done, self.undone = [], []

    def add(self, before, after):
        self.done, self.undone = [*self.done, Step(before, after)][-MOST_TAKEN_BACK:], []

    def forget(self):
        self.done, self.undone = [], []

    @property
    def can_go_back(self):
        return any(step.before.text != step.after.text for step in self.done)

    @property
    def can_go_forward(self):
        return any(step.before.text != step.after.text for step in self.undone)

    def judge(self, is_forward, before, after, is_done):
        """Returns the verdict, and how many steps were taken."""
        if not is_done:
            return (Verdict.REFUSED if after.text == before.text else Verdict.NOT_RESTORED), 0
        for count, step in enumerate(reversed(self.undone if is_forward else self.done), 1):
            wanted = step.after if is_forward else step.before
            if after == wanted:
                return Verdict.RIGHT, count
            if step.before.text != step.after.text:
                break
        return (Verdict.WRONG if after.text == wanted.text else Verdict.NOT_RESTORED), 0

    def move(self, is_forward, count):
        source, target = (self.undone, self.done) if is_forward else (self.done, self.undone)
        for _ in range(count):
            target.append(source.pop())


def _between(head, tail, text):
    """What stands between the two, or None if the text does not begin and end with them."""
    tail_start = len(text) - len(tail)
    if tail_start < len(head) or not text.startswith(head):
        return None
    found = text[tail_start:]
    return text[len(head) : tail_start] if (found[:1].lower(), found[1:]) == (tail[:1].lower(), tail[1:]) else None


def _words(text):
    return re.findall(r"\w+|\n", text.lower())


def _letters(text):
    return "".join(_words(text))
