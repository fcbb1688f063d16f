"""Gives back the memory that only the start needed."""

import ctypes
import mmap
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path


def release_start_memory() -> None:
    """The compiler's code, which loaded the kernels, is read from its file again if it is ever needed."""
    with suppress(OSError, AttributeError):
        libc = ctypes.CDLL(None)
        for start, end in _unchanged_mappings("libllvmlite"):
            libc.madvise(ctypes.c_void_p(start), ctypes.c_size_t(end - start), mmap.MADV_DONTNEED)
        libc.malloc_trim(0)


def _unchanged_mappings(library: str) -> Iterator[tuple[int, int]]:
    """Those that cannot be written, and hold nothing but the file's bytes."""
    mappings = Path("/proc/self/smaps").read_text(errors="replace")
    pattern = rf"(?m)^(\w+)-(\w+) r-.p .*{library}.*\n(?:.*\n)*?Anonymous: +(\d+)"
    for start, end, changed in re.findall(pattern, mappings):
        if changed == "0":
            yield int(start, 16), int(end, 16)
