"""Reads the names on the screen while somebody speaks, on a thread of its own, and makes lists of them."""

import math
from collections.abc import Callable, Collection, Sequence
from concurrent.futures import Executor, Future
from dataclasses import dataclass, field
from typing import NamedTuple

from app.desktop.interface import FocusedWindow
from app.desktop.screen import Screen, window_names
from app.loop.clock import Clock
from app.store.log import report_bug
from engine.dictionary.names import name_list
from engine.errors import DemivoxError
from engine.grammar.elements import Replacements, WordList
from engine.grammar.live_lists import NAMES
from engine.readings.pronouncer import Pronouncer

_SOONEST_SECONDS, _STALE_SECONDS = 0.5, 4.0
_SURVEY_SECONDS = 1.0
_RECENT_WORDS = 40


class Surveyed(NamedTuple):
    focused: FocusedWindow
    windows: Sequence[FocusedWindow]
    recent_text: str


Survey = Future[Surveyed]


@dataclass(frozen=True)
class Names:
    lists: Replacements = field(default_factory=dict)
    fault: str = ""  # why the focused program has no controls


class NameReader:
    """Only the listening thread calls it. `prepare` does the slow part of taking a list in, on the worker."""

    def __init__(
        self,
        screen: Screen,
        worker: Executor,
        pronouncer: Pronouncer,
        prepare: Callable[[WordList], None],
        clock: Clock,
    ) -> None:
        self.names = Names()
        self._screen, self._worker, self._pronouncer, self._prepare = screen, worker, pronouncer, prepare
        self._clock, self._read_at = clock, -math.inf
        self._job: Future[Names] | None = None
        self._made: dict[str, tuple[list[str], WordList]] = {}

    def on_speech(self, kinds: Collection[str], survey: Callable[[], Survey], *, begins: bool) -> None:
        """Talk may go on for minutes, and a command come in the middle of it."""
        is_due = self._clock.now() - self._read_at > (_SOONEST_SECONDS if begins else _STALE_SECONDS)
        if kinds and is_due and not self._job:
            self._read_at, self._job = self._clock.now(), self._worker.submit(self._read, kinds, survey())

    def take_new(self) -> bool:
        """Whether `names` has just changed."""
        if not self._job or not self._job.done():
            return False
        job, old, self._job = self._job, self.names, None
        self.names = Names(fault=report_bug(error)) if (error := job.exception()) else job.result()
        return self.names.lists != old.lists

    def _read(self, kinds: Collection[str], survey: Survey) -> Names:
        names: dict[str, list[str]] = {kind: [] for kind in NAMES}
        try:
            focused, windows, recent_text = survey.result(_SURVEY_SECONDS)
        except TimeoutError:
            return Names()
        fault = ""
        if focused.locked:
            return Names()
        try:
            controls = self._screen.showing(focused) if {"control", "label"} & {*kinds} else []
        except DemivoxError as error:
            controls, fault = [], str(error)
        names["control"] = [control.name for control in controls]
        names["label"] = [control.name for control in controls if control.is_own]
        names["window"] = [name for window in windows for name in window_names(window)]
        words = recent_text.split()[-_RECENT_WORDS:]
        names["recent"] = [" ".join(words[at : at + size]) for size in (1, 2) for at in range(len(words) - size + 1)]
        if "program" in kinds:
            names["program"] = [name for program in self._screen.menu.programs() for name in program.names]
        return Names({NAMES[kind]: self._list(kind, names[kind]) for kind in kinds}, fault)

    def _list(self, kind: str, names: list[str]) -> WordList:
        if kind not in self._made or self._made[kind][0] != names:
            made = name_list(kind, names, self._pronouncer, single_words=kind in ("window", "program"))
            self._prepare(made)
            self._made[kind] = names, made
        return self._made[kind][1]
