"""Whether the screen is locked, as logind and the desktops' screen savers tell over D-Bus."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from app.desktop.linux.dbus import Address, Bus, BusError, Call, NoAnswer, Refusal

_ANSWER_SECONDS = 0.5
_SAVERS = [f"org.{desktop}.ScreenSaver" for desktop in ("freedesktop", "gnome", "cinnamon", "mate", "xfce")]
_LOGIND, _SESSIONS = "org.freedesktop.login1", "/org/freedesktop/login1/session"


class SessionLock:
    def __init__(self) -> None:
        self._watchers = [
            _Watcher("SESSION", _saver_is_active, member="ActiveChanged"),
            _Watcher("SYSTEM", _is_away, member="PropertiesChanged", path_namespace=_SESSIONS),
        ]

    def is_locked(self) -> bool:
        """False where nobody tells."""
        return any(watcher.says_locked() for watcher in self._watchers)

    def close(self) -> None:
        for watcher in self._watchers:
            watcher.close()


class _Watcher:
    """Asks only after a signal, and while locked: a locker that crashes sends none."""

    def __init__(self, address: str, ask: Callable[[Bus], bool], **signal: str) -> None:
        self._ask = ask
        self._bus: Bus | None = None
        self._locked, self._stale = False, True
        with suppress(BusError):  # there is no such bus
            self._bus = Bus(address)
            self._bus.subscribe(_ANSWER_SECONDS, **signal)

    def says_locked(self) -> bool:
        if not self._bus:
            return False
        try:
            while signal := self._bus.next_notice():
                self._stale, self._locked = True, self._locked or signal.body == (True,)
            if self._stale or self._locked:
                self._locked, self._stale = self._ask(self._bus), False
        except NoAnswer:
            self._stale = False  # what was last said holds; a frozen service must not slow every key
        except BusError:
            self.close()
            return False
        return self._locked

    def close(self) -> None:
        bus, self._bus = self._bus, None
        if bus:
            bus.close()


def _saver_is_active(bus: Bus) -> bool:
    savers = (Address(name, f"/{name.replace('.', '/')}", name) for name in _SAVERS)
    return any(_answer(bus, saver.call("GetActive")) is True for saver in savers)


def _is_away(bus: Bus) -> bool:
    """Locked, or behind the login screen or another user's session."""
    session = Address(_LOGIND, f"{_SESSIONS}/auto", f"{_LOGIND}.Session")
    locked, active = (_answer(bus, session.get(name)) for name in ("LockedHint", "Active"))
    return locked == ("b", True) or active == ("b", False)


def _answer(bus: Bus, call: Call) -> Any:
    with suppress(Refusal):
        return bus.ask(call, _ANSWER_SECONDS, starts_service=False)  # it would be another desktop's screen saver
    return None
