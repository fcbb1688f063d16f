"""Reads the names on the screen for speech that needs them, on a thread of its own, and makes lists of them."""

from collections.abc import Callable, Collection, Sequence
from concurrent.futures import Executor, Future
from dataclasses import dataclass, field
from typing import NamedTuple

from app.desktop.interface import FocusedWindow
from app.desktop.screen import Screen, window_names
from app.loop.clock import Clock
from engine.dictionary.names import name_list
from engine.errors import DemivoxError
from engine.grammar.elements import Replacements, WordList
from engine.grammar.live_lists import NAMES
from engine.readings.pronouncer import Pronouncer

_STALE_SECONDS = 4.0  # talk may go on for minutes, and a command come in the middle of it
_SURVEY_SECONDS = 3.0
_RECENT_WORDS = 40


class Surveyed(NamedTuple):
    focused: FocusedWindow
    windows: Sequence[FocusedWindow]
    recent_text: str


Survey = Future[Surveyed]


@dataclass(frozen=True)
class Names:
    lists: Replacements = field(default_factory=dict)
    remark: str = ""  # why a name that shows may be missing


class NameReader:
    """Only the listening thread calls it. `prepare` does the slow part of taking a list in, on the worker."""

    def __init__(
        self,
        screen: Screen,
        worker: Executor,
        pronouncer: Pronouncer,
        *,
        survey: Callable[[Collection[str]], Survey],
        prepare: Callable[[WordList], None],
        clock: Clock,
    ) -> None:
        self._screen = screen
        self._worker = worker
        self._pronouncer = pronouncer
        self._survey = survey
        self._prepare = prepare
        self._clock = clock
        self._made: dict[str, tuple[list[str], WordList]] = {}
        self._job: Future[Names] | None = None
        self._kinds: set[str] = set()
        self._read_at = clock.now()

    @property
    def lists(self) -> Replacements:
        """Those that have been read for the speech that is under way."""
        job = self._job
        return job.result().lists if job and job.done() and not job.exception() else {}

    def read(self, kinds: Collection[str]) -> Future[Names]:
        """What has been read for this speech is not read again."""
        if self._job and self._clock.now() - self._read_at > _STALE_SECONDS and self._job.done():
            self.forget()
        if not self._job or not self._kinds.issuperset(kinds):
            missing = set(kinds) - self._kinds
            self._kinds |= missing
            self._read_at = self._clock.now()
            self._job = self._worker.submit(self._read, missing, self._survey(missing), self._job)
        return self._job

    def forget(self) -> None:
        """The speech is over, and what it does may change the screen."""
        self._job = None
        self._kinds = set()

    def close(self) -> None:
        self._worker.submit(self._screen.close)
        self._worker.shutdown(wait=False)

    def _read(self, kinds: Collection[str], survey: Survey, earlier: Future[Names] | None) -> Names:
        known = earlier.result() if earlier else Names()  # the one worker is done with it
        lists, remark = dict(known.lists), known.remark
        try:
            surveyed = survey.result(_SURVEY_SECONDS)
        except TimeoutError:
            return Names(lists, "The desktop was too busy to tell what it shows.")
        for kind in kinds:
            names: list[str] = []
            try:
                names = [] if surveyed.focused.locked else self._names(kind, surveyed)
            except DemivoxError as error:
                remark = str(error)
            lists[NAMES[kind]] = self._list(kind, names)
            if kind == "control":
                remark = remark or self._screen.left_out
        return Names(lists, remark)

    def _names(self, kind: str, surveyed: Surveyed) -> list[str]:
        match kind:
            case "control":
                controls = self._screen.showing(surveyed.focused)
                self._screen.readings.keep(surveyed.focused, controls)
                return [control.name for control in controls]
            case "label":
                return [control.name for control in self._screen.own_controls(surveyed.focused)]
            case "window":
                return [name for window in surveyed.windows for name in window_names(window)]
            case "program":
                return [name for program in self._screen.menu.programs() for name in program.names]
        words = surveyed.recent_text.split()[-_RECENT_WORDS:]
        return [" ".join(words[at : at + size]) for size in (1, 2) for at in range(len(words) - size + 1)]

    def _list(self, kind: str, names: list[str]) -> WordList:
        if kind not in self._made or self._made[kind][0] != names:
            made = name_list(kind, names, self._pronouncer, single_words=kind in ("window", "program"))
            self._prepare(made)
            self._made[kind] = names, made
        return self._made[kind][1]
