"""The mouse grid: nine numbered cells, each of which divides again. Eight steps reach one pixel of a 4K monitor."""

from collections.abc import Sequence
from itertools import pairwise

from app.desktop.interface import Area
from app.loop.output.plan import Declined

_SIDE = 3


class MouseGrid:
    def __init__(self) -> None:
        self._areas: list[Area] = []  # the monitor, then each cell that was chosen
        self._monitor = 0

    @property
    def cells(self) -> tuple[Area, ...]:
        """In reading order; none while the grid is closed."""
        if not self._areas:
            return ()
        area = self._areas[-1]
        columns, rows = _divide(area.x, area.width), _divide(area.y, area.height)
        return tuple(Area(x, y, width, height) for y, height in rows for x, width in columns)

    def open(self, monitors: Sequence[Area], number: int | None = None) -> Area:
        """Cover monitor `number` (from 1), the next one (0), or the one last used (None)."""
        if number and number > len(monitors):
            raise Declined(f"there is no monitor {number}")
        self._monitor = number - 1 if number else (self._monitor + (number == 0)) % len(monitors)
        self._areas = [monitors[self._monitor]]
        return self._areas[-1]

    def narrow(self, number: int) -> Area:
        if not self._areas:
            raise Declined("the grid is not open")
        cell = self.cells[number - 1]
        if cell != self._areas[-1]:
            self._areas.append(cell)
        return cell

    def back(self) -> Area:
        if not self._areas:
            raise Declined("the grid is not open")
        if len(self._areas) > 1:
            self._areas.pop()
        return self._areas[-1]

    def close(self) -> None:
        self._areas = []


def _divide(start: int, length: int) -> list[tuple[int, int]]:
    edges = [start + length * step // _SIDE for step in range(_SIDE + 1)]
    return [(low, max(high - low, 1)) for low, high in pairwise(edges)]
