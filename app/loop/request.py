"""One utterance on its way to an outcome. It is made once, and a stage gives back a changed copy."""

import threading
from concurrent.futures import Future
from dataclasses import dataclass, replace

from app.context.meaning import Context
from app.desktop.interface import FocusedWindow
from app.settings import Settings
from engine.actions.kinds import Action
from engine.dictionary.active import Entries, entries_said
from engine.dictionary.entry import Entry
from engine.vocabulary import Utterance


@dataclass(frozen=True)
class Destination:
    window: Future[FocusedWindow]  # that had the focus as speech began; the output thread finds it out
    context: Context
    sound_ended: threading.Event | None = None  # of a held sound: what it begins lasts until then
    is_in_password: Future[bool] | None = None  # asked as speech began. No key waits for the answer.

    @property
    def is_secret(self) -> bool:
        asked, window = self.is_in_password, self.window.result() if self.window.done() else self.context.window
        return window.locked or bool(asked and asked.done() and not asked.exception() and asked.result())


@dataclass(frozen=True, eq=False)
class Request:
    utterance: Utterance
    active: Entries  # all that could be said
    settings: Settings
    destination: Destination | None  # none where no keys are to be sent: for a file, and in a test
    entries: tuple[Entry, ...] = ()  # one for each recognition
    reason: str = ""  # why it is not to be acted on

    @classmethod
    def of(
        cls, utterance: Utterance, active: Entries, settings: Settings, destination: Destination | None = None
    ) -> "Request":
        return cls(utterance, active, settings, destination).heard_as(utterance)

    @property
    def is_secret(self) -> bool:
        return bool(self.destination and self.destination.is_secret)

    @property
    def actions(self) -> list[Action]:
        return [step for entry in self.entries for step in entry.actions]

    def heard_as(self, utterance: Utterance, entries: tuple[Entry, ...] | None = None) -> "Request":
        entries = entries_said(utterance, self.active) if entries is None else entries
        if utterance.accepted and len(entries) < len(utterance.recognitions):
            return replace(self, utterance=utterance, entries=(), reason="the dictionary changed meanwhile")
        return replace(self, utterance=utterance, entries=entries, reason=utterance.reason)

    def rejected(self, reason: str) -> "Request":
        return replace(self, reason=reason)
