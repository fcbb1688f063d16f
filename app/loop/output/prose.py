"""Where dictated text goes, and how a word of it is picked to be said again. It only plans the keys."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from app.loop.output.plan import Declined
from app.loop.output.text_memory import TextMemory, letters_in
from engine.dictation.prose import as_prose
from engine.dictionary.actions.kinds import Prose
from engine.dictionary.names import words_of

Keys = list[tuple[str, ...]]


@dataclass(frozen=True)
class Selection:
    before: str
    word: str
    after: str


def text_to_type(prose: Prose, typed: TextMemory, selection: Selection | None, read: Callable[[], str | None]) -> str:
    """What was last typed may not have reached the program yet, so it counts for more than what is read there."""
    if selection:
        return as_prose(prose.text, selection.before, replaces=selection.word, names=prose.names)
    return as_prose(prose.text, typed.tail or read() or "", names=prose.names)


def keys_to_select(value: str, tail: str) -> tuple[Selection, Keys]:
    """The last place where those words stand in the text before the cursor."""
    ways = [r"\W+".join(map(re.escape, words_of(way))) for way in value.split(" / ") if words_of(way)]
    found = list(re.finditer(rf"(?i)(?<!\w)(?:{'|'.join(ways)})(?!\w)", tail.replace("’", "'"))) if ways else []
    if not found:
        raise Declined(f"“{value}” was not just typed here")
    start, end = found[-1].span()
    keys: Keys = [("left",)] * letters_in(tail[end:])
    return Selection(tail[:start], tail[start:end], tail[end:]), keys + [("shift", "left")] * letters_in(
        tail[start:end]
    )
