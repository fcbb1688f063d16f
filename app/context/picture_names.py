"""Adds the words of the window's picture to the lists of names, on a thread of its own, since that takes long."""

from collections.abc import Callable, Collection
from concurrent.futures import Executor, Future

from app.context.names import UNREAD, Names
from app.desktop.interface import FocusedWindow
from app.desktop.picture.image import Picture
from app.desktop.picture.reading import Reading
from app.desktop.readings import Readings
from engine.dictionary.names import name_list
from engine.editing.words import runs_of, text_list
from engine.errors import DemivoxError
from engine.grammar.elements import Choice, Replacements, WordList
from engine.grammar.live_lists import CONTROLS, FIELD_WORDS, NAMES, PICTURE
from engine.readings.pronouncer import Pronouncer

_TAKING_SECONDS = 8.0


class PictureNames:
    """Only the listening thread calls it. `prepare` does the slow part of taking a list in, on the worker."""

    def __init__(
        self,
        readings: Readings,
        worker: Executor,
        pronouncer: Pronouncer,
        *,
        take: Callable[[], Future[Picture | None]],
        prepare: Callable[[WordList], None],
    ) -> None:
        self._readings = readings
        self._worker = worker
        self._pronouncer = pronouncer
        self._take = take
        self._prepare = prepare
        self._made: dict[str, tuple[object, WordList]] = {}
        self._early: Future[Names] | None = None
        self._early_kinds = set[str]()

    @property
    def lists(self) -> Replacements:
        """Those that have been made for the speech that is under way."""
        job = self._early
        return job.result().lists if job and job.done() and not job.exception() else {}

    def read_early(self, wanted: Collection[str], known: Names, window: FocusedWindow) -> None:
        """During the pause after the speech, but only where the name is likely to be in the picture alone."""
        if self._early:
            return
        is_in_use, kinds = self._readings.is_picture_in_use(window), list[str]()
        controls = known.lists.get(NAMES[CONTROLS[0]])
        if CONTROLS[0] in wanted and controls and (is_in_use or not controls.choice.items):
            kinds += CONTROLS
        began_like_select = "option" in wanted
        if FIELD_WORDS[0] in wanted and known.remark_on(FIELD_WORDS) == UNREAD and (is_in_use or began_like_select):
            kinds += FIELD_WORDS
        if kinds:
            self._early, self._early_kinds = self.read(kinds, known.lists), set(kinds)

    def read(self, kinds: Collection[str], known: Replacements) -> Future[Names]:
        """No lists where there is no picture to be had. A remark tells what the user can do about that."""
        if self._early and self._early_kinds.issuperset(kinds):
            return self._early
        return self._worker.submit(self._read, kinds, known, self._take())

    def forget(self) -> None:
        self._early = None

    def close(self) -> None:
        self._worker.shutdown(wait=False)

    def _read(self, kinds: Collection[str], known: Replacements, taken: Future[Picture | None]) -> Names:
        try:
            picture = taken.result(_TAKING_SECONDS)
            reading = self._readings.read_picture(picture) if picture else None
        except (DemivoxError, TimeoutError) as error:
            return Names(remarks={PICTURE: str(error)})
        lists: dict[WordList, WordList] = {}
        for twins in (CONTROLS, FIELD_WORDS):
            if reading and twins[0] in kinds:
                listed = self._list(twins[0], reading, known.get(NAMES[twins[0]], NAMES[twins[0]]))
                lists |= {NAMES[name]: listed for name in twins}
        return Names(lists)

    def _list(self, kind: str, reading: Reading, known: WordList) -> WordList:
        source = reading.as_field().text, known
        if kind in self._made and self._made[kind][0] == source:
            return self._made[kind][1]
        if kind in CONTROLS:
            seen = name_list(kind, reading.names(), self._pronouncer, single_words=True)
        else:
            seen = text_list(runs_of(reading.as_field()), self._pronouncer)
        sounds = {each.words for each in known.named}
        new = (each for each in seen.named if each.words not in sounds)
        listed = WordList(PICTURE, Choice((*known.named, *new)), is_live=True)
        self._prepare(listed)
        self._made[kind] = source, listed
        return listed
