"""The programs in the system's own menu. Nothing else can be started, and none with arguments."""

import os
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from app.workers.processes import launch


@dataclass(frozen=True)
class Program:
    names: tuple[str, ...]
    command: tuple[str, ...]
    folder: str = ""  # to start it in

    def start(self) -> None:
        launch(self.names[0], self.command, Path(self.folder or Path.home()))


class ProgramMenu:
    """It is read again only when one of its folders has changed."""

    def __init__(self) -> None:
        self._read: tuple[list[int], list[Program]] = [], []

    def programs(self) -> list[Program]:
        folders = [folder for folder in _folders() if os.path.isdir(folder)]  # noqa: PTH112
        stamps = [folder.stat().st_mtime_ns for folder in folders]
        if stamps != self._read[0]:
            self._read = stamps, list(_programs(folders))
        return self._read[1]


def _folders() -> list[Path]:
    if sys.platform == "win32":
        homes = filter(None, map(os.environ.get, ("APPDATA", "PROGRAMDATA")))
        store = Path(os.environ.get("LOCALAPPDATA", ""), "Packages")  # only to learn of a new Store app
        return [*(Path(home, "Microsoft/Windows/Start Menu/Programs") for home in homes), store]
    if sys.platform == "darwin":
        return [Path.home() / "Applications", Path("/Applications"), Path("/System/Applications")]
    own = os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share"
    shared = (os.environ.get("XDG_DATA_DIRS") or "/usr/local/share:/usr/share").split(":")
    return [Path(home, "applications") for home in (own, *filter(None, shared))]


def _programs(folders: list[Path]) -> Iterator[Program]:
    if sys.platform == "win32":
        from app.desktop.windows.menu import menu_entries

        yield from (Program((name,), command) for name, command in menu_entries(folders))
    elif sys.platform == "darwin":
        for path in (
            path for folder in folders for pattern in ("*.app", "Utilities/*.app") for path in folder.glob(pattern)
        ):
            yield Program((path.stem,), ("/usr/bin/open", str(path)))
    else:
        from app.desktop.linux.menu import menu_entries

        yield from (Program(*entry) for entry in menu_entries(folders))
