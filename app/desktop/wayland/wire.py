"""Just enough of Wayland's wire protocol. The bindings on PyPI need a compiler, or the protocols' XML files."""

import os
import select
import socket
import struct
from collections import deque
from collections.abc import Callable, Sequence
from pathlib import Path

from engine.errors import DemivoxError

Handler = Callable[[int, bytes], None]  # an event's opcode and its arguments
_DISPLAY = 1
_ANSWER_SECONDS = 5
_MOST_FILES = 28  # that libwayland sends at once
_LOST = "The connection to the Wayland compositor was lost."


class Compositor:
    def __init__(self) -> None:
        path = Path(os.environ.get("XDG_RUNTIME_DIR", ""), os.environ.get("WAYLAND_DISPLAY") or "wayland-0")
        self._socket = socket.socket(socket.AF_UNIX)
        self._socket.settimeout(_ANSWER_SECONDS)
        self._received = b""
        self.files: deque[int] = deque()  # descriptors that came with events, for their handlers to take
        self._last_id = _DISPLAY
        self._free_ids: list[int] = []
        self.handlers: dict[int, Handler] = {_DISPLAY: self._on_display}
        self._globals: dict[int, tuple[str, int]] = {}
        try:
            self._socket.connect(str(path))
            self._registry = self.new(self._on_registry)
            self.send(_DISPLAY, 1, self._registry)
            self.round_trip()
        except (OSError, DemivoxError) as error:
            self.close()
            raise DemivoxError(f"The Wayland compositor at {path} cannot be reached.") from error

    def offers(self, interface: str) -> list[int]:
        """The names of the globals of that interface."""
        return [name for name, (offered, _) in self._globals.items() if offered == interface]

    def version(self, name: int) -> int:
        return self._globals[name][1]

    def bind(self, name: int, version: int, handler: Handler | None = None) -> int:
        interface, newest = self._globals[name]
        new = self.new(handler)
        self.send(self._registry, 0, name, interface, min(version, newest), new)
        return new

    def bind_first(self, interface: str) -> int:
        """In its first version. 0 if the compositor has none."""
        return next((self.bind(name, 1) for name in self.offers(interface)), 0)

    def new(self, handler: Handler | None = None) -> int:
        """A number for a new object. It must be sent before the next is made."""
        if not self._free_ids:
            self._last_id += 1
            self._free_ids.append(self._last_id)
        new = self._free_ids.pop()
        if handler:
            self.handlers[new] = handler
        return new

    def send(self, target: int, opcode: int, *arguments: int | str, files: Sequence[int] = ()) -> None:
        body = b"".join(map(_pack, arguments))
        message = struct.pack("=II", target, (len(body) + 8) << 16 | opcode) + body
        try:
            sent = socket.send_fds(self._socket, [message], files) if files else 0
            self._socket.sendall(message[sent:])
        except OSError as error:
            raise DemivoxError(_LOST) from error

    def round_trip(self) -> None:
        """Wait until the compositor has dealt with all that was sent, and take in its events."""
        done: list[int] = []
        self.send(_DISPLAY, 0, self.new(lambda opcode, _: done.append(opcode)))
        while not done:
            self._receive()

    def await_events(self) -> None:
        """Waits for as long as it takes."""
        select.select([self._socket], [], [])
        self._receive()

    def close(self) -> None:
        self._socket.close()

    def _receive(self) -> None:
        try:
            received, files, _, _ = socket.recv_fds(self._socket, 65536, _MOST_FILES)
        except OSError as error:
            raise DemivoxError(_LOST) from error
        if not received:
            raise DemivoxError(_LOST)
        self._received += received
        self.files += files
        while len(self._received) >= 8:
            target, word = struct.unpack_from("=II", self._received)
            if len(self._received) < (size := word >> 16):
                return
            body, self._received = self._received[8:size], self._received[size:]
            if handler := self.handlers.get(target):
                handler(word & 0xFFFF, body)

    def _on_display(self, opcode: int, body: bytes) -> None:
        if opcode == 0:
            raise DemivoxError(f"The Wayland compositor refused: {text(body[8:])}")
        self.handlers.pop(numbers(body)[0], None)
        self._free_ids.append(numbers(body)[0])

    def _on_registry(self, opcode: int, body: bytes) -> None:
        if opcode == 0:
            self._globals[numbers(body)[0]] = text(body[4:]), numbers(body)[-1]
        else:
            self._globals.pop(numbers(body)[0], None)


def numbers(body: bytes, signed: bool = False) -> tuple[int, ...]:
    return struct.unpack(f"={len(body) // 4}{'i' if signed else 'I'}", body)


def text(body: bytes) -> str:
    return body[4 : 3 + numbers(body[:4])[0]].decode(errors="replace")


def _pack(argument: int | str) -> bytes:
    if isinstance(argument, int):
        return struct.pack("=I", argument & 0xFFFFFFFF)
    content = argument.encode() + b"\0"
    return struct.pack("=I", len(content)) + content + bytes(-len(content) % 4)
