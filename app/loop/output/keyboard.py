"""Types text and taps keys, and keeps track of what lies before the cursor."""

from collections.abc import Callable, Sequence

from app.desktop.interface import Desktop
from app.loop.clock import Clock
from app.loop.output.held import HeldKeys
from app.loop.output.own_keys import OwnKeys
from app.loop.output.plan import Declined
from app.loop.output.prose import Selection, keys_to_select, text_to_type
from app.loop.output.text_memory import TextMemory, letters_in
from engine.dictionary.actions import kinds as actions
from engine.dictionary.actions.keys import MODIFIERS
from engine.errors import DemivoxError

_CHARACTERS_BETWEEN_CHECKS = 8
_UNWATCHED_SECONDS = 10  # for which the text is trusted, where the desktop does not tell of the user's own keys
_SAVE_KEYS = ("ctrl", "s"), ("super", "s")  # they leave the cursor where it is


class Keyboard:
    def __init__(self, desktop: Desktop, held: HeldKeys, own_keys: OwnKeys, clock: Clock) -> None:
        self._desktop, self._held, self._own_keys, self._clock = desktop, held, own_keys, clock
        self._typed, self._typed_at, self._key_seconds = TextMemory(), clock.now(), 0.0
        self._selection: Selection | None = None
        self.check: Callable[[], None] = lambda: None

    @property
    def recent_text(self) -> str:
        selection = self._selection
        return selection.before + selection.word + selection.after if selection else self._typed.tail

    def begin_utterance(self, key_seconds: float, check: Callable[[], None]) -> None:
        self._key_seconds, self.check = key_seconds, check
        self._typed.begin_utterance()

    def forget(self) -> None:
        self._typed.forget()
        self._selection = None

    def forget_if_old(self) -> None:
        if self._clock.wall() - self._typed_at > _UNWATCHED_SECONDS:
            self.forget()

    def drop_selection(self) -> None:
        self._selection = None

    def type(self, text: str) -> None:
        if self._held.make_shortcuts:
            self._typed.forget()
            for character in text:
                self.check()
                self.tap(("space" if character == " " else character,))
            return
        done = 0
        try:
            while done < len(text):
                ready = self._desktop.prepare_text(text[done:])
                self.check()  # after the preparing, which may take a while
                if piece := text[done : done + min(ready, _CHARACTERS_BETWEEN_CHECKS)]:
                    self._own_keys.note_pressed({"shift", *piece.lower()})
                    self._desktop.type_text(piece)
                    self._note_text(piece, after=text[done - 1 : done])
                    done += len(piece)
        except DemivoxError:
            self._typed.forget()
            raise

    def type_prose(self, prose: actions.Prose, read: Callable[[], str | None]) -> None:
        """`read` gives what stands before the caret, where that is known."""
        selection, self._selection = self._selection, None
        if self._held.keys:
            raise Declined("release the held keys first")
        text = text_to_type(prose, self._typed, selection, read)
        for place, line in enumerate(text.split("\n")):
            if place:
                self._press([("enter",)])
                self._note_text("\n")
            self.type(line)
        if text.endswith("\n"):
            self._typed.forget("\n")  # that Enter may have sent a message
        if selection:
            self._press([("right",)] * letters_in(selection.after))
            self._typed.forget(selection.before + text + selection.after)

    def select(self, words: str) -> None:
        earlier, self._selection = self._selection, None
        if self._held.keys:
            raise Declined("release the held keys first")
        if earlier:
            self._press([("right",)] * (1 + letters_in(earlier.after)))
            self._typed.forget(earlier.before + earlier.word + earlier.after)
        selection, keys = keys_to_select(words, self._typed.tail)
        self._typed.forget()
        self._press(keys)
        self._selection, self._typed_at = selection, self._clock.wall()

    def _press(self, chords: Sequence[Sequence[str]]) -> None:
        for keys in chords:
            self.check()
            self.tap(keys)

    def _note_text(self, text: str, after: str = "") -> None:
        if set(self._held.keys) <= set(MODIFIERS):  # else a key is repeating among them
            self._typed.add(text, after=after)
            self._typed_at = self._clock.wall()

    def tap(self, keys: Sequence[str]) -> None:
        with self._held.pressed(keys):
            self._clock.sleep(self._key_seconds)
        self._clock.sleep(self._key_seconds)

    def press_chord(self, keys: Sequence[str], following: actions.Action | None) -> None:
        self.tap(keys)
        key = "" if self._held.make_shortcuts or keys[:-1] not in ((), ("shift",)) else keys[-1]
        # Enter inside a text is a line break. At its end it may have sent a message or run a command.
        if len(key) == 1 or key == "space" or (key == "enter" and isinstance(following, actions.Text)):
            self._note_text({"space": " ", "enter": "\n"}.get(key, key))
        elif key == "backspace":
            self._typed.backspace()
        else:
            self._typed.forget(self._typed.tail if tuple(keys) in _SAVE_KEYS and not self._held.keys else "")

    def scratch(self) -> None:
        if self._held.make_shortcuts:
            raise Declined("release the held keys first")
        length = self._typed.take_last()
        if not length:
            raise Declined("nothing was typed here that can be removed")
        try:
            for _ in range(length):
                self.check()
                self.tap(("backspace",))
        except DemivoxError:
            self._typed.forget()
            raise
