"""Where each user's files are kept: the platform's usual folders, or all under $DEMIVOX_HOME."""

import os
from collections.abc import Callable
from datetime import datetime
from pathlib import Path

import platformdirs

from engine.errors import DemivoxError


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


def editors_file() -> Path:
    return _folder(platformdirs.user_config_path) / "editors.txt"


def state_folder() -> Path:
    """For the log, and for what can be lost without harm."""
    return _folder(platformdirs.user_state_path)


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
