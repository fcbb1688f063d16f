"""A classic menu bar, in a window of this process: Wine does not show another's menus."""

import sys
from ctypes import byref, c_void_p, wintypes

import pytest

from app.desktop.windows import menu_bar
from engine.errors import DemivoxError

pytestmark = pytest.mark.skipif(sys.platform != "win32", reason="it needs Windows or Wine")
POPUP, GREYED, SEPARATOR, WM_COMMAND = 0x10, 0x1, 0x800, 0x111


def test_an_item_is_chosen_unless_it_is_greyed_out():
    from app.desktop.windows.system import library

    user32 = library("user32")
    bar, menu = c_void_p(user32.CreateMenu()), c_void_p(user32.CreatePopupMenu())
    for flags, number, text in ((0, 7, "Find && &Replace...\tCtrl+H"), (SEPARATOR, 0, None), (GREYED, 8, "Cu&t")):
        user32.AppendMenuW(menu, flags, c_void_p(number), text)
    user32.AppendMenuW(bar, POPUP, menu, "&Edit")
    window = user32.CreateWindowExW(0, "STATIC", "menus", 0, 0, 0, 200, 100, None, bar, None, None)
    find, cut = (item for items in menu_bar.menus_of(user32, window) for item in items)
    assert (find.path, cut.path) == (("Edit", "Find & Replace..."), ("Edit", "Cut"))
    with pytest.raises(DemivoxError, match="greyed out"):
        menu_bar.choose(user32, cut)
    menu_bar.choose(user32, find)
    message = wintypes.MSG()
    assert user32.PeekMessageW(byref(message), c_void_p(window), WM_COMMAND, WM_COMMAND, 1) and message.wParam == 7
    user32.DestroyWindow(c_void_p(window))
