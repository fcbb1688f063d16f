"""The user's named voice profiles: one folder each."""

import os
import re
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from app.store.folders import profiles_folder
from app.store.locking import LOCK_FILE, locked
from app.store.reading import read_stored
from engine.errors import DemivoxError

if TYPE_CHECKING:
    from engine.voice.profile import Profile

DEFAULT_NAME = "My voice"
_LONGEST_NAME = 60
_WAIT_SECONDS = 900  # another enrolment may take minutes
_FORBIDDEN = re.compile(r'[\x00-\x1f<>:"/\\|?*]|^\.|\.$|\.damaged-|^(con|prn|aux|nul|com\d|lpt\d)$', re.IGNORECASE)


def profile_names() -> list[str]:
    from engine.voice.profile import FILE_NAME

    folders = (folder for folder in profiles_folder().glob("*/") if os.path.lexists(folder / FILE_NAME))
    return sorted((folder.name for folder in folders if not _FORBIDDEN.search(folder.name)), key=str.casefold)


def profile_folder(name: str) -> Path:
    """The folder for a name. A name must be one that every platform allows for a folder."""
    name = name.strip()
    if not 0 < len(name) <= _LONGEST_NAME:
        raise DemivoxError(f"A profile's name must have 1 to {_LONGEST_NAME} characters.")
    if found := _FORBIDDEN.search(name):
        raise DemivoxError(f"A profile's name cannot have {found.group()!r} in that place.")
    return profiles_folder() / name


def load_profile(name: str) -> "tuple[Profile | None, str]":
    """The profile (None if it has not been made yet), and a message for the user if it cannot be used."""
    try:
        return (_read(profile_folder(name)) if name else None), ""
    except DemivoxError as error:
        return None, f'The profile "{name}" is not used. {error}'


@contextmanager
def editing_profile(
    folder: Path, waiting: Callable[[], object] = lambda: None, seconds: float = _WAIT_SECONDS
) -> "Iterator[Profile]":
    """The profile as it is on disk, or a new one. Save a profile only inside this, or another's change may be lost.

    A profile that cannot be read raises DemivoxError, so it is never overwritten.
    """
    from engine.voice.profile import Profile

    with locked(folder, seconds, waiting):
        yield _read(folder) or Profile()


def delete_profile(name: str) -> None:
    folder = profile_folder(name)
    with locked(folder, _WAIT_SECONDS):
        try:
            for path in folder.iterdir():
                if path.is_dir() and not path.is_symlink():
                    shutil.rmtree(path)
                elif path.name != LOCK_FILE:
                    path.unlink()
        except OSError as error:
            raise DemivoxError(f"{folder}: cannot be deleted: {error.strerror or error}") from error
    with suppress(OSError):  # another demivox is already making it anew
        (folder / LOCK_FILE).unlink(missing_ok=True)
        folder.rmdir()


def _read(folder: Path) -> "Profile | None":
    from engine.voice.profile import FILE_NAME, Profile

    try:
        return read_stored(folder / FILE_NAME, lambda: Profile.load(folder))
    except DemivoxError as error:
        raise DemivoxError(f"{error}. It is left as it is, and nothing is added to it.") from error
