"""Where the shipped files are, and how files are written without ever being half there."""

import io
import os
import re
import tempfile
import time
import zipfile
import zlib
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from engine.errors import DemivoxError

_ROOT = Path(__file__).resolve().parent.parent
RESOURCES = _ROOT / "resources"
DICTIONARIES = _ROOT / "dictionaries"
_TEMPORARY = re.compile(r"\..+\.(npz|json|txt)\.[a-z0-9_]{8}\.tmp", re.IGNORECASE)  # as `write_atomically` names them


def write_atomically(path: Path, content: bytes) -> None:
    """Write beside the file and rename, so that a crash leaves the old content or the new."""
    path = path.resolve()  # a link keeps pointing at the file that it names
    temporary = None
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        handle, name = tempfile.mkstemp(dir=path.parent, prefix=f".{path.name}.", suffix=".tmp")
        temporary = Path(name)
        with os.fdopen(handle, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            temporary.chmod(path.stat().st_mode)
        _replace(temporary, path)
    except OSError as error:
        raise DemivoxError(f"{path}: cannot be written: {error.strerror or error}") from error
    finally:
        if temporary:  # also after Ctrl+C
            with suppress(OSError):
                temporary.unlink()


def _replace(new: Path, old: Path) -> None:
    """Windows refuses while a program has the file open, as a virus scanner does for a moment after each save."""
    for seconds in (0.01, 0.05, 0.2, 0.5):
        with suppress(PermissionError):
            new.replace(old)
            return
        time.sleep(seconds)
    new.replace(old)


def leftovers(folder: Path) -> list[Path]:
    """The temporary files of writes that are under way, or that were killed."""
    try:
        return [path for path in folder.iterdir() if _TEMPORARY.fullmatch(path.name)]
    except OSError:
        return []


def remove_leftovers(folder: Path) -> None:
    """The caller must know that nobody is writing in the folder."""
    for path in leftovers(folder):
        with suppress(OSError):
            path.unlink()


def save_arrays(path: Path, version: int, arrays: Mapping[str, Any]) -> None:
    """Store plain arrays under a format version."""
    buffer = io.BytesIO()
    np.savez_compressed(buffer, version=version, **arrays)
    write_atomically(path, buffer.getvalue())


def quantised(name: str, matrices: np.ndarray) -> dict[str, np.ndarray]:
    """The arrays that store these matrices in 8 bits, with a step for each column."""
    step = np.abs(matrices).max(axis=-2, keepdims=True) / 127 + np.float32(1e-12)
    return {name: (matrices / step).round().astype(np.int8), f"{name}_step": step}


def dequantised(stored: Mapping[str, np.ndarray], name: str) -> np.ndarray:
    return stored[name] * stored[f"{name}_step"]


def load_arrays(path: Path, version: int) -> dict[str, np.ndarray]:
    """Read what `save_arrays` stored. `version` is the newest format that the caller understands."""
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as stored:
            arrays = dict(stored)
        found = int(arrays["version"])
    except (ValueError, KeyError, EOFError, TypeError, NotImplementedError, zipfile.BadZipFile, zlib.error) as error:
        raise DemivoxError(f"{path}: the file is damaged") from error
    except OSError as error:
        raise DemivoxError(f"{path}: cannot be read: {error.strerror or error}") from error
    if found > version:
        raise DemivoxError(f"{path}: a newer demivox wrote this file (format {found}); update demivox to open it")
    return arrays
