"""The shipped dictionaries and the user's own, by name. A copy of one's own hides the shipped one."""

import re
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from app.store.locking import locked
from app.store.reading import read_stored
from app.store.shelf import Shelf, Stamp
from engine.dictionary.active import Active, Marks
from engine.dictionary.editing.document import Document
from engine.dictionary.suggestions import did_you_mean
from engine.dictionary.syntax.parser import Dictionary, OutsideLists, Problem, load_dictionary, parse_dictionary
from engine.errors import DemivoxError
from engine.readings.pronouncer import Pronouncer
from engine.storage import DICTIONARIES

_SUFFIX = ".txt"
_NAME = re.compile(r"\w(?:[\w .+-]{0,58}[\w+])?")
_RESERVED = re.compile(r"none|(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)  # by {use none}, and by Windows
_NEW = "# One command a line: phrase = output\n@always\n\n"


class Library:
    """Names ignore letter case. Safe to share between threads."""

    def __init__(self, user_folder: Path, shipped_folder: Path = DICTIONARIES) -> None:
        self.user_folder = user_folder
        self.pronouncer = Pronouncer()
        self.script_lists: OutsideLists = {}
        self._script_changes = 0
        self._shipped_folder = shipped_folder
        self._lock = threading.RLock()
        self._outside: dict[str, Path] = {}  # files that were given by their path
        self._shipped = _stamps(_by_name(shipped_folder))
        self._stamps = self._scan()
        self._loaded: dict[str, tuple[Stamp, Dictionary]] = {}
        self._shelf = Shelf()
        self._last_written: dict[str, tuple[str, ...]] = {}  # the lines, by name

    def set_script_lists(self, lists: OutsideLists) -> None:
        """The user's dictionaries are then read again."""
        if lists != self.script_lists:
            self.script_lists = lists
            self._script_changes += 1

    def parse(self, text: str, name: str) -> Dictionary:
        return parse_dictionary(text, name, None, self.pronouncer, self.script_lists)

    def names(self) -> list[str]:
        stamps = self._stamps
        return [stamps[key][0].stem for key in sorted(stamps) if key not in self._outside]

    def choosable(self) -> list[str]:
        return [each.name for each in map(self.get, self.names()) if each.is_choosable]

    def path(self, name: str) -> Path:
        return self._stamp(name)[0]

    def is_own(self, name: str) -> bool:
        stamp = self._stamps.get(name.casefold())
        return stamp is not None and stamp[0].parent == self.user_folder

    def is_shipped(self, name: str) -> bool:
        """Also true of a shipped dictionary that the user's copy hides."""
        return (self._shipped_folder / f"{name.casefold()}{_SUFFIX}").is_file()

    def get(self, name: str) -> Dictionary:
        """A file that cannot be used gives what `_stand_in` has for it, with the cause as its problem."""
        return self._read(name.casefold(), self._stamp(name))

    def shelf(self) -> Shelf:
        """All dictionaries as of the last `rescan`. Those that have changed are read again."""
        stamps = self._stamps
        if stamps != self._shelf.stamps:
            read = {key: (stamps[key], self._read(key, stamps[key])) for key in sorted(stamps)}
            listed = [dictionary for key, (_, dictionary) in read.items() if key not in self._outside]
            self._shelf = Shelf(read, sorted(listed, key=lambda each: not self.is_own(each.name)))
        return self._shelf

    def has_changed_since(self, shelf: Shelf) -> bool:
        self.rescan()
        return self._stamps != shelf.stamps

    def rescan(self) -> None:
        with self._lock:
            self._stamps = self._scan()

    def resolve(self, name_or_path: str | Path) -> Dictionary:
        """What a command line names: a file if there is one, and else a dictionary of the library."""
        path = Path(name_or_path)
        if not _is_file(path) and not path.suffix and path.name == str(name_or_path):
            path = self.path(path.name)
        return load_dictionary(path, self.pronouncer, self.script_lists)

    def follow(self, path: Path) -> str:
        """Watch a file from elsewhere too. Returns the name by which to get or choose it."""
        name = str(path.absolute())
        with self._lock:
            self._outside[name.casefold()] = path
            self.rescan()
        return name

    def target(self, name: str, used_in: Dictionary) -> str:
        """The name to choose for `{use name}`. A file from elsewhere may mean one that lies beside it."""
        if used_in.path and used_in.path.parent not in (self.user_folder, self._shipped_folder):
            for path in dictionary_files(used_in.path.parent):
                if name.casefold() in (path.stem.casefold(), path.name.casefold()):
                    return self.follow(path)
        return self.path(name.removesuffix(_SUFFIX)).stem

    def active(self, chosen: str = "", window: Sequence[str] = (), marks: Marks = "") -> Active:
        """As `Shelf.active`. Raises DemivoxError if the chosen one is missing."""
        if chosen:
            self._stamp(chosen)
        return self.shelf().active(chosen, window, marks)

    def open(self, name: str) -> Document:
        return Document.load(self.path(name))

    def save(self, name: str, document: Document, over: Document | None = None) -> Document | None:
        """Saving a shipped dictionary makes the user's own copy.

        With `over`, a file that holds something else by now is left alone, and what it holds is returned.
        """
        with locked(self.user_folder):
            self.rescan()
            path = self.path(name) if self.is_own(name) else self._own_path(name)
            found = read_stored(path, lambda: Document.load(path)) if over else None
            if over and found and found.lines not in (over.lines, document.lines):
                return found
            self._write(path, document)
            return None

    def wrote(self, name: str, document: Document) -> bool:
        """Whether this is what demivox itself last saved under that name."""
        return self._last_written.get(name.casefold()) == document.lines

    def create(self, name: str) -> None:
        with locked(self.user_folder):
            self._write(self._free_path(name), Document.from_text(_NEW))

    def copy(self, name: str, new_name: str) -> None:
        with locked(self.user_folder):
            self._write(self._free_path(new_name), self.open(name))

    def rename(self, name: str, new_name: str) -> None:
        self._require_own(name, "renamed; copy it instead")
        only_case = name.casefold() == new_name.casefold()
        with locked(self.user_folder):
            self._move(self.path(name), self._own_path(new_name) if only_case else self._free_path(new_name))

    def delete(self, name: str) -> None:
        """Move the file to the folder `deleted`. A shipped dictionary of that name shows again."""
        self._require_own(name, "deleted")
        path = self.path(name)
        with locked(self.user_folder):
            self._move(path, self.user_folder / "deleted" / f"{path.stem} {time.time_ns()}{_SUFFIX}")

    def add(self, wanted: str, document: Document) -> str:
        """Save it under a name like the one wanted that is still free, and return that name."""
        stem = "-".join(re.findall(r"\w+", wanted))[:50].strip("-") or "imported"
        with locked(self.user_folder):
            name, number, taken = stem, 1, self._scan()
            while name.casefold() in taken or _RESERVED.fullmatch(name):
                number += 1
                name = f"{stem}-{number}"
            self._write(self._own_path(name), document)
        return name

    def _read(self, key: str, stamp: Stamp) -> Dictionary:
        """Reading may take seconds, so the lock is not held for it."""
        known = self._loaded.get(key)
        if known and known[0] == stamp:
            return known[1]
        path = stamp[0]
        try:
            dictionary = load_dictionary(path, self.pronouncer, self.script_lists)
        except DemivoxError as error:
            dictionary = self._stand_in(key, path, str(error).removeprefix(f"{path}: "))
        with self._lock:
            if key not in self._loaded or self._loaded[key][0] != stamp:  # another thread may have been quicker
                self._loaded[key] = stamp, dictionary
            return self._loaded[key][1]

    def _stand_in(self, key: str, path: Path, cause: str) -> Dictionary:
        """The file as it last worked, or else the shipped one that it hides: mending it by voice takes commands."""
        if key in self._loaded and self._loaded[key][1].entries:
            dictionary, outcome = self._loaded[key][1], "The commands that worked before stay, until demivox quits."
        elif key in self._shipped and self._shipped[key][0] != path:
            dictionary, outcome = load_dictionary(self._shipped[key][0], self.pronouncer), "The shipped one is used."
        else:
            dictionary, outcome = Dictionary(path.stem, path, ()), "None of its commands work."
        return replace(dictionary, problems=(Problem(str(path), 1, f"{cause}. {outcome}"),))

    def _stamp(self, name: str) -> Stamp:
        stamp = self._stamps.get(name.casefold())
        if stamp is None:
            raise DemivoxError(f'there is no dictionary called "{name}"{did_you_mean(name, self.names())}')
        return stamp

    def _scan(self) -> dict[str, Stamp]:
        """This is called all day, so it looks only at the user's files: the shipped ones do not change."""
        own = _stamps(_by_name(self.user_folder) | self._outside)
        return self._shipped | {key: (*stamp, self._script_changes) for key, stamp in own.items()}

    def _own_path(self, name: str) -> Path:
        if not _NAME.fullmatch(name) or _RESERVED.fullmatch(name):
            raise DemivoxError(f'"{name}" cannot name a dictionary; use up to 60 letters, digits, spaces and hyphens')
        return self.user_folder / f"{name}{_SUFFIX}"

    def _free_path(self, name: str) -> Path:
        if name.casefold() in self._scan():
            raise DemivoxError(f'there is already a dictionary called "{name}"')
        return self._own_path(name)

    def _require_own(self, name: str, action: str) -> None:
        if self.path(name).parent != self.user_folder:
            raise DemivoxError(f'"{name}" comes with demivox and cannot be {action}')

    def _write(self, path: Path, document: Document) -> None:
        with self._lock:
            document.save(path)
            self._last_written[path.stem.casefold()] = document.lines
            self.rescan()

    def _move(self, path: Path, target: Path) -> None:
        with self._lock:
            try:
                target.parent.mkdir(exist_ok=True)
                path.rename(target)
            except OSError as error:
                raise DemivoxError(f"{path}: cannot be moved: {error.strerror or error}") from error
            self.rescan()


def dictionary_files(folder: Path) -> list[Path]:
    try:
        paths = sorted(folder.iterdir())
    except OSError:  # the user's folder is made on the first save
        return []
    return [path for path in paths if path.suffix.lower() == _SUFFIX and not path.name.startswith((".", "~"))]


def _by_name(folder: Path) -> dict[str, Path]:
    return {path.stem.casefold(): path for path in dictionary_files(folder)}


def _stamps(paths: dict[str, Path]) -> dict[str, Stamp]:
    stamps: dict[str, Stamp] = {}
    for key, path in paths.items():
        with suppress(OSError):  # an editor is replacing it at this moment
            status = path.stat()
            stamps[key] = path, status.st_mtime_ns, status.st_size, status.st_ino
    return stamps


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:  # such as a name that is too long
        return False
