"""The bus on which programs show their controls (AT-SPI). Questions go out together, and all have a deadline."""

import math
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any, NamedTuple

from app.desktop.controls import ProgramIsSlow
from app.desktop.linux.dbus import DAEMON, Address, Bus, BusError, Call, NoAnswer, Notice

NO_SERVICE = "This desktop has no accessibility service. Install at-spi2-core, and log in again."
_LAUNCHER = Address("org.a11y.Bus", "/org/a11y/bus", "org.a11y.Bus")
_STATUS = _LAUNCHER._replace(interface="org.a11y.Status")
_LAUNCH_SECONDS = 2.0
_JOINING_SECONDS = 2.0  # in which running programs join a service that has just been started or switched on
_programs_join_until = -math.inf  # shared, since one thread may start the service just before another asks it


class Node(NamedTuple):
    program: str  # its name on the bus
    path: str

    def call(self, method: str, signature: str | None = None, *arguments: object) -> Call:
        """`method` is written as in "Accessible.GetState"."""
        interface, _, name = f"org.a11y.atspi.{method}".rpartition(".")
        return Address(*self, interface).call(name, signature, *arguments)

    def get(self, name: str) -> Call:
        interface, _, name = f"org.a11y.atspi.{name}".rpartition(".")
        return Address(*self, interface).get(name)


ROOT = Node("org.a11y.atspi.Registry", "/org/a11y/atspi/accessible/root")


class AccessibilityBus:
    """It connects on first use, and again after a failure."""

    def __init__(self) -> None:
        self._bus: Bus | None = None

    def subscribe(self, interface: str) -> None:
        with self._connected() as bus:
            bus.subscribe(_LAUNCH_SECONDS, interface=interface)

    def signals(self) -> list[Notice]:
        """Those that were subscribed to, since the last call."""
        with self._connected() as bus:
            return list(iter(bus.next_notice, None))

    def ask(self, calls: Sequence[Call], seconds: float, *, all_needed: bool = True) -> list[Any]:
        """As `Bus.ask_all`."""
        with self._connected() as bus:
            return bus.ask_all(calls, seconds, all_needed=all_needed)

    def close(self) -> None:
        bus, self._bus = self._bus, None
        if bus:
            bus.close()

    @contextmanager
    def _connected(self) -> Iterator[Bus]:
        if not self._bus:
            self._bus = Bus(_ask_launcher(_LAUNCHER.call("GetAddress")), NO_SERVICE)
        try:
            yield self._bus
        except NoAnswer as error:
            raise ProgramIsSlow from error
        except BusError:
            self.close()
            raise


def is_enabled() -> bool:
    return bool(_ask_launcher(_STATUS.get("IsEnabled"))[1])


def enable() -> None:
    _ask_launcher(_STATUS.set("IsEnabled", "b", True))
    _expect_programs()


def programs_are_joining() -> bool:
    """Whether a program that is not on the bus may be there in a moment."""
    return time.monotonic() < _programs_join_until


def _expect_programs() -> None:
    global _programs_join_until
    _programs_join_until = time.monotonic() + _JOINING_SECONDS


def _ask_launcher(call: Call) -> Any:
    """Asking starts the service, if it is not running yet."""
    with closing(Bus("SESSION", NO_SERVICE)) as session:
        if session.ask(DAEMON.call("NameHasOwner", "s", _LAUNCHER.service), _LAUNCH_SECONDS):
            return session.ask(call, _LAUNCH_SECONDS)
        answer = session.ask(call, _LAUNCH_SECONDS)
    _expect_programs()
    return answer
