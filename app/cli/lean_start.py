"""A quicker and smaller start. It changes the whole process, so only demivox's own program may call it."""

import builtins
import gc
import sys
import warnings
from typing import Any

from app.cli.unwritable_cache import tolerate_unwritable_cache


def start_lean() -> None:
    # numba imports scipy.linalg wherever it is installed (as for training), though no kernel of ours uses it.
    sys.modules.setdefault("scipy", None)  # type: ignore[arg-type]
    # The library that decodes text files imports its CSS selectors, and warns if it cannot.
    sys.modules.setdefault("soupsieve", None)  # type: ignore[arg-type]
    warnings.filterwarnings("ignore", "The soupsieve package")
    gc.set_threshold(20_000)  # importing makes many objects and next to no garbage
    _load_kernels_without_the_compiler()
    tolerate_unwritable_cache()


def pause_collecting_garbage() -> None:
    """Until `finish_start`. Nearly all that the start makes is kept, and searching it takes a tenth of the time."""
    gc.disable()


def finish_start() -> None:
    if not gc.isenabled():
        gc.freeze()
        gc.enable()


def import_qt_leanly() -> None:
    """PySide reads the source of every module that is imported after it, for options that demivox does not use."""
    plain_import = builtins.__import__
    import PySide6.QtCore  # noqa: F401

    builtins.__import__ = plain_import


def _load_kernels_without_the_compiler() -> None:
    """numba loads its whole library of implementations even for a cached kernel, which needs only its runtime.

    When a kernel is not in the cache, the compiler still loads that library itself.
    """
    try:
        from numba.core.caching import Cache
        from numba.core.runtime import rtsys

        load, guard, initialize = Cache._load_overload, Cache._guard_against_spurious_io_errors, rtsys.initialize
    except (ImportError, AttributeError):
        return  # these are private, and another numba may lack them

    def load_overload(cache: Any, signature: Any, context: Any) -> Any:
        initialize(context)
        with guard(cache):
            return load(cache, signature, context)

    Cache.load_overload = load_overload  # type: ignore[method-assign, assignment]
