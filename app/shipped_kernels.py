"""Lets the frozen app use the kernels that were compiled when it was built."""

import os
import shutil
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any


def use_shipped_kernels(shipped: Path, cache: Path) -> None:
    """Call it before numba is imported. The program's own folder is read-only, or signed, so they are copied."""
    folder = Path(os.environ.setdefault("DEMIVOX_KERNELS", str(cache)))
    if shipped.is_dir() and not folder.exists():
        unfinished = folder.with_name(f"{folder.name}.{os.getpid()}")
        with suppress(OSError):  # another process was quicker, or they have to be compiled
            shutil.copytree(shipped, unfinished, copy_function=shutil.copyfile)
            unfinished.rename(folder)
        shutil.rmtree(unfinished, ignore_errors=True)
    # Code for one processor would be passed over on any other.
    os.environ["NUMBA_CPU_NAME"] = "generic"
    os.environ["NUMBA_CACHE_LOCATOR_CLASSES"] = f"{__name__}.{Locator.__name__}"


class Locator:
    """Tells numba where a kernel is cached. Its own locators go by the program's place and its executable's bytes."""

    def __init__(self, function: Callable[..., Any], file: str) -> None:
        self._py_file = file  # numba reads this name
        self._line = function.__code__.co_firstlineno

    @classmethod
    def from_function(cls, function: Callable[..., Any], file: str) -> "Locator":
        return cls(function, file)

    def get_cache_path(self) -> str:
        return str(Path(os.environ["DEMIVOX_KERNELS"], Path(self._py_file).parent.name))

    def ensure_cache_path(self) -> None:
        Path(self.get_cache_path()).mkdir(parents=True, exist_ok=True)

    def get_source_stamp(self) -> int:
        source = Path(self._py_file)
        return zlib.crc32(source.read_bytes()) if source.is_file() else 0

    def get_disambiguator(self) -> str:
        return str(self._line)
