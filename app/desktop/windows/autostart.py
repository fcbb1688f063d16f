"""Start at login: the Run key."""

import sys
from contextlib import suppress

from app.workers.processes import command_line

assert sys.platform == "win32"

import winreg  # noqa: E402

_RUN_KEY = r"Software\Microsoft\Windows\CurrentVersion\Run"


def is_enabled() -> bool:
    with winreg.OpenKey(winreg.HKEY_CURRENT_USER, _RUN_KEY) as key:
        return bool(winreg.QueryValueEx(key, "demivox")[0])


def enable(command: list[str]) -> None:
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, _RUN_KEY) as key:
        winreg.SetValueEx(key, "demivox", 0, winreg.REG_SZ, command_line(command))


def disable() -> None:
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, _RUN_KEY) as key, suppress(FileNotFoundError):
        winreg.DeleteValue(key, "demivox")
