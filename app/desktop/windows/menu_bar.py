"""The items of a classic menu bar. UI Automation tells them only while they are open, and a ribbon has none."""

import ctypes
from collections.abc import Iterator
from ctypes import c_void_p
from typing import Any, NamedTuple

from app.desktop.controls import MENU_ITEM_IS_GREY, MenuHasChanged, MenuItem
from engine.errors import DemivoxError

_BY_POSITION, _GREYED_OR_DISABLED = 0x400, 0x3
_WM_COMMAND, _WM_INITMENUPOPUP = 0x111, 0x117
_UNLESS_HUNG, _MILLISECONDS = 0x2, 1000
_DEEPEST = 5


class _Place(NamedTuple):
    window: int
    menu: int
    position: int


def menus_of(user32: Any, window: int) -> Iterator[list[MenuItem]]:
    """One menu's items at a time."""
    bar = user32.GetMenu(c_void_p(window))
    waiting: list[tuple[int, tuple[str, ...]]] = [(bar, ())] if bar else []
    while waiting:
        menu, path = waiting.pop(0)
        items = []
        for position in range(user32.GetMenuItemCount(c_void_p(menu))):
            name, inner = _name(user32, menu, position), user32.GetSubMenu(c_void_p(menu), position)
            if inner and len(path) < _DEEPEST:
                waiting.append((inner, (*path, name)))
            elif name and not inner:
                items.append(MenuItem(_Place(window, menu, position), (*path, name)))
        yield items


def choose(user32: Any, item: MenuItem) -> None:
    """A program greys its items out only when it is told that their menu is about to open."""
    window, menu, position = c_void_p(item.handle.window), c_void_p(item.handle.menu), item.handle.position
    user32.SendMessageTimeoutW(window, _WM_INITMENUPOPUP, menu, None, _UNLESS_HUNG, _MILLISECONDS, None)
    if _name(user32, item.handle.menu, position) != item.name:
        raise MenuHasChanged
    if user32.GetMenuState(menu, position, _BY_POSITION) & _GREYED_OR_DISABLED:
        raise DemivoxError(MENU_ITEM_IS_GREY)
    user32.PostMessageW(window, _WM_COMMAND, c_void_p(user32.GetMenuItemID(menu, position)), None)


def _name(user32: Any, menu: int, position: int) -> str:
    """From such text as "Save &As...", a tab, and the shortcut."""
    text = ctypes.create_unicode_buffer(256)
    user32.GetMenuStringW(c_void_p(menu), position, text, len(text), _BY_POSITION)
    return "&".join(part.replace("&", "") for part in text.value.partition("\t")[0].split("&&")).strip()
