"""Keeps the library's lists in step with the user's scripts."""

from concurrent.futures import Executor, Future

from app.loop.clock import Clock
from app.loop.events import Notice, Resolved, Tell
from app.scripts.process import Catalogue, ScriptProcess, Stamps, script_stamps
from app.store.dictionaries import Library
from app.store.log import explained

_LOOK_SECONDS, _LEAST_SECONDS, _MOST_SECONDS = 0.7, 3.0, 60.0
_ABOUT = "<scripts>"


class ScriptLists:
    """A list is asked again when a script is saved, after any command, and once a minute."""

    def __init__(self, process: ScriptProcess, library: Library, worker: Executor, clock: Clock, tell: Tell) -> None:
        self._process = process
        self._library = library
        self._worker = worker
        self._clock = clock
        self._tell = tell
        self._stamps: Stamps = {}
        self._reading: Future[Catalogue] | None = None
        self._known = Catalogue()
        self._looked_at = self._read_at = clock.now() - _MOST_SECONDS
        self._may_have_changed = False

    @property
    def is_first_reading(self) -> bool:
        """Until then, a dictionary's lines that need a script's list would be told as errors."""
        return bool(self._reading) and not self._known.lists and not self._known.actions

    def note_command(self) -> None:
        self._may_have_changed = True

    def step(self, *, is_allowed: bool) -> None:
        self._process.is_allowed, now = is_allowed, self._clock.now()
        if not self._reading and now - self._looked_at > _LOOK_SECONDS:
            self._looked_at = now
            stamps = script_stamps() if is_allowed else {}
            is_due = now - self._read_at > (_LEAST_SECONDS if self._may_have_changed else _MOST_SECONDS)
            if stamps != self._stamps or (self._known.lists and is_due):
                self._stamps, self._read_at, self._may_have_changed = stamps, now, False
                self._reading = self._worker.submit(self._process.read)
        if self._reading and self._reading.done():
            reading, self._reading = self._reading, None
            error = reading.exception()
            self._take(Catalogue(problems=[explained(error)]) if isinstance(error, Exception) else reading.result())

    def close(self) -> None:
        self._worker.shutdown(wait=False, cancel_futures=True)
        self._process.is_allowed = False
        self._process.close()

    def _take(self, catalogue: Catalogue) -> None:
        if catalogue.problems != self._known.problems:
            self._tell(Resolved(_ABOUT))
            if catalogue.problems:
                self._tell(Notice("\n".join(catalogue.problems), about=_ABOUT))
        self._known = catalogue
        self._library.set_script_lists(catalogue.values)
