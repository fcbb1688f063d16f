"""What the user has asked demivox to be doing: awake or asleep, which dictionary, hold-to-talk, or a test."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from app.loop.events import Mode
from app.settings import Settings
from engine.dictionary.active import Entries


class Modes:
    """Only the listening thread changes it. `changed` is called when something else can be said from then on."""

    def __init__(self, settings: Settings, changed: Callable[[], None]) -> None:
        self.settings = settings
        self.mode = Mode.ASLEEP if settings.start_asleep else Mode.LISTENING
        self.is_dictating = False  # all speech that is no command is typed
        self.is_moving = False  # the page scrolls, or the pointer moves, by itself
        self.holds_to_talk = False  # the microphone is open only while the hotkey is down
        self.is_hotkey_down = False  # keys wait until it is up
        self.is_help_shown = False  # it does not take the focus, but "close window" means it
        self.test_entries: Entries | None = None  # a window hears these in place of the user's commands
        self.is_capturing = False  # a window wants the sound itself
        self._earlier_dictionaries: list[str] = []  # the chosen ones that `{use}` has left
        self._changed = changed

    @property
    def is_diverted(self) -> bool:
        """A window has the microphone, so no keys are sent."""
        return self.test_entries is not None

    @property
    def is_asleep(self) -> bool:
        return self.mode is Mode.ASLEEP and not self.is_diverted

    @property
    def is_working(self) -> bool:
        """What is said now presses keys."""
        return self.mode is Mode.LISTENING and not self.is_diverted

    @property
    def wants_audio(self) -> bool:
        waits_for_hotkey = self.holds_to_talk and not self.is_hotkey_down
        return self.is_diverted or (self.mode is not Mode.OFF and not waits_for_hotkey)

    def enter(self, mode: Mode) -> None:
        self.mode = mode
        self._changed()

    def divert(self, test_entries: Entries | None, *, is_capturing: bool) -> None:
        self.test_entries = {} if is_capturing else test_entries
        self.is_capturing = is_capturing
        self._changed()

    def change(self, **values: Any) -> None:
        if values.get("dictionary", self.settings.dictionary) != self.settings.dictionary:
            self._earlier_dictionaries = []
        self.settings = replace(self.settings, **values)
        self._changed()

    def use(self, name: str) -> None:
        """With no name, the chosen dictionary is left for the one before it."""
        earlier = self._earlier_dictionaries
        if not name and earlier:
            name = earlier[-1]
        visited = [*earlier, self.settings.dictionary]
        self._earlier_dictionaries = visited[: visited.index(name)] if name in visited else visited
        self.settings = replace(self.settings, dictionary=name)
        self._changed()
