"""GNOME's settings, through its own command."""

from app.workers.processes import run

_SECONDS = 2.0


def gsettings(*arguments: str) -> str:
    """What the command prints. Raises ChildFailed where it is missing, or does not know the setting."""
    return run(["gsettings", *arguments], seconds=_SECONDS).decode(errors="replace")
