"""What to paste into a bug report. It has no names, paths, titles or text of the user's."""

import os
import platform
import sys
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from app.doctor import Check


def report(checks: Sequence[Check], scale: float | None) -> str:
    desktop = " ".join(filter(None, map(os.environ.get, ("XDG_CURRENT_DESKTOP", "XDG_SESSION_TYPE"))))
    lines = [
        f"demivox {version('demivox')}, {'installed' if getattr(sys, 'frozen', False) else 'from Python'}",
        f"Python {platform.python_version()} on {platform.platform()} {desktop}".strip(),
        f"The screen's scale is {scale:.0%}." if scale else "The screen's scale is not known.",
        *(f"{'ok' if check.ok else 'FAILED':7}{check.name:14}{check.detail}" for check in checks),
    ]
    return "\n".join(lines).replace(str(Path.home()), "~")
