"""The one module that speaks D-Bus. Every wait has a time limit, and every failure is a `BusError`."""

import time
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from typing import Any, NamedTuple, TypeAlias

import jeepney
from jeepney import HeaderFields, MessageType
from jeepney.io.blocking import open_dbus_connection

from engine.errors import DemivoxError

Call: TypeAlias = jeepney.Message

_MOST_UNANSWERED = 40  # calls that a program which has stalled finds waiting for it
_MOST_KEPT = 256  # signals that nobody has fetched


class BusError(DemivoxError):
    """Raised as it is where there is no such bus, or the connection is lost."""


class NoAnswer(BusError):
    pass


class Refusal(BusError):
    def __init__(self, message: str, name: str, explanation: str) -> None:
        super().__init__(message)
        self.name = name  # such as org.freedesktop.DBus.Error.ServiceUnknown
        self.explanation = explanation


class Address(NamedTuple):
    service: str
    path: str
    interface: str

    def call(self, method: str, signature: str | None = None, *arguments: object) -> Call:
        return jeepney.new_method_call(self._for_jeepney(), method, signature, arguments)

    def get(self, name: str) -> Call:
        """A property. The answer is its signature and its value."""
        return jeepney.Properties(self._for_jeepney()).get(name)

    def set(self, name: str, signature: str, value: object) -> Call:
        return jeepney.Properties(self._for_jeepney()).set(name, signature, value)

    def _for_jeepney(self) -> jeepney.DBusAddress:
        return jeepney.DBusAddress(self.path, self.service, self.interface)


DAEMON = Address("org.freedesktop.DBus", "/org/freedesktop/DBus", "org.freedesktop.DBus")


class Notice(NamedTuple):
    """A signal, or a call that another program has made to this connection."""

    sender: str
    path: str
    interface: str
    member: str
    body: tuple[Any, ...]


class Bus:
    """A connection to "SESSION", "SYSTEM" or an address, for one thread. `failure` is the message of its errors."""

    def __init__(self, address: str = "SESSION", failure: str = "D-Bus does not answer.") -> None:
        self._failure = failure
        self._notices: deque[Notice] = deque(maxlen=_MOST_KEPT)
        with self._talking():
            self._connection = open_dbus_connection(address)
        self.name: str = self._connection.unique_name

    def ask(self, call: Call, seconds: float, *, starts_service: bool = True) -> Any:
        """The answer's value, a tuple where it has several, or True where it has none."""
        if not starts_service:
            call.header.flags |= jeepney.MessageFlag.no_auto_start
        (reply,) = self._replies([call], seconds)
        if reply is None:
            raise NoAnswer(self._failure)
        if reply.header.message_type is MessageType.error:
            raise Refusal(self._failure, reply.header.fields[HeaderFields.error_name], str(reply.body))
        return _value(reply)

    def ask_all(self, calls: Sequence[Call], seconds: float, *, all_needed: bool = True) -> list[Any]:
        """The calls go out together, and `seconds` may pass between two answers.

        None stands for a refusal, and for no answer where not all are needed.
        """
        replies = self._replies(calls, seconds)
        if all_needed and None in replies:
            raise NoAnswer(self._failure)
        return [
            _value(reply) if reply and reply.header.message_type is MessageType.method_return else None
            for reply in replies
        ]

    def subscribe(self, seconds: float, **conditions: str) -> None:
        """To the signals that meet the conditions of a match rule, such as `member="ActiveChanged"`."""
        rule = ",".join(f"{key}='{value}'" for key, value in {"type": "signal", **conditions}.items())
        self.ask(DAEMON.call("AddMatch", "s", rule), seconds)

    def next_notice(self, seconds: float = 0) -> Notice | None:
        deadline = time.monotonic() + seconds
        with self._talking(), suppress(TimeoutError):
            while not self._notices:
                self._receive(deadline)
        return self._notices.popleft() if self._notices else None

    def close(self) -> None:
        with suppress(OSError):
            self._connection.close()

    def _replies(self, calls: Sequence[Call], seconds: float) -> list[jeepney.Message | None]:
        replies: list[jeepney.Message | None] = [None] * len(calls)
        unsent = deque(enumerate(calls))
        index_by_serial: dict[int, int] = {}
        deadline = time.monotonic() + seconds
        with self._talking(), suppress(TimeoutError):
            while unsent or index_by_serial:
                while unsent and len(index_by_serial) < _MOST_UNANSWERED:
                    serial = next(self._connection.outgoing_serial)
                    index_by_serial[serial], call = unsent.popleft()
                    self._connection.send(call, serial)
                message = self._receive(deadline)
                index = index_by_serial.pop(message.header.fields.get(HeaderFields.reply_serial), None)
                if index is not None:
                    replies[index] = message
                    deadline = time.monotonic() + seconds
        return replies

    def _receive(self, deadline: float) -> jeepney.Message:
        """The next message of any kind. A notice is also kept for `next_notice`."""
        message = self._connection.receive(timeout=max(deadline - time.monotonic(), 0))
        if message.header.message_type is MessageType.method_call:
            self._connection.send(jeepney.new_method_return(message))
        if message.header.message_type in (MessageType.method_call, MessageType.signal):
            names = HeaderFields.sender, HeaderFields.path, HeaderFields.interface, HeaderFields.member
            sender, path, interface, member = (message.header.fields.get(name, "") for name in names)
            self._notices.append(Notice(sender, path, interface, member, message.body))
        return message

    @contextmanager
    def _talking(self) -> Iterator[None]:
        try:
            yield
        except (OSError, KeyError, ValueError, RuntimeError) as error:  # jeepney's, for a missing or bad address
            raise BusError(self._failure) from error


def ask_session(call: Call, seconds: float, failure: str = "D-Bus does not answer.") -> Any:
    """One call, on a connection of its own."""
    with closing(Bus("SESSION", failure)) as bus:
        return bus.ask(call, seconds)


def _value(reply: jeepney.Message) -> Any:
    if len(reply.body) == 1:
        return reply.body[0]
    return reply.body or True
