"""KWin's windows, through scripts that are loaded for as long as demivox needs them."""

import json
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from app.desktop.interface import Area, FocusedWindow
from app.desktop.linux.dbus import Address, Bus
from app.desktop.wayland.shell import Answer, Layout, Shell, as_request, layout_from, window_from
from engine.errors import DemivoxError
from engine.storage import RESOURCES

_SCRIPTING = Address("org.kde.KWin", "/Scripting", "org.kde.kwin.Scripting")
_SECONDS = 2.0
_SILENT = "KWin does not answer."


class KwinShell(Shell):
    """A script cannot be called. One tells of each change of focus, and another is run for each request."""

    requests = ("unmaximize window", "maximize window", "minimize window")

    def __init__(self) -> None:
        self._bus = Bus("SESSION", _SILENT)
        self._folder = tempfile.TemporaryDirectory(prefix="demivox-")
        self._focused = FocusedWindow()
        self._runs = 0
        try:
            self._watcher = self._run({"verb": "watch"})[0]
        except DemivoxError:
            self._bus.close()
            self._folder.cleanup()
            raise

    def focused(self) -> FocusedWindow:
        while self._receive(0) is not None:
            pass
        return self._focused

    def layout(self) -> Layout:
        return layout_from(self._ask({"verb": "tell"}))

    def command(self, verb: str, window: FocusedWindow, area: Area | None = None) -> None:
        self._ask(as_request(verb, window, area))

    def close(self) -> None:
        with suppress(DemivoxError):
            self._call("unloadScript", "s", self._watcher)
        self._bus.close()
        self._folder.cleanup()

    def _ask(self, request: Answer) -> Answer:
        name, answer = self._run(request)
        self._call("unloadScript", "s", name)
        return answer

    def _run(self, request: Answer) -> tuple[str, Answer]:
        self._runs += 1
        name, file = f"demivox{self._bus.name}.{self._runs}", Path(self._folder.name, "script.js")
        request = request | {"client": self._bus.name, "run": self._runs}
        file.write_text(f"const request = {json.dumps(request)};\n{(RESOURCES / 'kwin-script.js').read_text()}")
        self._call("loadScript", "ss", str(file), name)
        self._call("start")
        deadline = time.monotonic() + _SECONDS
        while (answer := self._receive(max(deadline - time.monotonic(), 0))) is not None:
            if answer.get("run") == self._runs:
                return name, answer
        self._call("unloadScript", "s", name)
        raise DemivoxError(_SILENT)

    def _receive(self, seconds: float) -> Answer | None:
        while notice := self._bus.next_notice(seconds):
            if notice.interface == "org.demivox.KWin":
                answer: Answer = json.loads(notice.body[0])
                self._focused = window_from(answer["focused"])
                return answer
        return None

    def _call(self, method: str, signature: str | None = None, *arguments: str) -> None:
        self._bus.ask(_SCRIPTING.call(method, signature, *arguments), _SECONDS)
