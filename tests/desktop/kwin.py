"""A headless KWin with its real portal: Plasma 6 in the root that `.ci/desktops` makes, or else this system's own."""

import json
import os
import shutil
import time
import uuid
from pathlib import Path

import pytest

from tests.desktop.processes import Processes, wait_until

_STORE = "org.freedesktop.impl.portal.PermissionStore"


class Kwin(Processes):
    def __init__(self, *, plasma6=True, with_opengl=False):
        if not (root := os.environ.get("DEMIVOX_DESKTOPS_ROOT")):
            pytest.skip("KWin is run by .ci/desktops")
        super().__init__()
        self._root = root if plasma6 else "/"
        self._inside, bus = ("chroot", self._root), f"unix:path={self.folder}/bus"
        self.variables |= {
            **dict.fromkeys(("DBUS_SESSION_BUS_ADDRESS", "DBUS_SYSTEM_BUS_ADDRESS"), bus),
            **{f"XDG_{name}_HOME": str(self.folder) for name in ("CONFIG", "DATA", "CACHE", "STATE")},
            **{"XDG_CURRENT_DESKTOP": "KDE", "XDG_SESSION_TYPE": "wayland", "WAYLAND_DISPLAY": "wayland-0"},
            **{"LANG": "C.UTF-8", "QT_QPA_PLATFORM": "wayland", "QT_LINUX_ACCESSIBILITY_ALWAYS_ON": "1"},
        }
        if with_opengl:  # without which it shares no monitor. Plasma 6 has it only with a graphics card.
            self.variables |= {"KWIN_COMPOSE": "O2", "LIBGL_ALWAYS_SOFTWARE": "1"}
        try:
            self._start(bus)
        except BaseException:
            self.close()
            raise

    def layouts(self, method, *arguments):
        call = "--dest=org.kde.keyboard", "/Layouts", f"org.kde.KeyboardLayouts.{method}"
        return self.run("dbus-send", "--print-reply", *call, *arguments, check=False)

    def share_the_monitor(self):
        """Stores what the portal and demivox would after its dialog, which needs all of Plasma's workspace."""
        from jeepney import DBusAddress, new_method_call
        from jeepney.io.blocking import open_dbus_connection
        from PySide6.QtCore import QByteArray, QDataStream, QIODevice

        choice, token = QByteArray(), str(uuid.uuid4())
        stream = QDataStream(choice, QIODevice.OpenModeFlag.WriteOnly)
        stream.setVersion(QDataStream.Version.Qt_5_15)
        stream.writeUInt32(1)
        stream.writeQString("outputs")
        stream.writeQVariant(["0x0"])  # the monitor at that corner
        data = "(suv)", ("KDE", 1, ("ay", choice.data()))
        store = DBusAddress(f"/{_STORE.replace('.', '/')}", _STORE, _STORE)
        call = new_method_call(store, "Set", "sbsa{sas}v", ("screencast", True, token, {"": ["yes"]}, data))
        with open_dbus_connection(self.variables["DBUS_SESSION_BUS_ADDRESS"]) as bus:
            bus.send_and_get_reply(call, timeout=30)
        (self.folder / "portal-pictures.json").write_text(json.dumps({"version": 1, "token": token}))

    def _start(self, bus):
        # KWin finds through the menu which programs may record the screen and press keys.
        (self.folder / "menus").mkdir()
        (self.folder / "menus/applications.menu").write_text(
            "<Menu><Name>All</Name><DefaultAppDirs/><Include><All/></Include></Menu>"
        )
        (self.folder / "kxkbrc").write_text("[Layout]\nLayoutList=us,ru\nUse=true\n")
        self.start(
            *self._inside, "dbus-daemon", "--session", "--nofork", "--print-address", f"--address={bus}"
        ).wait_for("guid=")
        self.start(*self._inside, "pipewire")
        wait_until((self.folder / "pipewire-0").exists)
        self.start(*self._inside, "wireplumber")
        kwin = shutil.copy(Path(self._root, "usr/bin/kwin_wayland"), self.folder)  # a container refuses its capability
        screen = "--virtual", "--width=1280", "--height=800", "--no-lockscreen", "--socket=wayland-0"
        program = self.start(*self._inside, "env", "-u", "WAYLAND_DISPLAY", "-u", "QT_QPA_PLATFORM", kwin, *screen)
        wait_until(lambda: self.layouts("getLayout"), seen=lambda: program.output)
        # As Plasma's own documentation has it for remote desktops with nobody at the screen.
        allowed = "string:kde-authorized", "boolean:true", "string:remote-desktop", "string:", "array:string:yes"
        self.run(
            "dbus-send",
            "--print-reply",
            f"--dest={_STORE}",
            f"/{_STORE.replace('.', '/')}",
            f"{_STORE}.SetPermission",
            *allowed,
        )
        # In a real session it has long been running. It refuses until it has had KWin's list of interfaces.
        portal = "--dest=org.freedesktop.impl.portal.desktop.kde"
        self.run("dbus-send", "--print-reply", portal, "/", "org.freedesktop.DBus.Peer.Ping")
        time.sleep(2)
