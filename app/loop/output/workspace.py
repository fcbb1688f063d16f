"""What the handlers share: one desktop, and what demivox knows of its state."""

from app.desktop.interface import Area, Desktop, FocusedWindow
from app.desktop.screen import Screen
from app.loop.clock import Clock
from app.loop.events import GridShown, Held, Mark, Moving, NumbersShown, Recording, Tell, WorkingAt
from app.loop.output.focused_field import FocusedField
from app.loop.output.held import HeldKeys
from app.loop.output.journal import Journal
from app.loop.output.journal_keeper import JournalKeeper
from app.loop.output.keyboard import Keyboard
from app.loop.output.macro import Macro
from app.loop.output.marks import Marks
from app.loop.output.motion import Motion
from app.loop.output.own_keys import OwnKeys
from app.loop.output.revision import Revision
from app.loop.output.snapping import Snapper
from app.loop.output.writer import Writer
from engine.readings.pronouncer import Pronouncer


class Workspace:
    def __init__(
        self, desktop: Desktop, screen: Screen, own_keys: OwnKeys, *, pronouncer: Pronouncer, clock: Clock, tell: Tell
    ) -> None:
        self.desktop = desktop
        self.screen = screen
        self.pronouncer = pronouncer
        self.clock = clock
        self.tell = tell
        self.own_keys = own_keys
        self.held = HeldKeys(desktop, own_keys)
        self.keyboard = Keyboard(desktop, self.held, own_keys, clock)
        self.field = FocusedField(screen, self.keyboard, clock, lambda: self.window)
        self.writer = Writer(self.field, self.keyboard, tell)
        self.journal = Journal()
        self.keeper = JournalKeeper(self.journal, self.field, self.keyboard)
        self.has_read_selection = False  # a script has, in this utterance
        self.unreadable_program = ""  # the last in which text was to be typed
        self.revision = Revision()
        self.marks = Marks()
        self.motion = Motion(desktop, clock)
        self.snapper = Snapper(desktop)
        self.window = FocusedWindow()
        self.pointed_in = 0  # the window in which demivox last placed the pointer, for desktops that do not tell it
        screen.window_outlines = lambda: desktop.window_outlines(self.window)
        screen.desktop = desktop
        self.highlight = 0, 0  # the window in whose picture words were last selected, and the grey behind them then
        self.macro: Macro | None = None  # that is being recorded
        self._told_motion, self._told_recording = "", False
        self._told_held: tuple[str, ...] = ()
        self._told_cells: tuple[Area, ...] = ()
        self._told_numbers: tuple[Mark, ...] = ()

    def check(self) -> None:
        """Raises `Declined` unless it is still right to act. Call it after whatever takes time."""
        self.keyboard.check()

    def working_at(self) -> WorkingAt:
        return WorkingAt(self.desktop.window_area(self.window), self.field.take_caret_area())

    def tell_changes(self) -> None:
        held = (*self.held.keys, *(f"{button} button" for button in self.held.buttons))
        if held != self._told_held:
            self._told_held = held
            self.tell(Held(held))
        if bool(self.macro) != self._told_recording:
            self._told_recording = bool(self.macro)
            self.tell(Recording(self._told_recording))
        if self.motion.what != self._told_motion:
            self._told_motion = self.motion.what
            self.tell(Moving(self._told_motion))
        if self.marks.grid.cells != self._told_cells:
            self._told_cells = self.marks.grid.cells
            self.tell(GridShown(self._told_cells))
        if self.marks.numbered != self._told_numbers:
            self._told_numbers = self.marks.numbered
            self.tell(NumbersShown(self._told_numbers))
