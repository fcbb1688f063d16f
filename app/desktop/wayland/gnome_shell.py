"""GNOME's windows, through demivox's small extension. Nothing else there tells where they are, or moves them."""

import ast
import json
import shutil
import subprocess

import platformdirs
from jeepney import DBusAddress, DBusErrorResponse, new_method_call
from jeepney.io.blocking import open_dbus_connection
from jeepney.wrappers import unwrap_msg

from app.desktop.interface import Area, FocusedWindow
from app.desktop.wayland.shell import Answer, Layout, Shell, as_request, layout_from, window_from
from engine.errors import DemivoxError
from engine.storage import RESOURCES

UUID = "windows@demivox.org"
NO_EXTENSION = "To snap windows and to number controls in their places, run “demivox doctor --add-extension”."
_ADDRESS = DBusAddress("/org/demivox/Windows", "org.gnome.Shell", "org.demivox.Windows")
_SECONDS = 2.0
_SILENT = "demivox's extension for GNOME does not answer."


class GnomeShell(Shell):
    def __init__(self) -> None:
        try:
            self._bus = open_dbus_connection("SESSION")
        except (OSError, KeyError, ValueError, RuntimeError) as error:
            raise DemivoxError(_SILENT) from error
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

    def close(self) -> None:
        self._bus.close()

    def _ask(self, request: Answer) -> Answer:
        try:
            call = new_method_call(_ADDRESS, "Ask", "s", (json.dumps(request),))
            answer: Answer = json.loads(unwrap_msg(self._bus.send_and_get_reply(call, timeout=_SECONDS))[0])
        except (OSError, DBusErrorResponse) as error:
            raise DemivoxError(_SILENT) from error
        return answer


def add_extension() -> str:
    """Because the user asks for it. Returns what to tell."""
    folder = platformdirs.user_data_path() / "gnome-shell/extensions" / UUID
    setting = "org.gnome.shell", "enabled-extensions"
    try:
        listed = subprocess.run(["gsettings", "get", *setting], capture_output=True, text=True, check=True).stdout
        shutil.copytree(RESOURCES / "gnome-extension", folder, dirs_exist_ok=True)
        enabled = list(dict.fromkeys([*ast.literal_eval(listed.removeprefix("@as ")), UUID]))
        subprocess.run(["gsettings", "set", *setting, str(enabled)], capture_output=True, check=True)
    except (OSError, subprocess.SubprocessError) as error:
        raise DemivoxError(f"The extension is only for GNOME, and could not be added: {error}") from error
    return f"The extension is in {folder}. It works once you have logged in again."
