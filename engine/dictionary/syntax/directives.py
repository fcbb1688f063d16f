"""The lines that start with @. They hold for the whole dictionary, wherever they stand."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from engine.dictionary.program_kinds import PROGRAM_KINDS
from engine.dictionary.suggestions import did_you_mean
from engine.dictionary.syntax import limits
from engine.dictionary.syntax.lines import is_list
from engine.errors import DemivoxError

_SWITCHES = ("always", "grid", "numbered", "moving", "chain")


@dataclass(frozen=True)
class Directives:
    windows: tuple[str, ...] = ()
    kinds: tuple[str, ...] = ()  # of program. The windows above are of the first.
    chain: bool = False
    always: bool = False
    grid: bool = False
    numbered: bool = False
    moving: bool = False

    def with_line(self, line: str) -> "Directives":
        """These directives, and the one on a tidy line."""
        name, _, argument = " ".join(line.replace('"', "").split()).partition(" ")
        name = name[1:].lower()
        if name == "window":
            windows = tuple(filter(None, map(str.strip, argument.split(","))))
            if not windows:
                raise DemivoxError("@window needs a window's class or title, as in: @window firefox, chromium")
            if len(self.windows) + len(windows) > limits.WINDOWS:
                raise DemivoxError(f"a dictionary may name at most {limits.WINDOWS:,} windows")
            return replace(self, windows=self.windows + windows)
        if name == "kind":
            return replace(self, kinds=self.kinds + _kinds(argument))
        if name not in _SWITCHES:
            known = [f"@{known}" for known in ("window", "kind", "list", *_SWITCHES)]
            raise DemivoxError(f'unknown directive "@{name[:40]}"{did_you_mean(f"@{name}", known)}')
        if argument:
            raise DemivoxError(f"@{name} stands alone on its line")
        return Directives(**{**vars(self), name: True})

    def lines(self) -> list[str]:
        named = {"kind": self.kinds, "window": self.windows}
        lines = [f"@{name} {', '.join(values)}" for name, values in named.items() if values]
        return lines + [f"@{name}" for name in _SWITCHES if getattr(self, name)]


def _kinds(argument: str) -> tuple[str, ...]:
    kinds = tuple(argument.lower().replace(",", " ").split())
    if not kinds or not set(kinds) <= PROGRAM_KINDS.keys():
        raise DemivoxError(f"@kind needs one or more of {', '.join(PROGRAM_KINDS)}, as in: @kind terminal")
    return kinds


def is_directive(line: str) -> bool:
    """Not so a list, which is part of the phrases."""
    return line.startswith(("@", '"@')) and not is_list(line)


def window_name(pattern: str) -> str:
    """The words that it looks for: "class:kate" gives "kate"."""
    return re.sub("(?i)^(class|title): *", "", pattern)


def window_match(patterns: Sequence[str], window: Sequence[str]) -> int | None:
    """0 if a pattern is in the window's class, 1 if one is in its title. Whole words count, in any letter case.

    `class:` or `title:` before a pattern confines it to that part.
    """
    for place, (part, name) in enumerate(zip(("class", "title"), window, strict=False)):
        for pattern in patterns:
            words = re.sub(f"^{part}: *", "", pattern.casefold())
            start = "" if words.startswith(".") else "(?<![a-z0-9])"  # as in ".py", the end of a file's name
            if re.search(rf"{start}{re.escape(words)}(?![a-z0-9])", name.casefold()):
                return place
    return None
