"""What Windows knows about windows, programs and monitors."""

import ctypes
import sys
import time
from ctypes import byref, c_void_p, wintypes
from functools import cache
from pathlib import PureWindowsPath
from typing import Any

from app.desktop.interface import Area, FocusedWindow

assert sys.platform == "win32"

_QUERY_LIMITED_INFORMATION, _TOKEN_QUERY, _TOKEN_ELEVATION = 0x1000, 0x8, 20
_PER_MONITOR_AWARE_V2 = -4
_VISIBLE_FRAME, _CLOAKED = 9, 14  # attributes of a window
_STYLE, _EXTENDED_STYLE = -16, -20
_POPUP, _CAPTION, _TOOL_WINDOW = 0x80000000, 0xC00000, 0x80
_RESTORE, _MOVE = 9, 1
_KEEPS_ITS_ORDER, _DOES_NOT_WAIT = 0x4 | 0x10, 0x4000
_SETTLE_SECONDS = 0.25
_HANDLE_RESULTS = (
    *("GetForegroundWindow", "GetKeyboardLayout", "OpenProcess", "GetMenu", "GetSubMenu"),
    *("GetDC", "CreateCompatibleDC", "CreateCompatibleBitmap", "SelectObject"),
)


@cache
def library(name: str) -> Any:
    """A copy of our own, so that other libraries' declarations and ours do not meet."""
    loaded = ctypes.WinDLL(name)
    for function in _HANDLE_RESULTS:
        if hasattr(loaded, function):
            getattr(loaded, function).restype = c_void_p
    return loaded


def use_physical_pixels() -> None:
    """For the calling thread: else Windows scales positions on monitors that are zoomed."""
    library("user32").SetThreadDpiAwarenessContext(c_void_p(_PER_MONITOR_AWARE_V2))


def monitors(*, less_panels: bool = False) -> list[Area]:
    areas = []

    @ctypes.WINFUNCTYPE(wintypes.BOOL, c_void_p, c_void_p, c_void_p, wintypes.LPARAM)
    def found(monitor: int, _context: int, _edges: int, _data: int) -> bool:
        info = (ctypes.c_int32 * 10)(40)  # MONITORINFO: its size, the whole, the work area, and flags
        library("user32").GetMonitorInfoW(c_void_p(monitor), info)
        areas.append((_area(*info[1:5]), _area(*info[5:9])))
        return True

    library("user32").EnumDisplayMonitors(None, None, found, None)
    areas.sort(key=lambda both: ((both[0].x, both[0].y) != (0, 0), both[0].x))
    return [free if less_panels else whole for whole, free in areas]


def window_area(handle: int) -> Area | None:
    """Without the unseen border by which it is resized."""
    edges = (ctypes.c_int32 * 4)()
    failed = library("dwmapi").DwmGetWindowAttribute(c_void_p(handle), _VISIBLE_FRAME, edges, ctypes.sizeof(edges))
    return _whole_area(handle) if failed else _area(*edges)


def place_window(handle: int, area: Area) -> bool:
    """Twice, since a window that comes to a monitor of another scale then changes its own size."""
    user32, window = library("user32"), c_void_p(handle)
    if user32.IsZoomed(window):
        user32.ShowWindowAsync(window, _RESTORE)
        time.sleep(_SETTLE_SECONDS)
    for _ in range(2):
        seen, whole = window_area(handle), _whole_area(handle)
        if not seen or not whole or seen == area:
            return bool(seen)
        corner = area.x + whole.x - seen.x, area.y + whole.y - seen.y
        size = area.width + whole.width - seen.width, area.height + whole.height - seen.height
        if not user32.SetWindowPos(window, None, *corner, *size, _KEEPS_ITS_ORDER | _DOES_NOT_WAIT):
            return False
        time.sleep(_SETTLE_SECONDS)
    return True


def popups_of(handle: int) -> list[int]:
    """The menus and drop-down lists that its thread has open."""
    user32, handles = library("user32"), []

    @ctypes.WINFUNCTYPE(wintypes.BOOL, c_void_p, wintypes.LPARAM)
    def found(other: int, _data: int) -> bool:
        is_bare = user32.GetWindowLongW(c_void_p(other), _STYLE) & (_POPUP | _CAPTION) == _POPUP
        if other != handle and is_bare and user32.IsWindowVisible(c_void_p(other)):
            handles.append(other)
        return True

    user32.EnumThreadWindows(user32.GetWindowThreadProcessId(c_void_p(handle), None), found, 0)
    return handles


def _whole_area(handle: int) -> Area | None:
    edges = (ctypes.c_int32 * 4)()
    return _area(*edges) if library("user32").GetWindowRect(c_void_p(handle), edges) else None


def _area(left: int, top: int, right: int, bottom: int) -> Area:
    return Area(left, top, right - left, bottom - top)


def foreground() -> tuple[FocusedWindow, bool]:
    """The focused window, and whether its program runs as administrator."""
    handle = library("user32").GetForegroundWindow()
    return _describe(handle) if handle else (FocusedWindow(), False)


def windows() -> list[FocusedWindow]:
    """Those that Alt+Tab shows: not tool windows, nor those that the shell keeps cloaked."""
    user32, handles = library("user32"), []

    @ctypes.WINFUNCTYPE(wintypes.BOOL, c_void_p, wintypes.LPARAM)
    def found(handle: int, _data: int) -> bool:
        window, cloaked = c_void_p(handle), wintypes.DWORD()
        library("dwmapi").DwmGetWindowAttribute(window, _CLOAKED, byref(cloaked), 4)
        is_tool = user32.GetWindowLongW(window, _EXTENDED_STYLE) & _TOOL_WINDOW
        if user32.IsWindowVisible(window) and not cloaked.value and not is_tool:
            handles.append(handle)
        return True

    user32.EnumWindows(found, 0)
    return [window for window, _ in map(_describe, handles) if window.title]


def activate(window: FocusedWindow) -> bool:
    """Windows lets only the program that gave the last input do this, so the pointer first moves by nothing."""
    user32, handle = library("user32"), c_void_p(window.id)
    user32.mouse_event(_MOVE, 0, 0, 0, None)
    if user32.IsIconic(handle):
        user32.ShowWindowAsync(handle, _RESTORE)
    return bool(user32.SetForegroundWindow(handle))


def _describe(handle: int) -> tuple[FocusedWindow, bool]:
    user32, kernel32 = library("user32"), library("kernel32")
    title, path, number = ctypes.create_unicode_buffer(512), ctypes.create_unicode_buffer(1024), wintypes.DWORD()
    user32.InternalGetWindowText(c_void_p(handle), title, len(title))  # GetWindowText can wait on a busy window
    user32.GetWindowThreadProcessId(c_void_p(handle), byref(number))
    process, elevated = c_void_p(kernel32.OpenProcess(_QUERY_LIMITED_INFORMATION, False, number)), False
    if process:
        kernel32.QueryFullProcessImageNameW(process, 0, path, byref(wintypes.DWORD(len(path))))
        elevated = _is_elevated(process)
        kernel32.CloseHandle(process)
    return FocusedWindow(handle, PureWindowsPath(path.value).stem, title.value, process=number.value), elevated


def we_are_elevated() -> bool:
    return bool(library("shell32").IsUserAnAdmin())


def _is_elevated(process: c_void_p) -> bool:
    token, elevation, size = c_void_p(), wintypes.DWORD(), wintypes.DWORD()
    if not library("advapi32").OpenProcessToken(process, _TOKEN_QUERY, byref(token)):
        return False
    library("advapi32").GetTokenInformation(token, _TOKEN_ELEVATION, byref(elevation), 4, byref(size))
    library("kernel32").CloseHandle(token)
    return bool(elevation.value)
