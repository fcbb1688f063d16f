"""A real wlroots compositor with no screen: sway, with two monitors."""

import getpass
import os
import shutil
import sys
from pathlib import Path

from tests.desktop.processes import Processes, require, wait_until
from tests.desktop.session import Editor

_CONFIGURATION = """
default_border none
focus_follows_mouse no
output HEADLESS-1 resolution 1280x800 position 0 0
output HEADLESS-2 resolution 800x600 position 1280 0
input * xkb_layout ru
bindsym Mod4+t rename workspace to bound
"""
_NOBODY = 65534


class Sway(Processes):
    def __init__(self) -> None:
        require(sway="sway", foot="foot")
        super().__init__()
        try:
            (self.folder / "config").write_text(_CONFIGURATION)
            user = {"user": _NOBODY, "group": _NOBODY} if os.geteuid() == 0 else {}  # sway refuses to run as root
            if user:
                shutil.chown(self.folder, _NOBODY)
            headless = {"WLR_BACKENDS": "headless", "WLR_RENDERER": "pixman", "WLR_HEADLESS_OUTPUTS": "2"}
            self.program = self.start("sway", "-c", "config", variables=headless, cwd=self.folder, **user)
            control = wait_until(lambda: list(self.folder.glob("sway-ipc.*")), seen=lambda: self.program.output)[0]
            display = wait_until(lambda: list(self.folder.glob("wayland-?")))[0]
            self.variables |= {"WAYLAND_DISPLAY": display.name, "SWAYSOCK": str(control), "LC_ALL": "C.UTF-8"}
            self.run("swaymsg", "focus output HEADLESS-1")
        except BaseException:
            self.close()
            raise

    def terminal(self, title: str) -> Path:
        """A foot window, which writes what it receives to the returned file."""
        received = self.folder / f"{title}.received"
        program = self.start("foot", "-T", title, "sh", "-c", f"stty raw -echo; exec cat > {received}")
        wait_until(lambda: received.exists() and self._shows(title), seen=lambda: program.output)
        return received

    def editor(self, title: str = "editor") -> Editor:
        variables = {"QT_QPA_PLATFORM": "wayland", "QT_WAYLAND_DISABLE_WINDOWDECORATION": "1"}
        program = self.start(sys.executable, Path(__file__).with_name("editor.py"), title, variables=variables)
        program.wait_for("focused", seconds=60)
        return Editor(program)

    def xwayland(self) -> str:
        """Starts it, and returns its display."""
        require(Xwayland="xwayland", xhost="x11-xserver-utils")
        admit = f"xhost +si:localuser:{getpass.getuser()}"  # sway may run as another user
        self.run("swaymsg", "exec", f"{admit} && printenv DISPLAY > display.new && mv display.new display")
        wait_until((self.folder / "display").exists)
        return (self.folder / "display").read_text().strip()

    def _shows(self, title: str) -> bool:
        return f'"{title}"' in self.run("swaymsg", "-t", "get_tree")
