"""Lets the kernels run when numba cannot write its cache, as on a full disk or in a read-only home."""

from contextlib import suppress
from pathlib import Path
from typing import Any


def tolerate_unwritable_cache() -> None:
    """numba raises if it finds no folder that it can write to, even where one has the kernels, and if a save fails."""
    try:
        from numba.core import caching

        save, locators = caching.Cache.save_overload, caching.CacheImpl._locator_classes
        user_folder, source_folder = caching.UserWideCacheLocator, caching.InTreeCacheLocator
    except (ImportError, AttributeError):
        return  # these are private, and another numba may lack them

    class ExistingUserFolder(user_folder):  # type: ignore[misc, valid-type]
        def ensure_cache_path(self) -> None:
            Path(self.get_cache_path()).stat()

    class UncheckedSourceFolder(source_folder):  # type: ignore[misc, valid-type]
        def ensure_cache_path(self) -> None:
            pass

    def save_if_possible(cache: Any, signature: Any, kernel: Any) -> None:
        with suppress(OSError):
            save(cache, signature, kernel)

    locators += [ExistingUserFolder, UncheckedSourceFolder]
    caching.Cache.save_overload = save_if_possible  # type: ignore[method-assign, assignment]
