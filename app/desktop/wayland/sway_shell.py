"""sway's windows, through its IPC."""

import json
import os
import socket
import struct
from collections.abc import Iterator
from typing import Any

from app.desktop.interface import Area, FocusedWindow
from app.desktop.waiting import comes_true
from app.desktop.wayland.shell import Answer, Layout, Shell, ShellWindow
from engine.errors import DemivoxError

_MAGIC, _HEADER = b"i3-ipc", struct.Struct("=6sII")
_RUN_COMMAND, _GET_WORKSPACES, _GET_TREE = 0, 1, 4
_SECONDS, _DRAWING_SECONDS = 2.0, 0.4


class SwayShell(Shell):
    """A window that is placed floats. One that is restored is tiled again, if it was before."""

    def __init__(self) -> None:
        self._floated: dict[int, Area] = {}  # where each was while it was tiled
        self._ask(_GET_WORKSPACES)

    def focused(self) -> FocusedWindow:
        return next((_described(node).window for node in self._windows() if node["focused"]), FocusedWindow())

    def layout(self) -> Layout:
        work_areas = [Area(**each["rect"]) for each in self._ask(_GET_WORKSPACES) if each["visible"]]
        return Layout([*map(_described, self._windows())], work_areas)

    def command(self, verb: str, window: FocusedWindow, area: Area | None = None) -> None:
        self._run(window, "focus" if verb == "activate" else "fullscreen disable")
        if area and self._floated.get(window.id) == area:
            del self._floated[window.id]
            self._run(window, "floating disable")
        elif area:
            self._float(window, area)

    def close(self) -> None:
        """Each request has a connection of its own."""

    def _float(self, window: FocusedWindow, area: Area) -> None:
        """A program may still be drawing itself at its old size. sway then takes that for its wish, and obeys."""
        tiled = [node for node in self._windows() if node["id"] == window.id and node["type"] == "con"]
        self._floated |= {node["id"]: _described(node).frame for node in tiled}
        placing = f"resize set {area.width} px {area.height} px, move absolute position {area.x} px {area.y} px"
        self._run(window, f"floating enable, {placing}")
        if comes_true(lambda: (now := self.layout().find(window)) and now.frame != area, _DRAWING_SECONDS):
            self._run(window, placing)

    def _run(self, window: FocusedWindow, commands: str) -> None:
        for outcome in self._ask(_RUN_COMMAND, f"[con_id={window.id}] {commands}"):
            if not outcome["success"]:
                raise DemivoxError(f"sway did not do that: {outcome.get('error', '')}")

    def _windows(self) -> Iterator[Answer]:
        waiting = [self._ask(_GET_TREE)]
        while waiting:
            node = waiting.pop()
            waiting += node["nodes"] + node.get("floating_nodes", [])
            if "pid" in node:
                yield node

    def _ask(self, kind: int, text: str = "") -> Any:
        try:
            with socket.socket(socket.AF_UNIX) as connection, connection.makefile("rb") as answer:
                connection.settimeout(_SECONDS)
                connection.connect(os.environ["SWAYSOCK"])
                connection.sendall(_HEADER.pack(_MAGIC, len(text), kind) + text.encode())
                return json.loads(answer.read(_HEADER.unpack(answer.read(_HEADER.size))[1]).decode(errors="replace"))
        except (OSError, KeyError, ValueError, struct.error) as error:
            raise DemivoxError("sway does not answer.") from error


def _described(node: Answer) -> ShellWindow:
    program = node.get("app_id") or node.get("window_properties", {}).get("class") or ""
    box, bar = Area(**node["rect"]), node["deco_rect"]["height"]
    frame = Area(box.x, box.y - bar, box.width, box.height + bar)
    window = FocusedWindow(node["id"], program, node["name"] or "", process=node["pid"])
    return ShellWindow(window, frame, (Area(**node["window_rect"]).moved(box.x, box.y),))
