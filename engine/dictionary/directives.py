"""The lines that start with @. They hold for the whole dictionary, wherever they stand."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from engine.dictionary.output import did_you_mean
from engine.errors import DemivoxError

_SWITCHES = ("always", "grid", "chain")


@dataclass(frozen=True)
class Directives:
    windows: tuple[str, ...] = ()
    chain: bool = False
    always: bool = False
    grid: bool = False

    def with_line(self, line: str) -> "Directives":
        """These directives, and the one on a tidy line."""
        name, _, argument = " ".join(line.replace('"', "").split()).partition(" ")
        name = name[1:].lower()
        if name == "window":
            windows = tuple(filter(None, map(str.strip, argument.split(","))))
            if not windows:
                raise DemivoxError("@window needs a window's class or title, as in: @window firefox, chromium")
            return replace(self, windows=self.windows + windows)
        if name not in _SWITCHES:
            known = [f"@{known}" for known in ("window", *_SWITCHES)]
            raise DemivoxError(f'unknown directive "@{name[:40]}"{did_you_mean(f"@{name}", known)}')
        if argument:
            raise DemivoxError(f"@{name} stands alone on its line")
        return Directives(**{**vars(self), name: True})

    def lines(self) -> list[str]:
        windows = [f"@window {', '.join(self.windows)}"] if self.windows else []
        return windows + [f"@{name}" for name in _SWITCHES if getattr(self, name)]


def is_directive(line: str) -> bool:
    return line.startswith(("@", '"@'))


def window_match(patterns: Iterable[str], names: Iterable[str]) -> int | None:
    """The place of the first of a window's names that holds one of the patterns as whole words, in any case."""
    expressions = [rf"(?<![a-z0-9]){re.escape(pattern.casefold())}(?![a-z0-9])" for pattern in patterns]
    for place, name in enumerate(names):
        if any(re.search(expression, name.casefold()) for expression in expressions):
            return place
    return None
