"""The versioned file of the settings."""

import json
import os
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from app.settings.table import ROWS, Settings
from app.store.folders import set_aside, settings_file
from app.store.locking import locked
from app.store.reading import read_stored
from engine.dictionary.syntax.text import read_text
from engine.errors import DemivoxError
from engine.storage import write_atomically

VERSION = 1


def load_settings() -> tuple[Settings, str]:
    """The settings, and a message for the user if not all could be read. The file is left as it is.

    The usable values are used. If an unusable one might have kept demivox from listening, it starts asleep.
    """
    path = settings_file()
    try:
        stored = _read(path)
    except DemivoxError as error:
        return _asleep({"introduced": True}, f"{error}. The default settings are used, and the file is left alone.")
    values = {name: stored[name] for name, row in ROWS.items() if name in stored and row.accepts(stored[name])}
    if newer := _newer(path, stored):
        return _asleep(values, f"{newer}. What this version knows of it is used, and the file is left alone.")
    unusable = [name for name in ROWS if name in stored and name not in values]
    if not unusable:
        return Settings(**values), ""
    problems = "; ".join(f'"{name}" must be {ROWS[name].allowed}' for name in unusable)
    message = f"{path}: {problems}. The default is used instead."
    if any(ROWS[name].restricts_listening for name in unusable):
        return _asleep(values, message)
    return Settings(**values), message


def save_settings(**values: Any) -> None:
    """Change these settings in the file, and keep all else that it holds. One that cannot be read is not touched."""
    path = settings_file()
    with locked(path.parent):
        stored = _read(path)
        if newer := _newer(path, stored):
            raise DemivoxError(newer)
        _write(path, stored | values)


def replace_settings(settings: Settings) -> Path | None:
    """Start a new file, because the user asks for it. Returns where the old one is kept."""
    path = settings_file()
    with locked(path.parent):
        aside = set_aside(path) if os.path.lexists(path) else None
        _write(path, asdict(settings))
    return aside


def _asleep(values: dict[str, Any], message: str) -> tuple[Settings, str]:
    settings = replace(Settings(**values), start_asleep=True)
    return settings, f'{message} To be safe, demivox starts asleep: say "{settings.wake_phrase}".'


def _write(path: Path, values: dict[str, Any]) -> None:
    text = json.dumps({"version": VERSION} | asdict(Settings()) | values, indent=2, ensure_ascii=False)
    write_atomically(path, f"{text}\n".encode(errors="backslashreplace"))


def _read(path: Path) -> dict[str, Any]:
    if (text := read_stored(path, lambda: read_text(path))) is None:
        return {"version": VERSION}
    try:
        stored = json.loads(text)
    except json.JSONDecodeError as error:
        raise DemivoxError(f"{path}: line {error.lineno} is not valid JSON ({error.msg})") from error
    except (RecursionError, ValueError) as error:
        raise DemivoxError(f"{path}: this is not a settings file") from error
    if not isinstance(stored, dict) or type(stored.get("version")) is not int:
        raise DemivoxError(f'{path}: this is not a settings file: it has no "version" number')
    return stored


def _newer(path: Path, stored: dict[str, Any]) -> str:
    return f"{path}: a newer demivox wrote it (format {stored['version']})" if stored["version"] > VERSION else ""
