"""Thunar's icon views tell nothing of what is in them. Its list view does, and so does the folder itself."""

import os
from contextlib import suppress
from itertools import islice

from app.desktop.controls import MOST_CONTROLS
from app.desktop.interface import FocusedWindow
from app.desktop.linux.accessibility_bus import Node
from app.desktop.linux.accessible_tree import AccessibleTree, Seen
from app.desktop.linux.atspi import Role

LIST_VIEW_KEYS = "ctrl", "2"
NO_NAMES = "Thunar does not tell the names of its icons. Say “show numbers”, which shows them as a list."


def shows_icons(window: FocusedWindow, seen: list[Seen], tree: AccessibleTree) -> bool:
    panes = [each.node for each in seen if each.role == Role.DIRECTORY_PANE and "thunar" in window.program.lower()]
    return bool(panes) and not any(each.role == Role.TABLE for each in tree.seen(tree.children(panes[:1])))


def file_names(fields: list[Node], tree: AccessibleTree) -> list[str]:
    """In the folder whose path one of the fields holds."""
    for path in tree.ask([node.call("Text.GetText", "ii", 0, -1) for node in fields]):
        if path and path.startswith("/"):
            with suppress(OSError), os.scandir(path) as files:
                return [each.name for each in islice(files, MOST_CONTROLS) if not each.name.startswith(".")]
    return []
