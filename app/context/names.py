"""Reads the names on the screen for speech that needs them, on a thread of its own, and makes lists of them."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from concurrent.futures import Executor, Future
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from app.context.shell_names import branches_in, files_in, shell_list
from app.desktop.controls import MenuItem
from app.desktop.fields import Around
from app.desktop.interface import FocusedWindow
from app.desktop.linux.shell_folder import shell_folder
from app.desktop.screen import Screen, menu_names, window_names
from app.loop.clock import Clock
from engine.dictation.forms import in_form
from engine.dictionary.names import command_list, name_list
from engine.editing.code import identifier_list, identifiers_of
from engine.editing.field import FieldKind, FieldText
from engine.editing.words import runs_of, text_list
from engine.errors import DemivoxError
from engine.grammar.elements import Replacements, WordList
from engine.grammar.live_lists import CONTROLS, FIELD_WORDS, NAMES
from engine.readings.pronouncer import Pronouncer

_STALE_SECONDS = 4.0  # talk may go on for minutes, and a command come in the middle of it
_SURVEY_SECONDS = 3.0
_IN_USE_SECONDS = 120.0
_PASSWORD_SECONDS = 5.0
_MENU_STEP_SECONDS = 0.1
_MENUS_UNREAD = "This program's menus are still being read. If that was one of their items, say it again."
_BEFORE = 200  # characters
UNREAD = (
    "This program does not show its text, so only what was just typed can be named. Say “show draft” to write more."
)
_IN_THE_SHELLS_FOLDER = {"shell_file": files_in, "git_branch": branches_in}
_TWINS = {name: lists for lists in (FIELD_WORDS, CONTROLS) for name in lists}  # lists with the same values


class Surveyed(NamedTuple):
    focused: FocusedWindow
    windows: Sequence[FocusedWindow]
    typed: FieldText  # by demivox, for where the field cannot be read


Survey = Future[Surveyed]


@dataclass(frozen=True)
class Names:
    lists: Replacements = field(default_factory=dict)
    remarks: Mapping[str, str] = field(default_factory=dict)  # by list: why a name that shows may be missing

    def remark_on(self, kinds: Collection[str]) -> str:
        return next((remark for kind, remark in sorted(self.remarks.items()) if remark and kind in kinds), "")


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
        is_dictating: Callable[[], bool],
        clock: Clock,
    ) -> None:
        self._screen = screen
        self._worker = worker
        self._pronouncer = pronouncer
        self._survey = survey
        self._prepare = prepare
        self._is_dictating = is_dictating
        self._clock = clock
        self._made: dict[str, tuple[Sequence[object], WordList]] = {}
        self._job: Future[Names] | None = None
        self._kinds: set[str] = set()
        self._read_at = clock.now()
        self._text_used_at = -math.inf
        self._text_before = ""
        self._password: tuple[Future[bool], float] | None = None

    @property
    def known(self) -> Names:
        """What has been read for the speech that is under way."""
        job = self._job
        return job.result() if job and job.done() and not job.exception() else Names()

    @property
    def is_text_in_use(self) -> bool:
        """Then the field's words are read as soon as any speech begins, so that they are there when it ends."""
        return self._clock.now() - self._text_used_at < _IN_USE_SECONDS

    def note_text_in_use(self) -> None:
        self._text_used_at = self._clock.now()

    def text_before(self) -> str:
        """What stood before the caret when the field was last read; in code, the words of the names near it."""
        return self._text_before

    def read(self, kinds: Collection[str]) -> Future[Names]:
        """What has been read for this speech is not read again."""
        if self._job and self._clock.now() - self._read_at > _STALE_SECONDS and self._job.done():
            self.forget()
        kinds = {_TWINS.get(kind, [kind])[0] for kind in kinds}
        if self._is_dictating():  # "table of contents" is then a heading
            kinds.discard("command")
        if not self._job or not self._kinds.issuperset(kinds):
            missing = set(kinds) - self._kinds
            self._kinds |= missing
            self._read_at = self._clock.now()
            self._job = self._worker.submit(self._read, missing, self._survey(missing), self._job)
        return self._job

    def is_in_password(self, window: Future[FocusedWindow]) -> Future[bool]:
        """For speech that has just begun. Talk may go on for hours, so an answer stands until a command is given."""
        if not self._password or self._clock.now() - self._password[1] > _PASSWORD_SECONDS:
            self._password = self._worker.submit(self._has_password_focus, window), self._clock.now()
        return self._password[0]

    def note_command(self) -> None:
        """Or anything else that may have moved the focus."""
        self._password = None

    def _has_password_focus(self, window: Future[FocusedWindow]) -> bool:
        return self._screen.field(window.result(_SURVEY_SECONDS), reach=1).kind is FieldKind.PASSWORD

    def forget(self) -> None:
        """The speech is over, and what it does may change the screen."""
        self._job = None
        self._kinds = set()

    def close(self) -> None:
        self._worker.submit(self._screen.close)
        self._worker.shutdown(wait=False)

    def _read(self, kinds: Collection[str], survey: Survey, earlier: Future[Names] | None) -> Names:
        known = earlier.result() if earlier else Names()  # the one worker is done with it
        lists, remarks = dict(known.lists), dict(known.remarks)
        for kind in sorted(kinds):
            try:
                listed, remark = self._list(kind, survey.result(_SURVEY_SECONDS))
            except TimeoutError:
                return Names(lists, dict.fromkeys(NAMES, "The desktop was too busy to tell what it shows."))
            except DemivoxError as error:
                listed, remark = NAMES[kind], str(error)
            for name in _TWINS.get(kind, [kind]):
                lists[NAMES[name]], remarks[name] = listed, remark
        return Names(lists, remarks)

    def _list(self, kind: str, surveyed: Surveyed) -> tuple[WordList, str]:
        """With why a name may be missing from it."""
        if surveyed.focused.locked:
            return NAMES[kind], ""
        if kind == "identifier":
            field = self._screen.field(surveyed.focused, Around.WHAT_SHOWS)
            nearest = identifiers_of(field if field and field.handle is not None else surveyed.typed)
            self._text_before = ", ".join(in_form(each, "lower") for each in reversed(nearest))[-_BEFORE:]
            identifiers = sorted(nearest)
            return self._made_from(kind, identifiers, lambda: identifier_list(identifiers, self._pronouncer)), ""
        if kind in _IN_THE_SHELLS_FOLDER:
            folder = shell_folder(surveyed.focused.process)
            found = _IN_THE_SHELLS_FOLDER[kind](folder) if folder else []
            return self._made_from(kind, found, lambda: shell_list(kind, found, self._pronouncer)), ""
        if kind in FIELD_WORDS:
            self._text_before = ""
            field = self._screen.field(surveyed.focused, Around.WHAT_SHOWS)
            is_read = bool(field and field.handle is not None)
            if field and field.kind is FieldKind.PASSWORD:
                return NAMES[kind], "A password field is never read."
            field = field if field and is_read else surveyed.typed
            self._text_before = field.before[-_BEFORE:] if field.has_caret else ""
            runs = runs_of(field)
            return self._made_from(kind, runs, lambda: text_list(runs, self._pronouncer)), "" if is_read else UNREAD
        if kind == "command":
            return self._commands(surveyed.focused)
        names = self._names(kind, surveyed)
        make = partial(name_list, kind, names, self._pronouncer, single_words=kind in ("window", "program"))
        return self._made_from(kind, names, make), self._screen.left_out if kind in CONTROLS else ""

    def _names(self, kind: str, surveyed: Surveyed) -> list[str]:
        match kind:
            case "control":
                controls = self._screen.showing(surveyed.focused)
                self._screen.readings.keep(surveyed.focused, controls)
                return [control.name for control in controls]
            case "option":
                return self._options(surveyed.focused)
            case "label":
                return [control.name for control in self._screen.own_controls(surveyed.focused)]
            case "menu":
                return names_in_menus(self._screen.menu_items(surveyed.focused) or [])
            case "window":
                return [name for window in surveyed.windows for name in window_names(window)]
        return [name for program in self._screen.menu.programs() for name in program.names]

    def _commands(self, window: FocusedWindow) -> tuple[WordList, str]:
        """Any speech asks for these, and must not wait the seconds that a large program's menus take."""
        try:
            items = self._screen.menu_items(window, _MENU_STEP_SECONDS)
        except DemivoxError:  # "menu" and a name tells what is wrong
            return NAMES["command"], ""
        if items is None:
            with suppress(RuntimeError):  # the worker has been shut down
                self._worker.submit(self._commands, window)
            return NAMES["command"], _MENUS_UNREAD
        if not (names := names_in_menus(items)):
            return NAMES["command"], ""
        return self._made_from("command", names, lambda: command_list("command", names, self._pronouncer)), ""

    def _options(self, window: FocusedWindow) -> list[str]:
        """None in a text, where "select" means its words."""
        with suppress(DemivoxError):  # the text's own list tells what is wrong
            if self._screen.field(window, reach=1).kind in (FieldKind.NO_TEXT, FieldKind.UNKNOWN):
                return [control.name for control in self._screen.showing(window) if control.is_option]
        return []

    def _made_from(self, kind: str, source: Sequence[object], make: Callable[[], WordList]) -> WordList:
        if kind not in self._made or self._made[kind][0] != source:
            made = make()
            self._prepare(made)
            self._made[kind] = source, made
        return self._made[kind][1]


def names_in_menus(items: Sequence[MenuItem]) -> list[str]:
    """A name of several words is not also listed after its menu's, which would double the list."""
    names = []
    for item in items:
        own, with_menu, *submenu = menu_names(item)
        names += [own, *submenu] if " " in own else [own, with_menu, *submenu]
    return list(dict.fromkeys(names))
