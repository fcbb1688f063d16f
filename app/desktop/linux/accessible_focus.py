"""The focused window as programs announce it through AT-SPI, for desktops that do not tell it themselves."""

import time
import zlib
from contextlib import suppress
from typing import Any

from app.desktop.interface import FocusedWindow
from app.desktop.linux.accessibility_bus import ROOT, AccessibilityBus, Node
from app.desktop.linux.atspi import State
from app.desktop.linux.dbus import Address, Call
from engine.errors import DemivoxError

SHELL = "gnome-shell"  # it has the focus during its own shortcuts
_REGISTRY = Address(ROOT.program, "/org/a11y/atspi/registry", "org.a11y.atspi.Registry")
_SECONDS, _TITLE_SECONDS, _RETRY_SECONDS = 0.3, 0.6, 30.0


class AccessibleFocus:
    def __init__(self) -> None:
        self._bus, self._window = AccessibilityBus(), FocusedWindow()
        self._node: Node | None = None
        self._named_at = self._retry_at = 0.0
        self.is_watching = False
        self.focused()

    def focused(self) -> FocusedWindow:
        """Empty for a program that announces nothing."""
        try:
            if not self.is_watching and time.monotonic() >= self._retry_at:
                self._watch()
            if not self.is_watching:
                return self._window
            for signal in self._bus.signals():
                node = Node(signal.sender, signal.path)
                if signal.member == "Activate":
                    self._change(node)
                elif signal.member in ("Deactivate", "Destroy") and node == self._node:
                    self._change(None)
            if self._node and time.monotonic() - self._named_at > _TITLE_SECONDS:
                self._window = next(iter(self._named([self._node])), self._window)  # one that hangs keeps its names
                self._named_at = time.monotonic()
        except DemivoxError:
            self._change(None)
            self.is_watching, self._retry_at = False, time.monotonic() + _RETRY_SECONDS
        return self._window

    def windows(self) -> list[FocusedWindow]:
        with suppress(DemivoxError):
            if self.is_watching:
                return [each for each in self._named(self._window_nodes()) if each.program != SHELL]
        return []

    def close(self) -> None:
        self._bus.close()

    def _watch(self) -> None:
        self._bus.subscribe("org.a11y.atspi.Event.Window")
        calls = [_REGISTRY.call("RegisterEvent", "s", f"window:{name}") for name in ("activate", "deactivate")]
        self._bus.ask(calls, 2.0)
        self.is_watching, nodes = True, self._window_nodes()
        states = self._ask([node.call("Accessible.GetState") for node in nodes])
        active = [node for node, state in zip(nodes, states, strict=True) if state and state[0] & State.ACTIVE]
        self._change(active[-1] if active else None)

    def _window_nodes(self) -> list[Node]:
        nodes = [ROOT]
        for _ in ("programs", "windows"):
            found = self._ask([node.call("Accessible.GetChildren") for node in nodes])
            nodes = [Node(*child) for children in found for child in children or () if child[0]]
        return nodes

    def _change(self, node: Node | None) -> None:
        if node != self._node:
            self._node, self._window, self._named_at = node, FocusedWindow(_number(node) if node else 0), 0.0

    def _named(self, nodes: list[Node]) -> list[FocusedWindow]:
        names = self._ask(
            [each.get("Accessible.Name") for node in nodes for each in (node._replace(path=ROOT.path), node)]
        )
        return [
            FocusedWindow(_number(node), str(program[1]).lower(), str(title[1]))
            for node, program, title in zip(nodes, names[::2], names[1::2], strict=True)
            if program and title
        ]

    def _ask(self, calls: list[Call]) -> list[Any]:
        return self._bus.ask(calls, _SECONDS, all_needed=False)


def _number(node: Node) -> int:
    return zlib.crc32("".join(node).encode())
