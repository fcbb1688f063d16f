"""The lock, the last input and requests to windows. Each takes its libraries, so that it can be tested anywhere."""

import ctypes
from collections.abc import Mapping
from ctypes import byref, c_int32, c_uint32, c_void_p
from typing import Any

from app.desktop.interface import Unsupported
from engine.actions.kinds import WindowRequest

SHORTCUTS: Mapping[WindowRequest, tuple[str, ...]] = {
    "close window": ("alt", "f4"),
    "full screen": ("f11",),
    "switch window": ("alt", "tab"),
    "show desktop": ("super", "d"),
    "next workspace": ("ctrl", "super", "right"),
    "previous workspace": ("ctrl", "super", "left"),
}
_SYSTEM_COMMANDS = {
    "minimize window": (0xF020, 0x20000),
    "maximize window": (0xF030, 0x10000),
    "unmaximize window": (0xF120, 0x10000),
}  # and its button's style
_WM_SYSCOMMAND, _GWL_STYLE = 0x112, -16
_CURRENT_SESSION, _SESSION_INFO_EX, _LOCKED = -1, 25, 0
_FLAGS_OFFSET = 16  # of SessionFlags in WTSINFOEX


def is_locked(wtsapi32: Any) -> bool:
    info, size = c_void_p(), c_uint32()
    if not wtsapi32.WTSQuerySessionInformationW(None, _CURRENT_SESSION, _SESSION_INFO_EX, byref(info), byref(size)):
        return False
    flags = c_int32.from_buffer_copy(ctypes.string_at(info, size.value), _FLAGS_OFFSET).value
    wtsapi32.WTSFreeMemory(info)
    return flags == _LOCKED


def seconds_since_input(user32: Any, kernel32: Any) -> float:
    """Moving the mouse counts too."""
    info = (c_uint32 * 2)(8, 0)  # LASTINPUTINFO: its size, and the tick
    user32.GetLastInputInfo(info)
    return (kernel32.GetTickCount() - info[1]) % 2**32 / 1000


def command_window(user32: Any, request: WindowRequest) -> None:
    """As the title bar's buttons do. Win+Down would only restore a maximized window."""
    window, (command, button) = c_void_p(user32.GetForegroundWindow()), _SYSTEM_COMMANDS[request]
    if not user32.GetWindowLongW(window, _GWL_STYLE) & button:
        raise Unsupported(request)
    if not user32.PostMessageW(window, _WM_SYSCOMMAND, c_void_p(command), None):
        raise Unsupported(request)
