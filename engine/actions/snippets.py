"""Snippets in an output: its text with `{caret}` and `{line break}` among it."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from engine.actions import kinds as do

_WHITESPACE: dict[tuple[str, ...], str] = {("space",): " ", ("tab",): "\t"}


def with_snippets(actions: Iterable[do.Action]) -> Iterator[do.Action]:
    for is_text, run in groupby(actions, _is_text):
        steps = list(run)
        kinds = set(map(type, steps))
        if is_text and (do.Caret in kinds or {do.Text, do.LineBreak} <= kinds):
            yield _snippet(steps)
        else:
            yield from steps


def as_output(text: str, line_break: str = "{line break}", tab: str = "{tab character}") -> str:
    """What types that text. A space at either end of a line would be dropped."""
    lines = text.replace("{", "{{").replace("\t", tab).replace("\r\n", "\n").split("\n")
    output = line_break.join(lines)
    inner = output.strip(" ")
    before = len(output) - len(output.lstrip(" "))
    return "{space}" * before + inner + "{space}" * (len(output) - before - len(inner))


def _is_text(action: do.Action) -> bool:
    is_whitespace = isinstance(action, do.Chord) and action.keys in _WHITESPACE
    return is_whitespace or isinstance(action, do.Text | do.LineBreak | do.Caret)


def _snippet(steps: Sequence[do.Action]) -> do.Snippet:
    text, places = "", []
    for step in steps:
        match step:
            case do.Text():
                text += step.text
            case do.Chord(keys, count):
                text += _WHITESPACE[keys] * count
            case do.LineBreak():
                text += "\n"
            case _:
                places.append(len(text))
    return do.Snippet(text, tuple(places))
