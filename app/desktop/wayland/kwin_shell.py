"""KWin's windows, through scripts that are loaded for as long as demivox needs them."""

import json
import tempfile
import time
from collections import deque
from contextlib import suppress
from pathlib import Path
from typing import Any

from jeepney import DBusAddress, DBusErrorResponse, MatchRule, Message, new_method_call, new_method_return
from jeepney.io.blocking import open_dbus_connection
from jeepney.wrappers import unwrap_msg

from app.desktop.interface import Area, FocusedWindow
from app.desktop.wayland.shell import Answer, Layout, Shell, as_request, layout_from, window_from
from engine.errors import DemivoxError
from engine.storage import RESOURCES

_SCRIPTING = DBusAddress("/Scripting", "org.kde.KWin", "org.kde.kwin.Scripting")
_SECONDS = 2.0
_SILENT = "KWin does not answer."


class KwinShell(Shell):
    """A script cannot be called. One tells of each change of focus, and another is run for each request."""

    requests = ("unmaximize window", "maximize window", "minimize window")

    def __init__(self) -> None:
        try:
            self._bus = open_dbus_connection("SESSION")
        except (OSError, KeyError, ValueError, RuntimeError) as error:
            raise DemivoxError(_SILENT) from error
        self._folder = tempfile.TemporaryDirectory(prefix="demivox-")
        self._calls: deque[Message] = deque(maxlen=256)
        self._bus.filter(MatchRule(type="method_call", interface="org.demivox.KWin"), queue=self._calls)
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
        name, file = f"demivox{self._bus.unique_name}.{self._runs}", Path(self._folder.name, "script.js")
        request = request | {"client": self._bus.unique_name, "run": self._runs}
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
        try:
            call = self._bus.recv_until_filtered(self._calls, timeout=seconds)
            self._bus.send(new_method_return(call))
        except TimeoutError:
            return None
        except OSError as error:
            raise DemivoxError(_SILENT) from error
        answer: Answer = json.loads(call.body[0])
        self._focused = window_from(answer["focused"])
        return answer

    def _call(self, method: str, signature: str | None = None, *arguments: str) -> Any:
        try:
            call = new_method_call(_SCRIPTING, method, signature, arguments)
            return unwrap_msg(self._bus.send_and_get_reply(call, timeout=_SECONDS))
        except (OSError, DBusErrorResponse) as error:
            raise DemivoxError(_SILENT) from error
