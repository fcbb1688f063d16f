"""A setting that could shut a voice out is kept only once a phrase has been heard with it."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any, Protocol

from app.gui.safeguards.countdown import Countdown, Deadline
from app.loop.events import Heard, Mode, State, Status
from app.loop.service import LoopService
from app.settings import ROWS, Settings

SECONDS = 30
_HOTKEY = {"hotkey", "hotkey_mode"}
_NAMES = {"hotkey_mode": "use of the hotkey", "wake_phrase": "wake phrase"}


class Owner(Protocol):
    settings: Settings
    status: Status
    service: LoopService

    def apply(self, **values: Any) -> None: ...

    def save(self, **values: Any) -> None: ...

    def notify(self, message: str) -> None: ...


class SettingsTrial:
    """A setting on trial is not saved, so that a restart undoes it too."""

    def __init__(self, owner: Owner, countdown: Countdown) -> None:
        self.fallback: dict[str, Any] = {}  # the values that are known to work
        self._owner, self._countdown = owner, countdown
        self._put_to_sleep = False

    def is_needed(self, values: dict[str, Any]) -> bool:
        old, new = self._owner.settings, replace(self._owner.settings, **values)
        changed = {name for name in values if getattr(old, name) != getattr(new, name)}
        if "wake_phrase" in changed or changed & self.fallback.keys():
            return True
        if not self.fallback and self._owner.status.state in (State.OFF, State.FAULTY):
            return False  # no voice made this change, and there is nothing to go back to
        if changed & _HOTKEY and _holds_to_talk(new):
            return True
        return any(ROWS[name].needs_trial(getattr(old, name), getattr(new, name)) for name in changed)

    def begin(self, values: dict[str, Any]) -> None:
        owner = self._owner
        fallback = {name: getattr(owner.settings, name) for name in values} | self.fallback
        owner.apply(**values)
        self.fallback = {name: value for name, value in fallback.items() if value != getattr(owner.settings, name)}
        if not self.fallback:
            self._end()
            return
        if "wake_phrase" in self.fallback and owner.service.mode is Mode.LISTENING:
            self._put_to_sleep = True  # only then is the wake phrase listened for
            owner.service.set_mode(Mode.ASLEEP)
        self._countdown.start(
            Deadline(self._warning(), SECONDS, expired=self.go_back, button="Keep it", pressed=self.keep)
        )

    def on_heard(self, heard: Heard) -> None:
        """The command that made the change arrives here too, but proves nothing: the old settings heard it."""
        settings = self._owner.settings
        if not self.fallback or not heard.utterance.accepted or not heard.settings:
            return
        with_these = all(getattr(heard.settings, name) == getattr(settings, name) for name in self.fallback)
        if with_these and ("wake_phrase" not in self.fallback or _same(heard.phrase, settings.wake_phrase)):
            self.keep()

    def keep(self) -> None:
        if self.fallback:
            self._owner.save(**{name: getattr(self._owner.settings, name) for name in self.fallback})
            self._end()

    def go_back(self) -> None:
        if self.fallback:
            tried_hotkey = self.fallback.keys() & _HOTKEY and _holds_to_talk(self._owner.settings)
            self._owner.apply(**self.fallback)
            if tried_hotkey and self._owner.service.mode is Mode.OFF:  # the loop turns off if the system refuses it
                self._owner.service.set_mode(Mode.LISTENING)
            notice = f"Nothing was heard with the new {self._what()}, so the change was undone."
            self._end()  # first, or a window would grow to hold both banners
            self._owner.notify(notice)

    def leave_out(self, names: Collection[str]) -> None:
        """End the trial of these settings, which were changed again without one."""
        if self.fallback:
            self.fallback = {name: value for name, value in self.fallback.items() if name not in names}
            if not self.fallback:
                self._end()

    def _end(self) -> None:
        if self._put_to_sleep and self._owner.service.mode is not Mode.OFF:
            self._owner.service.set_mode(Mode.LISTENING)
        self.fallback, self._put_to_sleep = {}, False
        self._countdown.stop()

    def _what(self) -> str:
        return " and ".join(_NAMES.get(name, name) for name in self.fallback)

    def _warning(self) -> str:
        settings = self._owner.settings
        asleep = self._put_to_sleep or self._owner.service.mode is Mode.ASLEEP
        words = f"“{settings.wake_phrase}”" if asleep else "any command"
        how = f"Hold {settings.hotkey} and say {words}" if _holds_to_talk(settings) else f"Say {words}"
        return f"{how} to keep the new {self._what()}. If that is not heard, the change is undone."


def _holds_to_talk(settings: Settings) -> bool:
    return bool(settings.hotkey) and settings.hotkey_mode == "hold"


def _same(one: str, other: str) -> bool:
    return one.casefold().replace(" ", "") == other.casefold().replace(" ", "")
