"""Types text and taps keys, and keeps track of what that leaves around the cursor."""

import math
from collections.abc import Callable, Sequence

from app.desktop.interface import Desktop
from app.loop.clock import Clock
from app.loop.output.held import HeldKeys
from app.loop.output.own_keys import OwnKeys
from app.loop.output.plan import Declined
from app.loop.output.text_memory import TextMemory
from engine.actions import kinds as actions
from engine.actions.keys import MODIFIERS, MOVING_KEYS, PLATFORM
from engine.errors import DemivoxError

LINE_END = ("super", "right") if PLATFORM == "mac" else ("end",)
_SELECT_TO_LINE_START = ("shift", "super", "left") if PLATFORM == "mac" else ("shift", "home")
_UNWATCHED_SECONDS = 10  # for which the text is trusted, where the desktop does not tell of the user's own keys
_SAVE_KEYS = ("ctrl", "s"), ("super", "s")  # they leave the cursor where it is
_SELECT_ALL_KEYS = ("ctrl", "a"), ("super", "a")


class Keyboard:
    def __init__(self, desktop: Desktop, held: HeldKeys, own_keys: OwnKeys, clock: Clock) -> None:
        self.typed = TextMemory()
        self.has_selected = False  # the last keys were of the kind that selects
        self.has_selected_all = False
        self.has_tabbed = False
        self.strokes = self.strokes_before_utterance = 0  # keys that have been sent
        self.pressed_at = -math.inf
        self.check: Callable[[], None] = lambda: None
        self._desktop = desktop
        self._held = held
        self._own_keys = own_keys
        self._clock = clock
        self._typed_at = clock.wall()
        self._key_seconds = 0.0

    def begin_utterance(self, key_seconds: float, check: Callable[[], None]) -> None:
        self._key_seconds, self.check = key_seconds, check
        self.strokes_before_utterance = self.strokes
        self.typed.begin_utterance()

    def forget(self) -> None:
        self.typed.forget()
        self.has_selected = self.has_selected_all = False

    def forget_if_old(self) -> None:
        if self._clock.wall() - self._typed_at > _UNWATCHED_SECONDS:
            self.forget()

    def require_no_held_keys(self) -> None:
        if self._held.keys:
            raise Declined("release the held keys first")

    def type(self, text: str) -> None:
        for place, piece in enumerate(text.split("\t")):
            if place:
                self.press([("tab",)])
                self._note_text("\t")
            self._type_characters(piece)

    def break_line(self, *, keeps_indentation: bool) -> None:
        """Where the text cannot be read, a space takes the place of whatever indentation the editor has made."""
        self.press(
            [("enter",)] if keeps_indentation else [("enter",), _SELECT_TO_LINE_START, ("space",), ("backspace",)]
        )
        self._note_text("\n")

    def _type_characters(self, text: str) -> None:
        if self._held.make_shortcuts:
            self.forget()
            self.press([("space" if character == " " else character,) for character in text])
            return
        done = 0
        try:
            while done < len(text):
                ready = self._desktop.prepare_text(text[done:])
                self.check()  # after the preparing, which may take a while
                most = ready if self._desktop.is_pasted(text[done:]) else 1  # the focus is checked before each key
                if piece := text[done : done + min(ready, most)]:
                    self.strokes += 1
                    self._own_keys.note_pressed({"shift", *piece.lower()})
                    self._desktop.type_text(piece)
                    self._note_text(piece)
                    done += len(piece)
        except DemivoxError:
            self.forget()
            raise

    def erase(self, count: int) -> None:
        for _ in range(count):
            self.press([("backspace",)])
            self.typed.backspace()

    def press(self, chords: Sequence[Sequence[str]]) -> None:
        """The caller notes what they do to the text. If they are not all sent, that is no longer known."""
        try:
            for keys in chords:
                self.check()
                self.tap(keys)
        except DemivoxError:
            self.forget()
            raise

    def tap(self, keys: Sequence[str]) -> None:
        self.strokes += 1
        with self._held.pressed(keys):
            self._clock.sleep(self._key_seconds)
        self._clock.sleep(self._key_seconds)
        self.pressed_at = self._clock.now()

    def press_chord(self, keys: Sequence[str], following: actions.Action | None) -> None:
        self.tap(keys)
        key = "" if self._held.make_shortcuts or keys[:-1] not in ((), ("shift",)) else keys[-1]
        # Enter inside a text is a line break. At its end it may have sent a message or run a command.
        if len(key) == 1 or key == "space" or (key == "enter" and isinstance(following, actions.Text)):
            self._note_text({"space": " ", "enter": "\n"}.get(key, key))
        elif key == "backspace":
            self.typed.backspace()
        elif tuple(keys) in _SAVE_KEYS and not self._held.keys:
            self.typed.keep_only(self.typed.field)
        else:
            self.typed.forget()
        self.has_tabbed = tuple(keys) in (("tab",), ("shift", "tab"))
        extends = "shift" in (*keys, *self._held.keys) and keys[-1] in MOVING_KEYS
        self.has_selected_all = tuple(keys) in _SELECT_ALL_KEYS
        self.has_selected = extends or self.has_selected_all

    def _note_text(self, text: str) -> None:
        self.pressed_at = self._clock.now()
        self.has_selected = self.has_selected_all = False
        if set(self._held.keys) <= set(MODIFIERS):  # else a key is repeating among them
            self.typed.add(text)
            self._typed_at = self._clock.wall()
