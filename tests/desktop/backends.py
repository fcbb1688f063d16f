"""Each back end on a desktop of its own, for the contract. One that this machine cannot have is skipped."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from dataclasses import dataclass
from typing import Any

import pytest

from app.desktop.choice import desktop_opener, open_controls
from app.desktop.controls import Controls
from app.desktop.interface import Desktop
from tests.desktop.fake_host import FakeHost
from tests.desktop.macos import Mac
from tests.desktop.processes import ROOT, Processes, wait_until
from tests.desktop.session import Editor, VirtualDesktop

IN_MEMORY = "fake", "mac in memory"
LIVE = "x11", "sway", "gnome", "plasma 6", "plasma 5", "this system"


@dataclass
class Backend:
    name: str
    desktop: Desktop
    controls: Controls
    host: Any  # starts programs

    def editor(self, title, text="", stack=None):
        """A window of `editor.py`, with the focus."""
        if isinstance(self.host, Mac | FakeHost):
            return self.host.editor(title, text)
        editor = Editor(self.host.start(sys.executable, ROOT / "tests/desktop/editor.py", title, text), text)
        stack.callback(editor.program.end)
        window = wait_until(
            lambda: [each for each in self.desktop.windows() if each.title == title], 30, lambda: editor.program.output
        )[0]
        if self.desktop.focus().title != title:
            self.desktop.activate(window)
        wait_until(lambda: self.desktop.focus().title == title and editor.reports("focused"), 20, self.desktop.focus)
        return editor


def open_on_a_mac():
    from app.desktop.macos.desktop import MacDesktop
    from app.desktop.macos.layout import Layout

    return MacDesktop(sys.modules["pynput.keyboard"].Controller(), Layout())


def start(name: str, stack: ExitStack) -> Backend:
    patch = stack.enter_context(pytest.MonkeyPatch.context())
    if name == "fake":
        fake = FakeHost()
        return Backend(name, fake.desktop, fake, fake)
    if name == "mac in memory":
        from app.desktop.macos.controls import MacControls

        mac = Mac(patch)
        return Backend(name, open_on_a_mac(), MacControls(), mac)
    host = stack.enter_context(closing(_host(name)))
    host.variables |= {"QT_LINUX_ACCESSIBILITY_ALWAYS_ON": "1", "DEMIVOX_HOME": str(host.folder)}
    for variable, value in host.variables.items():
        patch.setenv(variable, value)
    if name == "gnome":
        opening = ThreadPoolExecutor().submit(desktop_opener())
        host.share()
    desktop = stack.enter_context(closing(opening.result(60) if name == "gnome" else desktop_opener()()))
    return Backend(name, desktop, stack.enter_context(closing(open_controls())), host)


def _host(name):
    if name == "this system":
        if not (platform := os.environ.get("DEMIVOX_THIS_DESKTOP")):
            pytest.skip("on Windows or macOS, set DEMIVOX_THIS_DESKTOP to Qt's platform, windows or cocoa")
        host = Processes()
        host.variables["QT_QPA_PLATFORM"] = platform
        return host
    # These need what only Linux has.
    from tests.desktop.gnome import Gnome
    from tests.desktop.kwin import Kwin
    from tests.desktop.programs import start_accessibility
    from tests.desktop.sway import Sway

    if name.startswith("plasma"):
        return Kwin(plasma6=name == "plasma 6")
    host = {"x11": VirtualDesktop, "sway": Sway, "gnome": lambda: Gnome(with_extension=True)}[name]()
    if name != "gnome":
        start_accessibility(host)
    host.variables["QT_QPA_PLATFORM"] = "xcb" if name == "x11" else "wayland"
    return host
