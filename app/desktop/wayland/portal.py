"""A session with one of the XDG desktop portals, over D-Bus."""

import json
import secrets
import time
from contextlib import suppress
from typing import Any

from app.desktop.interface import Refused
from app.desktop.linux.dbus import DAEMON, Address, Bus, BusError, Notice, Refusal
from app.store.folders import state_folder
from app.store.locking import locked
from engine.errors import DemivoxError
from engine.storage import write_atomically

_NAME, _PATH = "org.freedesktop.portal.Desktop", "/org/freedesktop/portal/desktop"
_ANSWER_SECONDS = 5
_DIALOG_SECONDS = 600
_CANCELLED = 1
_REGISTER_TRIES = 8
_UNTIL_REVOKED = 2
_TOKEN_VERSION = 1

Options = dict[str, tuple[str, Any]]  # each value with its D-Bus signature
MONITORS: Options = {"types": ("u", 1), "multiple": ("b", True)}  # as the sources to share


class PortalSession:
    def __init__(self, portal: str, application: str = "") -> None:
        self._portal = portal
        self.handle = ""
        try:
            self._bus = Bus("SESSION", f"The {portal} portal does not answer.")
        except BusError as error:
            raise DemivoxError(f"The {portal} portal cannot be reached: there is no D-Bus session.") from error
        try:
            self._bus.subscribe(_ANSWER_SECONDS, sender=DAEMON.service, member="NameOwnerChanged", arg0=_NAME)
            self._bus.subscribe(_ANSWER_SECONDS, sender=_NAME)
            if application:
                self._register(application)
            created = self.request("CreateSession", "", options={"session_handle_token": ("s", _token())})
            self.handle = created["session_handle"]
        except DemivoxError:
            self.close()
            raise

    def call(self, method: str, signature: str, *arguments: Any, portal: str = "") -> Any:
        address = Address(_NAME, _PATH, f"org.freedesktop.portal.{portal or self._portal}")
        try:
            return self._bus.ask(address.call(method, signature, *arguments), _ANSWER_SECONDS)
        except Refusal as refusal:
            raise DemivoxError(
                f"The {self._portal} portal is missing or refused ({refusal.name}). "
                "Install xdg-desktop-portal and your desktop's part of it, or log in to an X11 session."
            ) from refusal

    def request(
        self,
        method: str,
        signature: str,
        *arguments: Any,
        options: Options | None = None,
        portal: str = "",
        seconds: float = _DIALOG_SECONDS,
    ) -> dict[str, Any]:
        """Call a method that may show a dialog, and wait for its results."""
        options = {**(options or {}), "handle_token": ("s", _token())}
        handle = self.call(method, f"{signature}a{{sv}}", *arguments, options, portal=portal)
        while signal := self.next_signal(seconds):
            if (signal.path, signal.member) == (handle, "Response"):
                code, results = signal.body
                if not code or (code != _CANCELLED and results.get("shortcuts", ("", []))[1]):  # as GNOME 48.0 answers
                    return {key: value for key, (_, value) in results.items()}
                if code != _CANCELLED and method == "CreateSession":  # no dialog was shown, so trying again is harmless
                    raise DemivoxError(f"The {self._portal} portal could not start a session.")
                break
        raise Refused("The desktop's permission was not given. Switch listening off and on to be asked again.")

    def next_signal(self, timeout: float) -> Notice | None:
        """Raises if the session has ended."""
        if not (signal := self._bus.next_notice(timeout)):
            return None
        if signal.member == "Closed" and signal.path == self.handle:
            raise Refused("The desktop ended demivox's permission. Switch listening off and on to be asked again.")
        if signal.member == "NameOwnerChanged" and signal.body[1]:
            raise DemivoxError("The desktop's portal service has stopped.")
        return signal

    def close(self) -> None:
        self._bus.close()  # the portal ends the sessions of a client that leaves

    def _register(self, application: str) -> None:
        """An older portal has no registry, and refuses."""
        registry = Address(_NAME, _PATH, "org.freedesktop.host.portal.Registry")
        for _ in range(_REGISTER_TRIES):
            try:
                self._bus.ask(registry.call("Register", "sa{sv}", application, {}), _ANSWER_SECONDS)
            except Refusal as refusal:
                if "App info not found" in refusal.explanation:  # it has yet to notice the menu file
                    time.sleep(1)
                    continue
            return


def take_token(file_name: str) -> Options:
    """The options that spare the user the dialog. Each token serves once, and a bad one must not fail for ever."""
    options: Options = {"persist_mode": ("u", _UNTIL_REVOKED)}
    file = state_folder() / file_name
    with suppress(OSError, ValueError, KeyError, TypeError):  # with no token, the desktop just asks again
        options["restore_token"] = ("s", str(json.loads(file.read_bytes())["token"]))
    file.unlink(missing_ok=True)
    return options


def keep_token(file_name: str, results: dict[str, Any]) -> None:
    if "restore_token" in results:
        with suppress(DemivoxError), locked(state_folder()):
            stored = {"version": _TOKEN_VERSION, "token": results["restore_token"]}
            write_atomically(state_folder() / file_name, json.dumps(stored).encode())


def _token() -> str:
    return f"demivox_{secrets.token_hex(8)}"
