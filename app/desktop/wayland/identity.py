"""GNOME binds a hotkey only for a program that names itself, and that has a menu file of that name."""

from contextlib import suppress

import platformdirs

from app.desktop.linux.autostart import desktop_entry
from app.workers.own_command import own_command
from engine.errors import DemivoxError
from engine.storage import write_atomically

APPLICATION_ID = "org.demivox.demivox"


def write_menu_file() -> None:
    """It does not show in the menu. With `env`, it holds even where the portal cannot see demivox's own files."""
    path = platformdirs.user_data_path() / f"applications/{APPLICATION_ID}.desktop"
    content = desktop_entry(["env", *own_command()]) + b"NoDisplay=true\n"
    with suppress(OSError, DemivoxError):  # the portal then says that it does not know the program
        if not path.exists() or path.read_bytes() != content:
            write_atomically(path, content)
