"""Carries out single actions on a desktop."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress

from app.desktop.interface import Area, Desktop, FocusedWindow, Unsupported
from app.desktop.screen import Screen
from app.loop.clock import Clock
from app.loop.events import GridShown, Held, Mark, NumbersShown, Tell
from app.loop.output.grid import MouseGrid
from app.loop.output.handlers.controls import Pointing
from app.loop.output.held import HeldKeys
from app.loop.output.keyboard import Keyboard
from app.loop.output.own_keys import OwnKeys
from app.loop.output.plan import Declined
from engine.dictionary.actions import kinds as actions
from engine.dictionary.actions.keys import MODIFIERS
from engine.errors import DemivoxError

_UNSAVED_MARKS = re.compile(r"\W|\b(modified|edited|unsaved)\b", re.IGNORECASE)


class Performer:
    def __init__(self, desktop: Desktop, own_keys: OwnKeys, screen: Screen, *, clock: Clock, tell: Tell) -> None:
        self._desktop, self._own_keys, self._screen, self._tell = desktop, own_keys, screen, tell
        self._held, self._grid = HeldKeys(desktop, own_keys), MouseGrid()
        self._keyboard = Keyboard(desktop, self._held, own_keys, clock)
        self._window, self._pointing = FocusedWindow(), Pointing(desktop, screen)
        self._check: Callable[[], None] = lambda: None
        self._held_before: tuple[tuple[str, ...], tuple[str, ...]] = (), ()
        self._told_held: tuple[str, ...] = ()
        self._told_cells: tuple[Area, ...] = ()
        self._told_marks: tuple[Mark, ...] = ()

    @property
    def held_keys(self) -> tuple[str, ...]:
        return self._held.keys

    @property
    def recent_text(self) -> str:
        return self._keyboard.recent_text

    def begin_utterance(self, *, key_seconds: float, check: Callable[[], None]) -> None:
        """`check` is called between the presses of one action, and raises `Declined` to stop them."""
        self._check = check
        self._held_before = self._held.keys, self._held.buttons
        self.notice_user_input()
        self._keyboard.begin_utterance(key_seconds, check)

    def abandon_utterance(self, releases: Sequence[actions.Action]) -> None:
        """Lift what it has held, and what it was still to release."""
        keys, buttons = self._held_before
        try:
            self._held.lift(keys=set(self._held.keys) - set(keys), buttons=set(self._held.buttons) - set(buttons))
            for release in releases:
                self.perform(release)
        finally:
            self._tell_changes()

    def notice_focus(self, window: FocusedWindow) -> None:
        old, self._window = self._window, window
        if window != old:
            self._pointing.close()
            self._tell_changes()
        if window.locked != old.locked:
            self.release_everything()
        elif window.id != old.id:
            self._keyboard.forget()
            # These would repeat into the new window. Modifiers and buttons are for switching and dragging between two.
            self._held.lift(keys=set(self._held.keys) - set(MODIFIERS))
            self._tell_changes()
        elif _UNSAVED_MARKS.sub("", window.title) != _UNSAVED_MARKS.sub("", old.title):
            self._keyboard.forget()  # another tab or document
        if not set(self._held.keys) <= set(MODIFIERS):
            self._desktop.repeat_held()

    def notice_user_input(self) -> None:
        """After a key or click of the user's own, what lies before the cursor is no longer known."""
        typed = self._desktop.user_typed(hotkey_presses=self._own_keys.take_hotkey_presses())
        if typed:
            self._keyboard.forget()
            self._pointing.close()  # it may have scrolled
            self._tell_changes()
        elif typed is None:
            self._keyboard.forget_if_old()

    def perform(self, action: actions.Action, following: actions.Action | None = None) -> None:
        """A chord is pressed once, whatever its count."""
        is_numbered = bool(self._pointing.marks)
        if not isinstance(action, actions.Prose | actions.Select):
            self._keyboard.drop_selection()
        if not isinstance(action, actions.ScreenAction):
            self._pointing.close()
        try:
            match action:
                case actions.Chord(("escape",)) if is_numbered:
                    pass  # as with the grid
                case _ if isinstance(action, actions.ScreenAction):
                    self._grid.close()
                    self._keyboard.forget()
                    self._pointing.perform(action, self._window, self._check)
                case actions.Text(text):
                    self._keyboard.type(text)
                case actions.Prose():
                    self._keyboard.type_prose(action, lambda: self._screen.before_caret(self._window))
                case actions.Select(words):
                    self._keyboard.select(words)
                case actions.Chord(("escape",)) if self._grid.cells:
                    self._grid.close()  # it is what the user sees, and the window beneath must not close
                case actions.Chord(keys):
                    self._keyboard.press_chord(keys, following)
                case actions.Hold(keys):
                    for key in keys:
                        self._held.hold_key(key)
                    if not set(keys) <= set(MODIFIERS):
                        self._keyboard.forget()  # it repeats an unknown number of times
                case actions.Release(keys):
                    self._held.lift(keys=keys or self._held.keys, buttons=() if keys else self._held.buttons)
                case actions.Scratch():
                    self._keyboard.scratch()
                case actions.ManageWindow(request):
                    self._manage_window(request)
                case _:
                    self._work_mouse(action)
        finally:
            self._tell_changes()

    def release_everything(self) -> None:
        """Lift every key and button, and take the marks away. Never raises: the desktop may be what failed."""
        with suppress(DemivoxError):
            self._held.lift(keys=self._held.keys, buttons=self._held.buttons)
        self._grid.close()
        self._pointing.close()
        self._keyboard.forget()
        self._tell_changes()

    def _manage_window(self, request: actions.WindowRequest) -> None:
        self._keyboard.forget()
        if keys := self._desktop.window_shortcuts.get(request):
            self._keyboard.tap(keys)
            return
        try:
            self._desktop.manage_window(request)
        except Unsupported as error:
            raise Declined(str(error)) from error

    def _work_mouse(self, action: actions.Action) -> None:
        if isinstance(action, actions.Click | actions.Drag | actions.Drop):
            self._grid.close()
            self._tell_changes()
            self._keyboard.forget()
        match action:
            case actions.Click(button, count, modifiers):
                self._held.lift(buttons=[button])
                with self._held.pressed(modifiers):
                    self._desktop.click(button, count)
            case actions.Drag(button):
                self._held.hold_button(button)
            case actions.Drop():
                self._held.lift(buttons=self._held.buttons)
            case actions.Scroll(dx, dy):
                self._desktop.scroll(dx, dy)
            case actions.Move(dx, dy):
                self._desktop.move_by(dx, dy)
            case actions.Grid("open"):
                self._grid.open(self._desktop.monitors())
            case actions.Grid("screen", number):
                self._desktop.move_to(*self._grid.open(self._desktop.monitors(), number).centre)
            case actions.Grid("cell", number):
                self._desktop.move_to(*self._grid.narrow(number).centre)
            case actions.Grid("back"):
                self._desktop.move_to(*self._grid.back().centre)
            case actions.Grid("close"):
                self._grid.close()

    def _tell_changes(self) -> None:
        held = (*self._held.keys, *(f"{button} button" for button in self._held.buttons))
        cells = self._grid.cells
        if held != self._told_held:
            self._tell(Held(held))
        if cells != self._told_cells:
            self._tell(GridShown(cells))
        if (marks := self._pointing.marks) != self._told_marks:
            self._tell(NumbersShown(marks))
        self._told_held, self._told_cells, self._told_marks = held, cells, marks
