"""What is drawn over the screen for the user to pick from: the mouse grid, or numbers on things."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from app.desktop.controls import Control
from app.loop.events import Mark
from app.loop.output.grid import MouseGrid
from app.loop.output.plan import Declined
from engine.actions.kinds import Way
from engine.dictionary.syntax import limits


@dataclass(frozen=True)
class Option:
    """One thing that can be meant, and what to do with it."""

    mark: Mark
    choose: Callable[[Way], None]
    control: Control | None = None


class Marks:
    def __init__(self) -> None:
        self.grid = MouseGrid()
        self._options: Sequence[Option] = ()
        self._way: Way = "click"  # that was asked for before the numbers came

    @property
    def numbered(self) -> tuple[Mark, ...]:
        return tuple(option.mark for option in self._options)

    def offer(self, options: Sequence[Option], way: Way = "click") -> None:
        self.grid.close()
        self._options = options[: limits.NUMBERS]
        self._way = way

    def choose_or_offer(self, options: Sequence[Option], way: Way = "click", *, if_none: str) -> None:
        """Where a name is not enough, they get numbers."""
        self.close()
        if not options:
            raise Declined(if_none)
        if len(options) == 1:
            options[0].choose(way)
        else:
            self.offer(options, way)

    def option(self, number: int) -> Option:
        if not self._options:
            raise Declined("there is nothing to choose from just now")
        if number > len(self._options):
            raise Declined(f"there is no number {number}")
        return self._options[number - 1]

    def choose(self, number: int, way: Way) -> None:
        option = self.option(number)
        self.hide_numbers()
        option.choose(self._way if way == "click" else way)

    def hide_numbers(self) -> None:
        self._options = ()

    def close(self) -> None:
        self.grid.close()
        self.hide_numbers()
