"""The files and git branches of a shell's folder, as words that the shell takes for nothing but names."""

import os
import shlex
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path

from app.workers.processes import ChildFailed, run
from engine.dictionary.names import EITHER, Way, spoken_values, ways_to_say
from engine.grammar.elements import Choice, WordList
from engine.readings.pronouncer import Pronouncer

_MOST_NAMES = 500
_GIT_SECONDS = 1.0


def files_in(folder: Path) -> list[str]:
    with suppress(OSError), os.scandir(folder) as entries:
        return sorted(entry.name for entry in islice(entries, _MOST_NAMES))
    return []


def branches_in(folder: Path) -> list[str]:
    """None outside a repository, or with no git."""
    command = ["git", "-C", str(folder), "for-each-ref", "--format=%(refname:short)", "refs/heads"]
    with suppress(ChildFailed):
        return run(command, seconds=_GIT_SECONDS).decode(errors="surrogateescape").split()[:_MOST_NAMES]
    return []


def shell_list(kind: str, names: Sequence[str], pronouncer: Pronouncer) -> WordList:
    """What could mean two names is left out: with report.txt and report.pdf, "report" alone is neither."""
    names_by_way: dict[Way, set[str]] = defaultdict(set)
    for name in filter(str.isprintable, names):
        for way in ways_to_say(name):
            names_by_way[way].add(name)
    names_by_words = {" ".join(way): own for way, own in names_by_way.items()}
    values = []
    for said in spoken_values(names_by_way, pronouncer):
        meant = {name for words in str(said.value).split(EITHER) for name in names_by_words[words]}
        if len(meant) == 1:
            values.append(replace(said, value=_as_an_argument(meant.pop())))
    return WordList(kind, Choice(tuple(values)), is_live=True)


def _as_an_argument(name: str) -> str:
    return shlex.quote(f"./{name}" if name.startswith("-") else name)
