"""What the handlers share: one desktop, and what demivox knows of its state."""

from app.desktop.interface import Area, Desktop, FocusedWindow
from app.desktop.screen import Screen
from app.loop.clock import Clock
from app.loop.events import GridShown, Held, Mark, NumbersShown, Tell
from app.loop.output.held import HeldKeys
from app.loop.output.keyboard import Keyboard
from app.loop.output.marks import Marks
from app.loop.output.own_keys import OwnKeys


class Workspace:
    def __init__(self, desktop: Desktop, screen: Screen, own_keys: OwnKeys, clock: Clock, tell: Tell) -> None:
        self.desktop = desktop
        self.screen = screen
        self.clock = clock
        self.held = HeldKeys(desktop, own_keys)
        self.keyboard = Keyboard(desktop, self.held, own_keys, clock)
        self.marks = Marks()
        self.window = FocusedWindow()
        self._tell = tell
        self._told_held: tuple[str, ...] = ()
        self._told_cells: tuple[Area, ...] = ()
        self._told_numbers: tuple[Mark, ...] = ()

    def check(self) -> None:
        """Raises `Declined` unless it is still right to act. Call it after whatever takes time."""
        self.keyboard.check()

    def tell_changes(self) -> None:
        held = (*self.held.keys, *(f"{button} button" for button in self.held.buttons))
        if held != self._told_held:
            self._told_held = held
            self._tell(Held(held))
        if self.marks.grid.cells != self._told_cells:
            self._told_cells = self.marks.grid.cells
            self._tell(GridShown(self._told_cells))
        if self.marks.numbered != self._told_numbers:
            self._told_numbers = self.marks.numbered
            self._tell(NumbersShown(self._told_numbers))
