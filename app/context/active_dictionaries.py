"""What can be said now, given the chosen dictionary, the focused window, the grid, and sleep."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import get_args

from app.context.meaning import Context
from app.desktop.interface import FocusedWindow
from app.loop.events import Notice, Resolved, Tell
from app.settings import Settings
from app.store.dictionaries import Library, Shelf
from engine.actions.kinds import Wake
from engine.dictionary.active import Active, Entries, Marks, by_identity, combine, entry_for_all_speech
from engine.dictionary.entry import Entry
from engine.dictionary.program_kinds import PROGRAM_KINDS
from engine.dictionary.syntax.directives import window_name
from engine.dictionary.syntax.parser import Dictionary
from engine.errors import DemivoxError
from engine.vocabulary import Phrase

_PROBLEMS_TOLD = 5
_MANY_PHRASES = 600


class ActiveDictionaries:
    """With `only_chosen`, the dictionaries that are always on or follow a window are left out."""

    def __init__(self, library: Library, tell: Tell, only_chosen: bool = False) -> None:
        self.shelf = Shelf()
        self.holds_problems_back = False
        self._library = library
        self._chosen = ""
        self._window = FocusedWindow()
        self._marks: Marks = ""
        self._tell, self._only_chosen = tell, only_chosen
        self._checked: dict[str, tuple[Dictionary, set[str]]] = {}  # with the sounds that were taught then
        self._told: set[str] = set()  # the dictionaries whose problems have been told
        self._missing = ""
        self._wake_for: tuple[str, set[str]] = ("", set())
        self._wake_entry: Entry | None = None

    def choose(self, name: str) -> None:
        self._chosen = name

    def follow(self, window: FocusedWindow) -> None:
        self._window = window

    def set_marks(self, kind: Marks, *, shown: bool) -> None:
        if shown or self._marks == kind:
            self._marks = kind if shown else ""

    def have_changed(self) -> bool:
        return self._library.has_changed_since(self.shelf)

    def read(self) -> Shelf:
        """It may take long. This and `phrases_with` may be called on any thread."""
        return self._library.shelf()

    def phrases_with(self, shelf: Shelf) -> tuple[Phrase, ...]:
        chosen = self._chosen if shelf.get(self._chosen) else ""
        return self._combination(shelf, chosen, self._window.names, self._marks).phrases

    def take(self, shelf: Shelf) -> None:
        old, self.shelf = self.shelf, shelf
        for name in old.changed_in(shelf):
            self._resolve(name)

    def active(self, taught: Collection[str] = ()) -> Active:
        """A dictionary's problems are told once after each change: at once, or else when its window has the focus."""
        active = self._combination(self.shelf, self._usable_choice(), self._window.names, self._marks)
        # The damage may be the very reason why these are not active: it may have taken their @ lines.
        damaged = [each for each in self.shelf.listed if each.problems and not each.follows_windows]
        for dictionary in () if self.holds_problems_back else (*active.dictionaries, *damaged):
            checked, taught_then = self._checked.get(dictionary.name, (None, set()))
            sounds_changed = taught_then != set(taught) and not all(entry.phrase.words for entry in dictionary.entries)
            if checked is not dictionary or sounds_changed:
                self._resolve(dictionary.name)
                self._checked[dictionary.name] = dictionary, set(taught)
                if problems := problems_of(dictionary, taught):
                    if len(problems) > _PROBLEMS_TOLD:
                        problems[_PROBLEMS_TOLD:] = [f"and {len(problems) - _PROBLEMS_TOLD} more"]
                    self._told.add(dictionary.name)
                    self._tell(Notice("\n".join(problems), about=dictionary.name))
        return active

    def context(self) -> Context:
        shelf, chosen, marks = self.shelf, self._usable_choice(), self._marks
        own = shelf.get(chosen)
        return Context(
            window=self._window,
            active_in=lambda window: self._combination(shelf, chosen, window.names, marks),
            chosen_is_shipped=bool(own and not own.follows_windows and self._library.is_shipped(chosen)),
            dictionary_for=lambda name, entry: name and self._library.target(name, shelf.home(entry)),
        )

    def wake_entries(self, active: Active, wake_phrase: str, taught: Collection[str]) -> Entries:
        """Only the waking is kept of each: asleep, nothing else may fire."""
        if (wake_phrase, set(taught)) != self._wake_for or not self._wake_entry:
            self._wake_for = wake_phrase, set(taught)
            self._wake_entry = Entry(0, self._wake_phrase(wake_phrase, taught), "", "{wake}", (Wake(),), ())
        entries = [self._wake_entry, *active.wake_entries]
        return by_identity(replace(entry, output="{wake}", actions=(Wake(),)) for entry in entries)

    def likely(self) -> Iterator[tuple[Phrase, ...]]:
        """The sets of phrases that the grid, a change of window or `{use}` may bring, if they may be slow to compile.

        The shipped ones take a few hundredths of a second, and a megabyte each to keep.
        """
        for active in self._likely_combinations():
            has_own = any(self._library.is_own(each.name) and not each.always for each in active.dictionaries)
            if has_own or len(active.entries) > _MANY_PHRASES:
                yield active.phrases

    def _likely_combinations(self) -> Iterator[Active]:
        shelf, chosen = self.shelf, self._usable_choice()
        for marks in get_args(Marks)[1:]:
            yield self._combination(shelf, chosen, (), marks)
        for windows in [each.windows for each in shelf.listed] + [kind.windows for kind in PROGRAM_KINDS.values()]:
            if windows:
                name = window_name(windows[0])
                yield self._combination(shelf, chosen, (name, name), "")
        for other in ("", *(each.name for each in shelf.listed if each.is_choosable and not each.follows_windows)):
            yield self._combination(shelf, other, self._window.names, "")

    def _resolve(self, name: str) -> None:
        self._checked.pop(name, None)
        if name in self._told:
            self._told.remove(name)
            self._tell(Resolved(name))

    def _combination(self, shelf: Shelf, chosen: str, window: tuple[str, ...], marks: Marks) -> Active:
        active = shelf.active(chosen, window, marks)
        if not self._only_chosen:
            return active
        return combine(each for each in active.dictionaries if each is shelf.get(chosen) or each.marks)

    def _usable_choice(self) -> str:
        """The choice is kept while its file is gone, since an editor may be about to put it back."""
        if not self._chosen or self.shelf.get(self._chosen):
            self._missing = ""
            return self._chosen
        try:
            self._library.path(self._chosen)  # it may only not have been read yet
        except DemivoxError as error:
            if self._missing != self._chosen:
                self._tell(Notice(f"The chosen dictionary is left out: {error}"))
            self._missing = self._chosen
        return ""

    def _wake_phrase(self, text: str, taught: Collection[str]) -> Phrase:
        try:
            phrase = self._library.pronouncer.phrase(text)
            if not phrase.words and phrase.text.strip("<>") not in taught:
                raise DemivoxError(f"the sound {phrase.text} has not been taught to the profile in use")
            return phrase
        except DemivoxError as error:
            self._tell(Notice(f'The wake phrase cannot be used ({error}). "{Settings.wake_phrase}" wakes demivox.'))
            return self._library.pronouncer.phrase(Settings.wake_phrase)


def problems_of(dictionary: Dictionary, taught: Collection[str]) -> list[str]:
    """Its bad lines, an assumed code page, and its sounds that the profile lacks."""
    source = dictionary.path or dictionary.name
    problems = [str(problem) for problem in dictionary.problems]
    if dictionary.code_page_warning:
        problems.append(f"{source}: {dictionary.code_page_warning}")
    return problems + [
        f"{source}:{entry.line}: the sound {entry.phrase.text} has not been taught to the profile in use"
        for entry in dictionary.entries
        if entry.phrase.taught_as and entry.phrase.taught_as not in taught
    ]


def without_dictation_mode(settings: Settings, library: Library) -> Settings:
    """For stored settings. No start of demivox may begin by typing all that is said in the room."""
    with suppress(DemivoxError):  # the loop says that it is missing
        if settings.dictionary and entry_for_all_speech(by_identity(library.get(settings.dictionary).entries)):
            return replace(settings, dictionary="")
    return settings


def choice_for(library: Library, name_or_path: str) -> str:
    """The name by which to choose a dictionary of the library, or any file."""
    dictionary = library.resolve(name_or_path)
    return library.follow(Path(name_or_path)) if dictionary.path == Path(name_or_path) else dictionary.name
