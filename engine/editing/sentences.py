"""Where sentences begin and end. The full stop of "Dr." or "e.g." ends none."""

import re

import sentencex

from engine.editing.field import Span

_LOOK_BACK = 200  # characters
_END = re.compile(r"[.!?…。！？][”’\"')\]]*[ \t]*[“‘\"'(\[]*\Z")
_LINE_START = re.compile(r"[ \t]*(?:[-*•#>]+ |\d+[.)] )?[ \t“‘\"'(\[]*\Z")
_TITLE = re.compile(r"\b(?:e\.g|i\.e|vs|cf|viz|approx)\.\s*\Z", re.IGNORECASE)  # more of the sentence always follows


def sentence_spans(text: str) -> list[Span]:
    spans = []
    for line in re.finditer(r"[^\n]*\S[^\n]*", text):
        for found in sentencex.get_sentence_boundaries("en", line[0]):
            start = line.start() + found["start_index"] + len(found["text"]) - len(found["text"].lstrip())
            spans.append(Span(start, start + len(found["text"].strip())))
    return [span for span in spans if span.length]


def begins_a_sentence(before: str, following: str = "Then") -> bool:
    """Whether a sentence would begin after that text. After "p.m." it goes by the word that follows."""
    line = before[-_LOOK_BACK:].rpartition("\n")[2]
    if _LINE_START.match(line):
        return True
    if not _END.search(line) or _TITLE.search(line):
        return False
    ending = line.rstrip(" \t“‘([")
    return not ending.endswith(".") or sentence_spans(f"{ending} {following} x")[-1].start > len(ending)
