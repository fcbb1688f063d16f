"""What all windows share: the listening loop as Qt signals, the settings, and the workers."""

import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Protocol

from PySide6.QtCore import QObject, Qt, Signal

from app.audio.devices import microphones
from app.audio.source import Device
from app.context.active_dictionaries import without_dictation_mode
from app.gui.background import Background
from app.gui.own_controls import OwnControls
from app.gui.safeguards.countdown import Countdown
from app.gui.safeguards.settings_trial import SettingsTrial
from app.gui.safeguards.switch_off import SwitchOff
from app.loop import events
from app.loop.assembly import Hearing, Machine
from app.loop.service import LoopService
from app.settings import Settings, replace_settings, save_settings
from app.store.dictionaries import Library
from app.store.folders import dictionaries_folder
from app.store.profiles import profile_names
from engine.dictionary.active import by_identity, entry_for_all_speech
from engine.dictionary.entry import Entry
from engine.errors import DemivoxError

HISTORY_LENGTH = 50
_NOTICES_KEPT = 100


@dataclass(eq=False)
class Record:
    """One line of the history. Its audio is only ever in memory."""

    time: float
    heard: events.Heard
    active: events.AvailablePhrases
    wording: str = ""  # of a rejected utterance that was written down


@dataclass(frozen=True)
class Choice:
    """A setting that is picked from a list, as (value, label) pairs."""

    setting: str
    title: str
    options: tuple[tuple[str, str], ...]


class Claim(Protocol):
    """A window's use of the microphone."""

    purpose: str
    entries: Sequence[Entry] | None  # None asks for takes


class Session(QObject):
    status_changed = Signal()  # also when the held keys change, or a window claims or releases the microphone
    settings_changed = Signal()
    choices_changed = Signal()
    active_changed = Signal()
    profile_changed = Signal()
    uses_kept = Signal()
    heard = Signal(object)
    offered = Signal(object)
    captured = Signal(object)
    grid_changed = Signal(object)
    numbers_changed = Signal(object)
    command_made = Signal(str)
    worked_at = Signal(object)
    noticed = Signal(str)
    notice_withdrawn = Signal(str)
    quit_asked = Signal()
    closing = Signal()
    hinted = Signal(str)
    partly_heard = Signal(str)
    window_asked = Signal(str)
    asked = Signal(object)  # an action of demivox's own windows
    _told = Signal(object)

    def __init__(self, settings: Settings, make_service: Callable[..., LoopService] = LoopService) -> None:
        super().__init__()
        self.library = Library(dictionaries_folder())
        self.settings = settings = without_dictation_mode(settings, self.library)
        self.settings_fault = ""  # why the file could not be read or written
        self.status = events.Status(events.State.STARTING)
        self.active = events.AvailablePhrases((), ())
        self.held: tuple[str, ...] = ()
        self.moving = ""
        self.is_recording = False
        self.picked_wording: events.WordingPicked | None = None
        self.claims: tuple[Claim, ...] = ()  # the last has the microphone
        self.history: deque[Record] = deque(maxlen=HISTORY_LENGTH)
        self.notices: deque[str] = deque(maxlen=_NOTICES_KEPT)
        self._notice_about: dict[str, str] = {}
        self.files = Background(self)  # saving never waits behind a device or a long sum
        self.devices = Background(self)
        self.work = Background(self)
        self.sound = Background(self)
        self._found: tuple[list[str], list[str], list[Device]] = ([], [], [])
        self._told.connect(self._on_event, Qt.ConnectionType.QueuedConnection)
        self.service = make_service(
            settings, self._told.emit, Hearing(library=self.library), Machine(own_controls=OwnControls(self))
        )
        self.countdown = Countdown(self, is_held=lambda: self.status.state is events.State.STARTING)
        self.trial = SettingsTrial(self, self.countdown)
        self._switch_off = SwitchOff(self.service, self.countdown)

    @property
    def claimed_for(self) -> str:
        """Why no keys are sent just now."""
        return self.claims[-1].purpose if self.claims else ""

    @property
    def dictating(self) -> bool:
        return bool(entry_for_all_speech(by_identity(entry for entry in self.active.entries if entry.template)))

    def claim_microphone(self, claim: Claim) -> None:
        """Also call it again when the claim has changed."""
        self._set_claims(self.claims if claim in self.claims else (*self.claims, claim))

    def release_microphone(self, claim: Claim) -> None:
        self._set_claims(tuple(each for each in self.claims if each is not claim))

    def change(self, **values: Any) -> None:
        """Change settings: at once in the loop, and on disk."""
        if replace(self.settings, **values) != self.settings or values.keys() & self.trial.fallback:
            self.apply(**values)
            self.save(**values)
            self.trial.leave_out(values)

    def try_change(self, **values: Any) -> None:
        """As `change`, for what the user picks: if it could shut a voice out, it goes on trial."""
        if self.trial.is_needed(values):
            self._switch_off.cancel()
            self.trial.begin(values)
        elif replace(self.settings, **values) != self.settings:
            self.change(**values)

    def apply(self, **values: Any) -> None:
        self.settings = replace(self.settings, **values)
        self.service.change(**values)
        self.settings_changed.emit()

    def save(self, **values: Any) -> None:
        self.files.run(lambda: save_settings(**values), lambda _: None, self._on_not_saved)

    def set_mode(self, mode: events.Mode) -> None:
        if mode is events.Mode.OFF:
            self._leave("turn off", lambda: self.service.set_mode(mode))
        else:
            self._switch_off.cancel()
            self.service.set_mode(mode)

    def quit(self) -> None:
        self._leave("quit", self.quit_asked.emit)

    def report_settings_fault(self, message: str) -> None:
        self.settings_fault = message
        self.notify(message)
        self.settings_changed.emit()

    def start_new_settings_file(self) -> None:
        settings = replace(self.settings, **self.trial.fallback)

        def replaced(old: Path | None) -> None:
            self.settings_fault = ""
            self.notify("The settings are saved again." + (f" The old file is kept as {old}" if old else ""))
            self.settings_changed.emit()

        self.files.run(lambda: replace_settings(settings), replaced, self.notify)

    def notify(self, message: str) -> None:
        if message not in self.notices:
            self.notices.append(message)
        self.noticed.emit(message)

    def profile_saved(self) -> None:
        self.service.reload()
        self.refresh_choices()
        self.profile_changed.emit()

    def refresh_choices(self) -> None:
        """Look again for dictionaries, profiles and microphones. `choices_changed` follows if they differ."""
        self.devices.run(self._find, self._on_found, self.notify)

    def choices(self) -> dict[str, Choice]:
        dictionaries, profiles, devices = self._found
        return {
            "dictionary": self._choice("dictionary", "&Dictionary", "Automatic", {name: name for name in dictionaries}),
            "profile": self._choice("profile", "&Profile", "Any voice", {name: name for name in profiles}),
            "microphone": self._choice(
                "microphone", "&Microphone", "System default", {d.name: d.label for d in devices}
            ),
        }

    def close(self) -> None:
        self.closing.emit()
        self.service.close()
        self.files.finish()
        self.work.finish()

    def _set_claims(self, claims: tuple[Claim, ...]) -> None:
        self.claims = claims
        if not claims:
            self.service.resume()
        elif claims[-1].entries is None:
            self.service.capture()
        else:
            self.service.test(claims[-1].entries)
        self.status_changed.emit()

    def _choice(self, setting: str, title: str, unset: str, labels: dict[str, str]) -> Choice:
        chosen = getattr(self.settings, setting)
        labels = {"": unset} | labels
        labels.setdefault(chosen, chosen)  # an unplugged microphone stays chosen
        return Choice(setting, title, tuple(labels.items()))

    def _find(self) -> tuple[list[str], list[str], list[Device]]:
        devices = []
        with suppress(DemivoxError):  # the loop shows this as a fault
            devices = microphones()
        return self.library.choosable(), profile_names(), devices

    def _on_found(self, found: tuple[list[str], list[str], list[Device]]) -> None:
        if found != self._found:
            self._found = found
            self.choices_changed.emit()

    def _leave(self, verb: str, act: Callable[[], None]) -> None:
        self.trial.go_back()
        self._switch_off.ask(verb, act, status=self.status, wake_phrase=self.settings.wake_phrase)

    def _withdraw_notice(self, about: str) -> None:
        if text := self._notice_about.pop(about, ""):
            with suppress(ValueError):
                self.notices.remove(text)
            self.notice_withdrawn.emit(text)

    def _on_not_saved(self, cause: str) -> None:
        if cause != self.settings_fault:  # every "spelling mode" is a change, and must not bring this up again
            self.settings_fault = cause
            self.notify(f"Changes to the settings last only until demivox quits. {cause}")
            self.settings_changed.emit()

    def _on_event(self, event: events.Event) -> None:
        match event:
            case events.Status():
                if (
                    self.status.state in (events.State.STARTING, events.State.FAULTY)
                    and event.state != self.status.state
                ):
                    self.refresh_choices()
                self.status = event
                self._switch_off.on_status(event)
                self.status_changed.emit()
            case events.Held(names):
                self.held = names
                self.status_changed.emit()
            case events.Moving(what):
                self.moving = what
                self.status_changed.emit()
            case events.Recording(is_on):
                self.is_recording = is_on
                self.status_changed.emit()
            case events.CommandMade(output):
                self.command_made.emit(output)
            case events.WorkingAt():
                self.worked_at.emit(event)
            case events.Heard():
                self.history.appendleft(Record(time.time(), event, self.active))
                self.trial.on_heard(event)
                self.heard.emit(event)
            case events.Offered(wording=wording):
                if wording and (record := next((each for each in self.history if each.heard.reason), None)):
                    record.wording = wording
                self.offered.emit(event)
            case events.WordingPicked():
                self.picked_wording = event
            case events.Captured(samples):
                self.captured.emit(samples)
            case events.GridShown(cells):
                self.grid_changed.emit(cells)
            case events.NumbersShown(marks):
                self.numbers_changed.emit(marks)
            case events.AvailablePhrases():
                self.active = event
                self.active_changed.emit()
            case events.DictionaryChosen(name):
                self.settings = replace(self.settings, dictionary=name)  # the loop has it already
                self.save(dictionary=name)
                self.settings_changed.emit()
            case events.Asked(action):
                self.asked.emit(action)
            case events.Hint(text):
                self.hinted.emit(text)
            case events.Partial(text):
                self.partly_heard.emit(text)
            case events.ProfileChanged(name):
                self.change(profile=name)
                self.refresh_choices()
                self.profile_changed.emit()
            case events.UsesKept():
                self.refresh_choices()
                self.uses_kept.emit()
            case events.Notice(text, about):
                self._notice_about[about] = text
                self.notify(text)
            case events.Resolved(about):
                self._withdraw_notice(about)
