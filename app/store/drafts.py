"""What the editor keeps besides dictionaries: edits that are not saved yet, and the losing side of a clash."""

import time
from pathlib import Path

from app.store.folders import state_folder
from app.store.locking import locked
from engine.dictionary.editing.document import Document


def recovery_file(name: str) -> Path:
    return state_folder() / "unsaved" / f"{name.casefold()}.txt"


def keep_unsaved(name: str, document: Document | None) -> None:
    """None: the dictionary has no unsaved edits any more."""
    path = recovery_file(name)
    if document or path.exists():
        with locked(path.parent):
            if document:
                document.save(path)
            else:
                path.unlink(missing_ok=True)


def keep_clash(folder: Path, name: str, document: Document) -> Path:
    """Write it below the dictionaries' folder, where it is not active."""
    path = folder / "clashes" / f"{name} {time.strftime('%Y-%m-%d')} {time.time_ns()}.txt"
    with locked(path.parent):
        document.save(path)
    return path
