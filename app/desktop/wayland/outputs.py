"""Where the monitors are now, as any compositor tells it."""

from functools import partial
from typing import NamedTuple

from app.desktop.interface import Area
from app.desktop.wayland.wire import Compositor, numbers

_GEOMETRY, _MODE, _CURRENT = 0, 1, 1


class Output(NamedTuple):
    area: Area  # in the desktop's logical pixels
    scale: float  # the monitor's own pixels for each of those
    handle: int = 0
    transform: int = 0  # quarter turns, plus 4 if it is mirrored


class Outputs:
    def __init__(self, compositor: Compositor) -> None:
        self._compositor = compositor
        self._manager = compositor.bind_first("zxdg_output_manager_v1")
        self._bound: dict[int, int] = {}
        self._longer_sides: dict[int, int] = {}
        self._transforms: dict[int, int] = {}

    def read(self) -> list[Output]:
        """From left to right."""
        compositor = self._compositor
        compositor.round_trip()
        if not self._manager:
            return []
        reports: dict[int, tuple[int, dict[int, bytes]]] = {}
        for name in compositor.offers("wl_output"):
            self._bound[name] = self._bound.get(name) or compositor.bind(name, 1, partial(self._on_output, name))
            report: dict[int, bytes] = {}
            logical = compositor.new(report.__setitem__)
            reports[logical] = name, report
            compositor.send(self._manager, 1, logical, self._bound[name])
        compositor.round_trip()
        outputs = []
        for logical, (name, report) in reports.items():
            compositor.send(logical, 0)
            if {0, 1} <= report.keys():
                area = Area(*numbers(report[0] + report[1], signed=True))
                longer = max(area.width, area.height, 1)
                scale = self._longer_sides.get(name, longer) / longer
                outputs.append(Output(area, scale, self._bound[name], self._transforms.get(name, 0)))
        return sorted(outputs, key=lambda output: (output.area.x, output.area.y))

    def _on_output(self, name: int, opcode: int, body: bytes) -> None:
        if opcode == _GEOMETRY:
            self._transforms[name] = numbers(body)[-1]
        elif opcode == _MODE and numbers(body)[0] & _CURRENT:
            self._longer_sides[name] = max(numbers(body)[1:3])
