"""COM, for threads that have no windows."""

import sys
from contextlib import suppress
from typing import Any

_MULTITHREADED = 0


def start_com() -> Any:
    """Returns the library. It starts COM for the thread that first imports it, and each other one has to ask."""
    sys.coinit_flags = _MULTITHREADED  # type: ignore[attr-defined]
    import comtypes.client

    comtypes.client.gen_dir = None  # the wrappers are made in memory, since the program's folder may be read-only
    with suppress(OSError):  # this thread has it already
        comtypes.CoInitializeEx(_MULTITHREADED)
    return comtypes
