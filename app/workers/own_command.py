"""How to start demivox again, from a checkout, a wheel or a frozen app."""

import os
import sys
from pathlib import Path

from engine.storage import RESOURCES


def own_command() -> list[str]:
    """On Windows it opens no console."""
    if getattr(sys, "frozen", False):
        tray = Path(sys.executable).with_name("demivox-tray.exe")
        return [str(tray) if tray.exists() else sys.executable]
    windowless = Path(sys.executable).with_name("pythonw.exe")
    # -P: a folder called "app" in the home folder must not be taken for ours.
    return [str(windowless) if windowless.exists() else sys.executable, "-P", "-m", "app"]


def own_environment() -> dict[str, str]:
    """In which that command finds this very copy."""
    paths = [str(RESOURCES.parent), *filter(None, [os.environ.get("PYTHONPATH")])]
    return os.environ | {"PYTHONPATH": os.pathsep.join(paths)}
