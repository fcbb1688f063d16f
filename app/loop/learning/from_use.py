"""Learning from everyday use, if the user has agreed to it. Only the listening thread calls this."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor, Future
from pathlib import Path

from app.loop.clock import Clock
from app.loop.events import Heard, Notice, Tell, UsesKept
from app.loop.learning.notes import note_use
from app.settings import Settings
from app.store.log import report_bug
from app.store.profiles import load_profile, profile_folder
from app.store.uses import keep_uses
from engine.errors import DemivoxError
from engine.voice.profile import Profile, Take
from engine.voice.use.collector import UseCollector, is_fit_due
from engine.voice.use.counts import Usage

IDLE_SECONDS = 20.0
_TAKES_A_SAVE = 20
_LONGEST_UNSAVED_SECONDS = 900.0


class UseLearner:
    """`worker` does all that touches the disk, one job at a time. `fit` fits a scorer in a profile's folder."""

    def __init__(self, worker: Executor, fit: Callable[[Path, str], None], *, clock: Clock, tell: Tell) -> None:
        self._worker, self._fit, self._clock, self._tell = worker, fit, clock, tell
        self._name, self._collector = "", UseCollector()
        self._heard_at = self._saved_at = clock.now()
        self._jobs: list[tuple[str, Future[Profile | None]]] = []
        self._scorer, self._last_fault = Settings.scorer, ""

    def follow(self, settings: Settings) -> None:
        """What is not saved yet is dropped when the user switches learning off."""
        name, self._scorer = settings.profile if settings.learn_from_use else "", settings.scorer
        if name != self._name:
            if settings.learn_from_use:
                self.save(fit=False)
            self._name, self._collector = name, UseCollector()

    def on_heard(self, heard: Heard) -> None:
        self._heard_at = self._clock.now()
        if self._name and (heard.acted or not heard.utterance.accepted):
            # Text that could not be read back may have gone to a password prompt, as in a terminal.
            note_use(self._collector, heard.utterance, heard.entries, self._heard_at, is_private=heard.is_unseen)

    def step(self) -> Profile | None:
        """Call it while nothing is being said. Returns the profile when it has a new fit."""
        now = self._clock.now()
        if self._name and not self._jobs and now - self._heard_at > IDLE_SECONDS:
            self._collector.settle(now)
            if self._collector.usage.new_takes >= _TAKES_A_SAVE or now - self._saved_at > _LONGEST_UNSAVED_SECONDS:
                self.save(fit=True)
        return self._finish(*self._jobs.pop(0)) if self._jobs and self._jobs[0][1].done() else None

    def save(self, *, fit: bool) -> None:
        self._saved_at = self._clock.now()
        self._collector.settle(self._saved_at)
        takes, usage = self._collector.hand_over()
        if self._name and usage.phrases:
            self._jobs.append((self._name, self._worker.submit(self._keep, self._name, takes, usage, fit=fit)))

    def drop_unsaved(self) -> None:
        self._collector = UseCollector()

    def _keep(self, name: str, takes: Sequence[Take], usage: Usage, *, fit: bool) -> Profile | None:
        kept = keep_uses(profile_folder(name), takes, usage)
        if not fit or not is_fit_due(kept.usage):
            return None
        self._fit(profile_folder(name), self._scorer)
        return load_profile(name)[0]

    def _finish(self, name: str, job: Future[Profile | None]) -> Profile | None:
        if error := job.exception():
            fault = str(error) if isinstance(error, DemivoxError) else report_bug(error)
            if fault != self._last_fault:
                self._tell(Notice(f"Learning from use has failed, and will be tried again: {fault}"))
            self._last_fault = fault
            return None
        self._last_fault = ""
        self._tell(UsesKept(name))
        return job.result() if name == self._name else None
