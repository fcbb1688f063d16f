"""Every dictionary as it was read at one moment. Nothing here touches a file, so no call takes long."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from engine.dictionary.active import Active, Marks, combine, select
from engine.dictionary.entry import Entry
from engine.dictionary.syntax.parser import Dictionary

_COMBINATIONS_KEPT = 64

Stamp = tuple[Path, *tuple[int, ...]]  # a file, and what changes when it or the scripts' lists do


class Shelf:
    """Any thread may use it. `read` is keyed by the name in lower case. `listed` leaves out files given by path."""

    def __init__(
        self, read: Mapping[str, tuple[Stamp, Dictionary]] | None = None, listed: Sequence[Dictionary] = ()
    ) -> None:
        self.listed = listed  # the user's own first
        self.stamps = {key: stamp for key, (stamp, _) in (read or {}).items()}
        self._dictionaries = {key: dictionary for key, (_, dictionary) in (read or {}).items()}
        self._combined: dict[tuple[int, ...], Active] = {}

    def __bool__(self) -> bool:
        return bool(self._dictionaries)

    def get(self, name: str) -> Dictionary | None:
        return self._dictionaries.get(name.casefold())

    def home(self, entry: Entry) -> Dictionary:
        homes = (each for each in self._dictionaries.values() if any(entry.written is own for own in each.entries))
        return next(homes, Dictionary("", None, ()))

    def active(self, chosen: str = "", window: Sequence[str] = (), marks: Marks = "") -> Active:
        """What can be said, given the chosen dictionary, the focused window's class and title, and the marks."""
        ranked = select(self.listed, self.get(chosen), window, marks)
        key = tuple(map(id, ranked))
        active = self._combined.get(key) or combine(ranked)
        if len(self._combined) >= _COMBINATIONS_KEPT:
            self._combined = {}
        self._combined[key] = active
        return active

    def changed_in(self, newer: "Shelf") -> list[str]:
        """The names of those that came, went or changed."""
        both = self.stamps | newer.stamps
        return sorted(stamp[0].stem for key, stamp in both.items() if self.stamps.get(key) != newer.stamps.get(key))
