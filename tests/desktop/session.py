"""A private X11 desktop: a real server, window manager and tray, and a virtual microphone."""

import json
import sys
from pathlib import Path
from typing import Any

from tests.desktop.processes import DEMIVOX, Processes, Program, require, wait_until
from tests.desktop.sound import SoundServer


class VirtualDesktop(Processes):
    def __init__(self) -> None:
        require(Xvfb="xvfb", openbox="openbox", trayer="trayer", xdotool="xdotool", xterm="xterm")
        super().__init__()
        try:
            self.server = self.start(
                "Xvfb", "-displayfd", 1, "-screen", 0, "1280x800x24", "-nolisten", "tcp", "-noreset"
            )
            number = wait_until(lambda: [line for line in self.server.output.split("\n")[:-1] if line.isdigit()])[0]
            self.variables |= {"DISPLAY": f":{number}", "QT_QPA_PLATFORM": "xcb", "LC_ALL": "C.UTF-8"}
            self.start("openbox", "--startup", f"touch {self.folder / 'managed'}")
            wait_until((self.folder / "managed").exists)
            self.tray = self.start("trayer", "--edge", "bottom", "--align", "right", "--widthtype", "request")
            self.sound = SoundServer(self)
        except BaseException:
            self.close()
            raise

    def speak(self, *recordings: str | Path) -> None:
        for recording in recordings:
            self.sound.speak(recording)

    def listen(self, *arguments: object) -> Program:
        """Start `demivox listen`, and wait until it does."""
        program = self.start(*DEMIVOX, "listen", *arguments)
        program.wait_for("demivox: listening")
        return program

    def editor(self, title: str = "editor", text: str = "") -> "Editor":
        """Another program, with the focus: a Qt window that has a text box and a button."""
        editor = Editor(self.start(sys.executable, Path(__file__).with_name("editor.py"), title, text))
        self.focus(title)
        wait_until(lambda: editor.reports("focused"), seen=lambda: editor.program.output)
        return editor

    def terminal(self, title: str = "terminal", script: str = "") -> Path:
        """An xterm with the focus. Unless it is given a script, it writes what it receives to the returned file."""
        received = self.folder / f"{title}.received"
        script = script or f"stty raw -echo; exec cat > {received}"
        self.start("xterm", "-u8", "-T", title, "-e", "sh", "-c", script, cwd=self.folder)
        self.focus(title)
        if str(received) in script:
            wait_until(received.exists)
        return received

    def focus(self, title: str) -> None:
        def focused() -> bool:
            self.run("xdotool", "search", "--onlyvisible", "--name", f"^{title}$", "windowactivate", check=False)
            return self.focused_title() == title

        wait_until(focused)

    def shows(self, title: str) -> bool:
        """Whether a window is on the screen whose title begins with this pattern."""
        return bool(self.run("xdotool", "search", "--onlyvisible", "--name", f"^{title}", check=False))

    def wait_for_focus(self, title: str) -> None:
        """Until the focused window's title contains this one."""
        wait_until(lambda: title in self.focused_title(), seen=self.focused_title)

    def focused_title(self) -> str:
        return self.run("xdotool", "getactivewindow", "getwindowname", check=False).strip()


class Editor:
    """What tests/desktop/editor.py has received."""

    def __init__(self, program: Program, first_text: str = "") -> None:
        self.program, self._first_text = program, first_text

    def reports(self, kind: str) -> list[Any]:
        lines = [json.loads(line) for line in self.program.output.split("\n")[:-1] if line.startswith("{")]
        return [line[kind] for line in lines if kind in line]

    @property
    def text(self) -> str:
        return [self._first_text, *self.reports("text")][-1]

    @property
    def keys(self) -> list[str]:
        """Each press that is no modifier, such as "Ctrl+T"."""
        return self.reports("key")

    def wait_for_text(self, text: str) -> None:
        wait_until(lambda: self.text == text, seen=lambda: f"{self.text!r} is not {text!r}")

    def wait_for_keys(self, *keys: str) -> None:
        wait_until(lambda: self.keys == list(keys), seen=lambda: self.keys)
