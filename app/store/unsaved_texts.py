"""What stands unsaved in a window, kept on disk so that neither a logout nor a crash loses it."""

import json
import os
from contextlib import suppress
from pathlib import Path

from app.store.folders import set_aside, state_folder
from app.store.locking import locked
from app.store.reading import read_stored
from engine.errors import DemivoxError
from engine.storage import write_atomically

_VERSION = 1


def has_texts(window: str) -> bool:
    return os.path.exists(_file(window))  # noqa: PTH110  # `Path.exists` raises if the folder cannot be read


def load_texts(window: str) -> list[str]:
    """A file that this version cannot use is set aside, so that the next `keep_texts` does not overwrite it."""
    path = _file(window)
    content = read_stored(path, path.read_bytes)
    if content is None:
        return []
    with suppress(ValueError, TypeError, KeyError):
        stored = json.loads(content)
        if stored["version"] <= _VERSION:
            return [str(text) for text in stored["texts"]]
    raise DemivoxError(f"The unsaved text of the {window} window cannot be read. It is kept as {set_aside(path)}")


def keep_texts(window: str, texts: list[str]) -> None:
    """If all are empty, the file is removed."""
    path = _file(window)
    if any(texts):
        with locked(path.parent):
            write_atomically(path, json.dumps({"version": _VERSION, "texts": texts}).encode())
    elif has_texts(window):
        with locked(path.parent):
            path.unlink(missing_ok=True)


def _file(window: str) -> Path:
    return state_folder() / "unsaved" / f"{window}.json"
