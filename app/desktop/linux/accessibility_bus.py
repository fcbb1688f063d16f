"""The bus on which programs show their controls (AT-SPI). Questions go out together, and all have a deadline."""

import time
from collections import deque
from collections.abc import Sequence
from contextlib import closing, suppress
from typing import Any, NamedTuple

from jeepney import DBusAddress, HeaderFields, Message, MessageType, Properties, new_method_call
from jeepney.io.blocking import DBusConnection, open_dbus_connection

from app.desktop.controls import ProgramIsSlow
from engine.errors import DemivoxError

NO_SERVICE = "This desktop has no accessibility service. Install at-spi2-core, and log in again."
_LAUNCHER = DBusAddress("/org/a11y/bus", "org.a11y.Bus", "org.a11y.Bus")
_STATUS = Properties(_LAUNCHER.with_interface("org.a11y.Status"))
_LAUNCH_SECONDS = 2.0
_MOST_UNANSWERED = 40  # all that a program which has stalled finds waiting for it
_FAILURES = (OSError, KeyError, ValueError, RuntimeError)


class Node(NamedTuple):
    program: str  # its name on the bus
    path: str

    def call(self, method: str, signature: str | None = None, *arguments: object) -> Message:
        """`method` is written as in "Accessible.GetState"."""
        interface, _, name = f"org.a11y.atspi.{method}".rpartition(".")
        return new_method_call(DBusAddress(self.path, self.program, interface), name, signature, arguments)

    def get(self, name: str) -> Message:
        interface, _, name = f"org.a11y.atspi.{name}".rpartition(".")
        return Properties(DBusAddress(self.path, self.program, interface)).get(name)


ROOT = Node("org.a11y.atspi.Registry", "/org/a11y/atspi/accessible/root")


class AccessibilityBus:
    def __init__(self) -> None:
        self._connection: DBusConnection | None = None
        self._signals: deque[Message] = deque(maxlen=256)

    def signals(self) -> list[Message]:
        """Those that were subscribed to, since the last call."""
        try:
            with suppress(TimeoutError):
                while self._connection:
                    self._keep(self._connection.receive(timeout=0))
        except _FAILURES as error:
            self.close()
            raise DemivoxError(NO_SERVICE) from error
        return [self._signals.popleft() for _ in range(len(self._signals))]

    def ask(self, calls: Sequence[Message], patience: float, *, all_needed: bool = True) -> list[Any]:
        """Each answer's value, or tuple of values. None for a refusal, or for no answer where not all are needed.

        `patience` is the seconds that may pass with no answer at all.
        """
        answers: list[Any] = [None] * len(calls)
        waiting: dict[int, int] = {}
        try:
            connection = self._connection = self._connection or open_dbus_connection(_on_session_bus(_address_call()))
            deadline = time.monotonic() + patience
            for place in range(len(calls) + 1):
                while len(waiting) > (_MOST_UNANSWERED if place < len(calls) else 0):
                    reply = connection.receive(timeout=max(deadline - time.monotonic(), 0))
                    self._keep(reply)
                    asked = waiting.pop(reply.header.fields.get(HeaderFields.reply_serial, 0), None)
                    if asked is not None:
                        deadline = time.monotonic() + patience
                        if reply.header.message_type is MessageType.method_return:
                            answers[asked] = reply.body[0] if len(reply.body) == 1 else reply.body or True
                if place < len(calls):
                    waiting[serial := next(connection.outgoing_serial)] = place
                    connection.send(calls[place], serial)
        except TimeoutError as error:
            if all_needed:
                raise ProgramIsSlow from error
        except _FAILURES as error:
            self.close()
            raise DemivoxError(NO_SERVICE) from error
        return answers

    def close(self) -> None:
        connection, self._connection = self._connection, None
        if connection:
            with suppress(OSError):
                connection.close()

    def _keep(self, message: Message) -> None:
        if message.header.message_type is MessageType.signal:
            self._signals.append(message)


def is_enabled() -> bool:
    return bool(_on_session_bus(_STATUS.get("IsEnabled"))[1])


def enable() -> None:
    _on_session_bus(_STATUS.set("IsEnabled", "b", True))


def _address_call() -> Message:
    return new_method_call(_LAUNCHER, "GetAddress")


def _on_session_bus(call: Message) -> Any:
    try:
        with closing(open_dbus_connection("SESSION")) as session:
            reply = session.send_and_get_reply(call, timeout=_LAUNCH_SECONDS)
    except _FAILURES as error:
        raise DemivoxError(NO_SERVICE) from error
    if reply.header.message_type is not MessageType.method_return:
        raise DemivoxError(NO_SERVICE)
    return reply.body[0] if reply.body else None
