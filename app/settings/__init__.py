"""The user's settings, and their versioned file."""

import json
import os
import sys
from dataclasses import asdict, dataclass, fields, replace
from pathlib import Path
from typing import Any, get_args

from app.store.folders import set_aside, settings_file
from app.store.locking import locked
from app.store.reading import read_stored
from engine.actions.kinds import Corner
from engine.dictionary.syntax.text import read_text
from engine.errors import DemivoxError
from engine.storage import write_atomically
from engine.vocabulary import DEFAULT_SCORER, SCORERS

VERSION = 1
RANGES = {"sensitivity": (0, 1), "pause": (0.1, 2), "key_milliseconds": (0, 200), "overlay_size": (0.75, 2.5)}
CHOICES = {
    "scorer": SCORERS,
    "overlay_corner": get_args(Corner),
    "hotkey_mode": ("toggle", "hold"),
    "theme": ("system", "light", "dark"),
}
_GUARD_LISTENING = {"microphone", "sensitivity", "hotkey", "hotkey_mode", "start_asleep"}


@dataclass(frozen=True)
class Settings:
    """Start at login is not here: the system's own entry is the truth about it (see `app.desktop.autostart`)."""

    microphone: str = ""  # a `Device.name`; empty follows the system's default
    sensitivity: float = 0.5  # higher accepts more
    pause: float = 0.3  # seconds of silence that end an utterance
    cancel_echo: bool = True  # takes what the computer plays out of what the microphone hears
    scorer: str = DEFAULT_SCORER
    profile: str = ""  # empty for none
    learn_from_use: bool = False  # keeps recordings in the profile, so the user must agree to it
    dictionary: str = ""  # the one chosen from the menu or by {use ...}; empty for none
    wake_phrase: str = "computer wake up"
    hotkey: str = ""  # a chord such as "ctrl+alt+v"; empty for none
    hotkey_mode: str = "toggle"
    key_milliseconds: int = 20 if sys.platform == "win32" else 0  # how long each key stays down; games want 16 to 32
    keys_while_locked: bool = False  # for those who unlock the screen by voice
    start_asleep: bool = False
    overlay: bool = True
    overlay_corner: str = "bottom right"
    overlay_size: float = 1.0
    theme: str = "system"
    dictation_model: str = "base"  # one of `app.dictation.models.OFFERS`, or a folder
    dictation_language: str = "en"
    second_opinion: bool = True  # where the base dictation model is there
    scripts: bool = False  # runs the Python in the scripts folder, so the user must agree to it
    introduced: bool = False  # the first-run window has been seen


def load_settings() -> tuple[Settings, str]:
    """The settings, and a message for the user if not all could be read. The file is left as it is.

    What is sound in it is used. If the rest might have kept demivox from listening here, it starts asleep.
    """
    path = settings_file()
    try:
        stored = _read(path)
    except DemivoxError as error:
        return _asleep({"introduced": True}, f"{error}. The default settings are used, and the file is left alone.")
    known = {field.name: stored[field.name] for field in fields(Settings) if field.name in stored}
    values = {name: value for name, value in known.items() if not _needs(name, value)}
    if newer := _newer(path, stored):
        return _asleep(values, f"{newer}. What this version knows of it is used, and the file is left alone.")
    if not (unsound := [name for name in known if name not in values]):
        return Settings(**values), ""
    problems = "; ".join(f'"{name}" must be {_needs(name, known[name])}' for name in unsound)
    message = f"{path}: {problems}. The default is used instead."
    return _asleep(values, message) if _GUARD_LISTENING.intersection(unsound) else (Settings(**values), message)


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


def _needs(name: str, value: object) -> str:
    """What the setting must be, if the value is not that."""
    kind = type(getattr(Settings, name))
    if name in RANGES:
        low, high = RANGES[name]
        sound = isinstance(value, int | float) and type(value) in (int, kind) and low <= value <= high
        return "" if sound else f"a {'whole ' * (kind is int)}number from {low} to {high}"
    if name in CHOICES:
        return "" if value in CHOICES[name] else f"one of {', '.join(CHOICES[name])}"
    return "" if type(value) is kind else "true or false" if kind is bool else "text in quotes"
