"""GNOME's windows, through demivox's small extension. Nothing else there tells where they are, or moves them."""

import ast
import json
import shutil

import platformdirs

from app.desktop.interface import Area, FocusedWindow
from app.desktop.linux.dbus import Address, Bus
from app.desktop.wayland.gsettings import gsettings
from app.desktop.wayland.shell import Answer, Layout, Shell, as_request, layout_from, window_from
from app.workers.processes import ChildFailed
from engine.errors import DemivoxError
from engine.storage import RESOURCES

UUID = "windows@demivox.org"
NO_EXTENSION = (
    "To snap windows, number controls in their places and click any words that you see, run “demivox doctor "
    "--add-extension”."
)
_ADDRESS = Address("org.gnome.Shell", "/org/demivox/Windows", "org.demivox.Windows")
_SECONDS = 2.0
_SILENT = "demivox's extension for GNOME does not answer."


class GnomeShell(Shell):
    def __init__(self) -> None:
        self._bus = Bus("SESSION", _SILENT)
        try:
            self.focused()
        except DemivoxError:
            self.close()
            raise

    def focused(self) -> FocusedWindow:
        return window_from(self._ask({"verb": "focus"})["focused"])

    def layout(self) -> Layout:
        return layout_from(self._ask({"verb": "tell"}))

    def command(self, verb: str, window: FocusedWindow, area: Area | None = None) -> None:
        self._ask(as_request(verb, window, area))

    def caps_lock(self) -> bool | None:
        return self._ask({"verb": "focus"}).get("capsLock")

    def close(self) -> None:
        self._bus.close()

    def _ask(self, request: Answer) -> Answer:
        return json.loads(self._bus.ask(_ADDRESS.call("Ask", "s", json.dumps(request)), _SECONDS))


def add_extension() -> str:
    """Because the user asks for it. Returns what to tell."""
    folder = platformdirs.user_data_path() / "gnome-shell/extensions" / UUID
    setting = "org.gnome.shell", "enabled-extensions"
    try:
        listed = gsettings("get", *setting)
        shutil.copytree(RESOURCES / "gnome-extension", folder, dirs_exist_ok=True)
        enabled = list(dict.fromkeys([*ast.literal_eval(listed.removeprefix("@as ")), UUID]))
        gsettings("set", *setting, str(enabled))
    except (OSError, ChildFailed) as error:
        raise DemivoxError(f"The extension is only for GNOME, and could not be added: {error}") from error
    return f"The extension is in {folder}. It works once you have logged in again."
