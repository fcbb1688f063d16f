"""The bus on which programs show their controls (AT-SPI). Questions go out together, and all have a deadline."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from app.desktop.controls import ProgramIsSlow
from app.desktop.linux.dbus import Address, Bus, BusError, Call, NoAnswer, Notice, ask_session

NO_SERVICE = "This desktop has no accessibility service. Install at-spi2-core, and log in again."
_LAUNCHER = Address("org.a11y.Bus", "/org/a11y/bus", "org.a11y.Bus")
_STATUS = _LAUNCHER._replace(interface="org.a11y.Status")
_LAUNCH_SECONDS = 2.0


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
            self._bus = Bus(ask_session(_LAUNCHER.call("GetAddress"), _LAUNCH_SECONDS, NO_SERVICE), NO_SERVICE)
        try:
            yield self._bus
        except NoAnswer as error:
            raise ProgramIsSlow from error
        except BusError:
            self.close()
            raise


def is_enabled() -> bool:
    return bool(ask_session(_STATUS.get("IsEnabled"), _LAUNCH_SECONDS, NO_SERVICE)[1])


def enable() -> None:
    ask_session(_STATUS.set("IsEnabled", "b", True), _LAUNCH_SECONDS, NO_SERVICE)
