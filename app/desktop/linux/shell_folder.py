"""The folder that a terminal's shell is in, as /proc tells it. Other systems have no /proc, and so give none."""

from contextlib import suppress
from pathlib import Path

_PROCESSES = Path("/proc")


def shell_folder(terminal_process: int) -> Path | None:
    """Of several tabs and windows, that of the one in which something was typed or shown last."""
    shells = []
    for child in _children(terminal_process):
        with suppress(OSError):  # it has ended, or is another user's
            device = (child / "fd/0").readlink()
            if device.parent == Path("/dev/pts"):
                status = device.stat()
                shells.append((max(status.st_atime, status.st_mtime), (child / "cwd").readlink()))
    return max(shells)[1] if shells else None


def _children(process: int) -> list[Path]:
    numbers = []
    for listing in (_PROCESSES / str(process)).glob("task/*/children"):
        with suppress(OSError):
            numbers += listing.read_text().split()
    return [_PROCESSES / number for number in numbers]
