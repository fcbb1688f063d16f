"""Pastes text that GNOME and KDE cannot type, and gives the clipboard back what it held. It needs wl-clipboard."""

import math
import shutil
import time
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from app.desktop.wayland.private_copy import SECRET, copy_privately
from app.workers.processes import ChildFailed, run
from engine.errors import DemivoxError

_TEXT = "text/plain;charset=utf-8"
_WORTH_KEEPING = "x-special/gnome-copied-files", "text/uri-list", _TEXT, "text/plain", "image/png"  # the best first
_NO_ANSWER = "The text was not typed: the clipboard does not answer."
_SECONDS = 3.0
_LISTING_SECONDS = 1.5
_PASTING_SECONDS = 2.0  # a busy program must not come so late that it finds the old content


class _Content(NamedTuple):
    kind: str  # empty for nothing
    data: bytes


def is_usable() -> bool:
    return bool(shutil.which("wl-copy") and shutil.which("wl-paste"))


class BorrowedClipboard:
    def __init__(self) -> None:
        self._old: _Content | None = None
        self._own = b""
        self._pasted_at = 0.0

    @property
    def is_borrowed(self) -> bool:
        return self._old is not None

    @property
    def is_due(self) -> bool:
        return self.is_borrowed and time.monotonic() > self._pasted_at + _PASTING_SECONDS

    def paste(self, text: str, press_keys: Callable[[], None]) -> None:
        if self._old is None or _read(_TEXT) != self._own:
            self._old = _content()
        self._own, self._pasted_at = text.encode(), math.inf
        try:
            copy_privately(self._own)
            if _read(_TEXT) != self._own:
                raise DemivoxError("The text was not typed: the clipboard did not take it.")
            press_keys()
        except ChildFailed as error:
            raise DemivoxError(_NO_ANSWER) from error
        finally:
            self._pasted_at = time.monotonic()

    def give_back(self) -> None:
        """Unless something else has been copied meanwhile."""
        with suppress(DemivoxError):
            old, self._old = self._old, None
            if old is not None and _read(_TEXT) == self._own:
                _write(old)


def _content() -> _Content:
    try:
        kinds = _run("wl-paste", "--list-types", seconds=_LISTING_SECONDS).decode(errors="replace").splitlines()
    except DemivoxError:  # KWin 5.27 gives no answer while nothing has ever been copied
        kinds = []
    kind = next((each for each in (*_WORTH_KEEPING, *kinds) if each in kinds), "")
    # A password is not put back, since it would then lack its mark, and a clipboard history would keep it.
    return _Content(kind, _read(kind)) if kind and SECRET not in kinds else _Content("", b"")


def _read(kind: str) -> bytes:
    return _run("wl-paste", "--no-newline", "--type", kind)


def _write(content: _Content) -> None:
    _run("wl-copy", *(("--type", content.kind) if content.kind else ("--clear",)), given=content.data)


def _run(*command: str, given: bytes | None = None, seconds: float = _SECONDS) -> bytes:
    try:
        return run(command, seconds=seconds, given=given, must_succeed=False)  # wl-paste fails on an empty clipboard
    except ChildFailed as error:
        raise DemivoxError(_NO_ANSWER) from error
