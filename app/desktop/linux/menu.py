"""The applications menu, as the Desktop Entry specification has it."""

import configparser
import os
import re
import shlex
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path


def menu_entries(folders: Sequence[Path]) -> Iterator[tuple[tuple[str, ...], tuple[str, ...], str]]:
    """The names, command and folder of each. A file in an earlier folder hides one of its name in a later."""
    files = {path.relative_to(folder): path for folder in reversed(folders) for path in folder.rglob("*.desktop")}
    for path in files.values():
        with suppress(OSError, ValueError, KeyError, configparser.Error):  # a menu passes over a broken one too
            parser = configparser.ConfigParser(interpolation=None, strict=False, delimiters="=")
            parser.read_string(path.read_text("utf-8", "replace"))
            entry = parser["Desktop Entry"]
            if _is_shown(entry) and (command := _command(entry["Exec"])):
                yield tuple(filter(None, (entry["Name"], entry.get("GenericName")))), command, entry.get("Path", "")


def _is_shown(entry: Mapping[str, str]) -> bool:
    """Entries that need a terminal are left out too, since which terminal to use is not known."""
    desktops = set(os.environ.get("XDG_CURRENT_DESKTOP", "").split(":")) - {""}
    only, never = (set(entry.get(key, "").split(";")) - {""} for key in ("OnlyShowIn", "NotShowIn"))
    hidden = any(entry.get(key) == "true" for key in ("NoDisplay", "Hidden", "Terminal"))
    installed = not entry.get("TryExec") or shutil.which(entry["TryExec"])
    return (
        entry["Type"] == "Application"
        and not (hidden or never & desktops or (only and not only & desktops))
        and bool(installed)
    )


def _command(line: str) -> tuple[str, ...]:
    """An Exec line as arguments: escapes are undone, and field codes such as %U are dropped."""
    words = shlex.split(re.sub(r"\\([\\s])", lambda escape: " " if escape[1] == "s" else "\\", line))
    filled = (re.sub("%(.)", lambda code: "%" if code[1] == "%" else "", word) for word in words)
    return tuple(re.sub(r"\\([$`])", r"\1", word) for word in filled if word)
