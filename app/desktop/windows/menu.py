"""The Start menu."""

import os
from collections.abc import Sequence
from pathlib import Path

from app.desktop.windows.com import start_com


def menu_entries(folders: Sequence[Path]) -> list[tuple[str, tuple[str, ...]]]:
    """The name and command of each. Explorer starts them, so they get none of a frozen demivox's libraries."""
    explorer = str(Path(os.environ.get("SYSTEMROOT", "C:/Windows"), "explorer.exe"))
    menus = [folder for folder in reversed(folders) if folder.name == "Programs"]
    found = _apps() or {path.stem: str(path) for folder in menus for path in folder.rglob("*.lnk")}
    return [(name, (explorer, place)) for name, place in found.items() if "uninstall" not in name.lower()]


def _apps() -> dict[str, str]:
    """With the Store's, which have no shortcut files."""
    comtypes = start_com()
    try:
        items = comtypes.client.CreateObject("Shell.Application", dynamic=True).NameSpace("shell:AppsFolder").Items()
        return {item.Name: f"shell:AppsFolder\\{item.Path}" for item in map(items.Item, range(items.Count))}
    except (OSError, AttributeError, ValueError, comtypes.COMError):
        return {}
