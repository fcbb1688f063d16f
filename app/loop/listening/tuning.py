"""Keeps the recognisers in step with the settings, the profile and what can be said now."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future
from typing import TYPE_CHECKING, Any

from app.context.active_dictionaries import ActiveDictionaries
from app.loop.clock import Clock
from app.loop.events import AvailablePhrases, Notice, Tell
from app.loop.learning.corrections import current_profile
from app.loop.listening.recognizers import Recognizers, Task
from app.settings import Settings
from app.store.dictionaries import Shelf
from engine.dictionary.active import Entries
from engine.vocabulary import Phrase

if TYPE_CHECKING:
    from engine.voice.profile import Profile

_REFRESH_SECONDS = 0.7
_RETRY_SECONDS = 3
_FIRST_START = "Getting ready for this computer. This takes up to half a minute, and happens once."
_REFITTING = "Fitting your profile to this version's models. This happens once."


class Tuner:
    """Dictionaries are read and compiled by `worker`. Those that were there before are heard meanwhile."""

    def __init__(
        self,
        recognizers: Recognizers,
        dictionaries: ActiveDictionaries,
        worker: Executor,
        *,
        tell: Tell,
        clock: Clock,
        fixed_profile: "Profile | None",
    ) -> None:
        self.dictionaries = dictionaries
        self.entries: Entries = {}
        self.context = dictionaries.context()  # of `entries`
        self.fault = ""
        self.fixed_profile = fixed_profile
        self.recognizers = recognizers
        self._worker = worker
        self._tell = tell
        self._clock = clock
        self._is_tuned = self._is_up_to_date = False
        self._taught: Sequence[str] = ()
        self._told: AvailablePhrases | None = None
        self._to_prepare: Iterator[Sequence[Phrase]] = iter(())
        self._reading: Future[Shelf] | None = None
        self._preparing: Future[Any] | None = None
        self._refreshed_at = self._failed_at = clock.now()

    @property
    def is_settled(self) -> bool:
        return self._is_up_to_date or bool(self.fault)

    def outdate(self) -> None:
        """What can be said may have changed."""
        self._is_up_to_date = False

    def choose(self, dictionary: str) -> None:
        self.dictionaries.choose(dictionary)
        self._to_prepare = self.dictionaries.likely()

    def retune(self) -> None:
        """The recognisers are built afresh."""
        self._is_tuned = self._is_up_to_date = False
        self.fault = ""

    def fail(self, message: str) -> None:
        self.fault = message
        self._failed_at = self._clock.now()

    def hold_problems_back(self, is_held: bool) -> None:
        """Once that ends, they are told for the dictionaries as they are read next."""
        if is_held:
            self.dictionaries.holds_problems_back = True
        elif self.dictionaries.holds_problems_back and not self._reading:
            self.follow_files(at_once=True)
            if not self._reading:
                self.dictionaries.holds_problems_back = self._is_up_to_date = False

    def follow_files(self, *, at_once: bool = False) -> None:
        now = self._clock.now()
        if self.fault and now - self._failed_at > _RETRY_SECONDS:
            self.retune()  # a user with no hands cannot restart it
        if self._is_tuned and not self._reading and (at_once or now - self._refreshed_at > _REFRESH_SECONDS):
            self._refreshed_at = now
            if self.dictionaries.have_changed():
                self._reading = self._worker.submit(self._read_dictionaries)
        if self._reading and self._reading.done():
            reading, self._reading = self._reading, None
            self._take(reading.result())

    def update(
        self, settings: Settings, task: Task, test_entries: Entries | None, announce: Callable[[str], None]
    ) -> None:
        """`announce` is told why the start is slow."""
        if self.is_settled:
            return
        if not self._is_tuned:
            self._tune(settings, announce)
        active = self.dictionaries.active(self._taught)
        self.context = self.dictionaries.context()
        self.entries = active.entries
        if task is Task.SPOT:
            self.entries = self.dictionaries.wake_entries(active, settings.wake_phrase, self._taught)
        names = tuple(each.name for each in active.dictionaries)
        available = AvailablePhrases(names, tuple(self.entries.values()), active.dictionaries)
        if available != self._told:
            self._told = available
            self._tell(available)
        if test_entries is not None:
            self.entries = test_entries
        self.recognizers.listen_for(task, tuple(entry.phrase for entry in self.entries.values()))
        self._is_up_to_date = True

    def prepare_ahead(self) -> None:
        """Call it while nothing is being said."""
        if (not self._preparing or self._preparing.done()) and (phrases := next(self._to_prepare, None)):
            self._preparing = self._worker.submit(self.recognizers.prepare, phrases)

    def close(self) -> None:
        self._worker.shutdown(wait=False, cancel_futures=True)

    def _read_dictionaries(self) -> Shelf:
        shelf = self.dictionaries.read()
        self.recognizers.prepare(self.dictionaries.phrases_with(shelf))
        return shelf

    def _take(self, shelf: Shelf) -> None:
        self.dictionaries.take(shelf)
        self._to_prepare = self.dictionaries.likely()
        self._is_up_to_date = False

    def _tune(self, settings: Settings, announce: Callable[[str], None]) -> None:
        if self.recognizers.needs_compiling():
            announce(_FIRST_START)
            self.recognizers.compile()
        profile = self.fixed_profile
        if not profile and settings.profile:
            profile, damage = current_profile(settings.profile, lambda: announce(_REFITTING))
            if damage:
                self._tell(Notice(damage))
        self.recognizers.tune(settings, profile)
        self._taught = list(profile.sounds) if profile else []
        # At the start there is nothing to hear until the dictionaries are read.
        self._take(self.dictionaries.shelf or self.dictionaries.read())
        self._is_tuned = True
