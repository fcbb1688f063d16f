"""Where each user's files are kept: the platform's usual folders, or all under $DEMIVOX_HOME."""

import os
import tempfile
from collections.abc import Callable
from datetime import datetime
from pathlib import Path

import platformdirs

from engine.errors import DemivoxError

_TRIAL_BYTES = 16_384  # some file systems keep a tiny file where it needs no free block


def settings_file() -> Path:
    return _folder(platformdirs.user_config_path) / "settings.json"


def dictionaries_folder() -> Path:
    return _folder(platformdirs.user_config_path) / "dictionaries"


def scripts_folder() -> Path:
    return _folder(platformdirs.user_config_path) / "scripts"


def profiles_folder() -> Path:
    return _folder(platformdirs.user_data_path) / "profiles"


def dictation_folder() -> Path:
    return _folder(platformdirs.user_data_path) / "dictation"


def word_list_file() -> Path:
    return _folder(platformdirs.user_config_path) / "words.txt"


def replacements_file() -> Path:
    return _folder(platformdirs.user_config_path) / "replacements.txt"


def editors_file() -> Path:
    return _folder(platformdirs.user_config_path) / "editors.txt"


def state_folder() -> Path:
    """For the log, and for what can be lost without harm."""
    return _folder(platformdirs.user_state_path)


def storage_fault() -> str:
    """A message for the user if the disk is full or the folders cannot be written, and else nothing."""
    for folder in (settings_file().parent, state_folder()):
        try:
            folder.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryFile(dir=folder) as file:
                file.write(bytes(_TRIAL_BYTES))
        except OSError as error:
            return (
                f"Nothing can be saved in {folder}: {error.strerror or error}. "
                "Commands still work. Free some space, or make that folder writable."
            )
    return ""


def set_aside(path: Path) -> Path:
    """Rename a file that the user has chosen to replace, so that it is not lost. Returns its new path."""
    aside = path.with_name(f"{path.name}.damaged-{datetime.now():%Y%m%d-%H%M%S-%f}")
    try:
        return path.rename(aside)
    except OSError as error:
        raise DemivoxError(f"{path}: cannot be set aside: {error.strerror or error}") from error


def _folder(usual: Callable[..., Path]) -> Path:
    home = os.environ.get("DEMIVOX_HOME")
    return Path(home) if home else usual("demivox", appauthor=False)
