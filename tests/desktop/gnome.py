"""A headless GNOME on Wayland with its real portals. It runs in the root that `.ci/desktops` makes and mounts."""

import json
import os
import shutil
import time
from pathlib import Path

import pytest

from app.desktop.wayland.gnome_shell import UUID
from engine.storage import RESOURCES
from tests.desktop.processes import Processes, wait_until
from tests.desktop.session import Editor

WIDTH, HEIGHT = 1920, 1200
_ALLOW_INTERACTION, _SHARE, _ADD = (1215, 522), (1241, 388), (1160, 535)  # in the portals' dialogs, at that size
_DISPLAY = "org.gnome.Mutter.DisplayConfig"


class Gnome(Processes):
    def __init__(self, *, with_extension=False):
        if not (root := os.environ.get("DEMIVOX_DESKTOPS_ROOT")):
            pytest.skip("GNOME is run by .ci/desktops")
        super().__init__()
        self._inside, bus = ("chroot", root), f"unix:path={self.folder}/bus"
        self.variables |= {
            **dict.fromkeys(("DBUS_SESSION_BUS_ADDRESS", "DBUS_SYSTEM_BUS_ADDRESS"), bus),
            **{f"XDG_{name}_HOME": str(self.folder / name.lower()) for name in ("CONFIG", "DATA")},
            **{"XDG_CURRENT_DESKTOP": "GNOME", "XDG_SESSION_TYPE": "wayland", "WAYLAND_DISPLAY": "wayland-0"},
            **{"LANG": "C.UTF-8", "GSK_RENDERER": "cairo", "QT_QPA_PLATFORM": "xcb"},
        }
        try:
            self._start(bus, with_extension)
        except BaseException:
            self.close()
            raise

    def set(self, schema, key, value):
        self.run(*self._inside, "gsettings", "set", f"org.gnome.{schema}", key, value)

    def call(self, name, method, signature=None, *arguments):
        from jeepney import DBusAddress, new_method_call
        from jeepney.io.blocking import open_dbus_connection
        from jeepney.wrappers import unwrap_msg

        with open_dbus_connection(self.variables["DBUS_SESSION_BUS_ADDRESS"]) as bus:
            message = new_method_call(
                DBusAddress(f"/{name.replace('.', '/')}", name, name), method, signature, arguments
            )
            return unwrap_msg(bus.send_and_get_reply(message, timeout=30))

    def evaluate(self, script):
        succeeded, answer = self.call("org.gnome.Shell", "Eval", "s", script)
        assert succeeded, answer
        time.sleep(0.1)
        return answer

    def focused_title(self):
        return self.evaluate("global.display.focus_window?.title ?? ''").strip('"')

    def click(self, x, y):
        for step in (
            f"absolute_motion(0, {x - 1}, {y})",
            f"absolute_motion(0, {x}, {y})",
            "button(0, 1, 1)",
            "button(0, 1, 0)",
        ):
            self.evaluate(f"mouse.notify_{step}")

    def keys(self, *steps):
        """Evdev codes, as on a real keyboard. A negative one is lifted."""
        for code in steps:
            self.evaluate(f"keyboard.notify_key(0, {abs(code)}, {int(code > 0)})")

    def share(self):
        """Answers the portal's dialog."""
        wait_until(lambda: self.focused_title() == "Remote Desktop", seen=self.focused_title)
        time.sleep(2)
        self.click(*_ALLOW_INTERACTION)
        self.click(*_SHARE)

    def share_the_monitor(self):
        """Answers the dialog of the portal that shares nothing else."""
        wait_until(lambda: self.focused_title() == "Share Screen", seen=self.focused_title)
        time.sleep(2)
        corner = self.evaluate("(box => [box.x + box.width, box.y])(global.display.focus_window.get_frame_rect())")
        right, top = json.loads(corner)
        self.click(right - 45, top + 23)

    def add_shortcut(self):
        wait_until(lambda: self.focused_title() == "Add Keyboard Shortcuts", seen=self.focused_title)
        time.sleep(2)
        self.click(*_ADD)

    def set_scale(self, scale):
        serial, monitors, *_ = self.call(_DISPLAY, "GetCurrentState")
        monitor = monitors[0][0][0], monitors[0][1][0][0], {}
        layout = [(0, 0, float(scale), 0, True, [monitor])]
        self.call(_DISPLAY, "ApplyMonitorsConfig", "uua(iiduba(ssa{sv}))a{sv}", serial, 1, layout, {})
        time.sleep(2)

    def editor(self, title="notes"):
        script = Path(__file__).with_name("gtk_editor.py").read_text()
        editor = Editor(self.start(*self._inside, "/usr/bin/python3", "-c", script, title))
        wait_until(lambda: self.focused_title() == title, seen=lambda: editor.program.output)
        return editor

    def _start(self, bus, with_extension):
        self.start(
            *self._inside, "dbus-daemon", "--session", "--nofork", "--print-address", f"--address={bus}"
        ).wait_for("guid=")
        if with_extension:
            shutil.copytree(RESOURCES / "gnome-extension", self.folder / "data/gnome-shell/extensions" / UUID)
            self.set("shell", "enabled-extensions", str([UUID]))
        self.set("desktop.interface", "enable-animations", "false")
        self.set("shell", "welcome-dialog-last-shown-version", "999")
        self.set("mutter", "experimental-features", "['scale-monitor-framebuffer', 'xwayland-native-scaling']")
        self.start(*self._inside, "pipewire")
        wait_until((self.folder / "pipewire-0").exists)
        self.start(*self._inside, "wireplumber")
        shell = ("gnome-shell", "--headless", "--unsafe-mode", "--virtual-monitor", f"{WIDTH}x{HEIGHT}")
        self.start(*self._inside, "env", "-u", "WAYLAND_DISPLAY", *shell).wait_for("GNOME Shell started")
        seat = "global.stage.context.get_backend().get_default_seat()"
        self.evaluate(f"globalThis.mouse = {seat}.create_virtual_device(0); 0")
        self.evaluate(f"globalThis.keyboard = {seat}.create_virtual_device(1); Main.overview.hide(); 0")
        display = self.evaluate("imports.gi.GLib.getenv('DISPLAY')").strip('"')
        self.variables |= {"DISPLAY": display, "XAUTHORITY": str(next(self.folder.glob(".mutter-Xwaylandauth.*")))}
