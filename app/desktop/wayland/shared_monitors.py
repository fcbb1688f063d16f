"""The monitors that the user shared in the portal's dialog. The pointer is placed on their streams."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from app.desktop.interface import Area
from app.desktop.wayland.outputs import Output, Outputs
from app.desktop.wayland.wire import Compositor
from engine.errors import DemivoxError

NO_GRID = "The mouse grid needs the monitors to be shared in the desktop's dialog."
_NOT_SHARED = "To click any words that you see, share each monitor by itself in the desktop's dialog."


class SharedMonitors:
    """The portal tells their sizes only once, so the compositor is asked for them anew each time."""

    def __init__(self, streams: Sequence[tuple[int, dict[str, Any]]]) -> None:
        self._first = list[tuple[int, Area]]()
        for node, details in (stream for stream in streams if "size" in stream[1]):
            beside = max((area.x + area.width for _, area in self._first), default=0), 0  # KDE gives no position
            self._first.append((node, Area(*details.get("position", ("", beside))[1], *details["size"][1])))
        self._has_positions = all("position" in details for _, details in streams)
        self._compositor: Compositor | None = None
        self._outputs: Outputs | None = None
        with suppress(DemivoxError):
            self._compositor = Compositor()
            self._outputs = Outputs(self._compositor)
        self._at_first = self._read()
        self._places = self._matched()

    def have_changed(self) -> bool:
        return bool(self._first) and self._read() != self._at_first

    def areas(self) -> list[Area]:
        return sorted((output.area for _, output in self._now()), key=lambda area: (area.x, area.y))

    def all_areas(self) -> list[Area]:
        """Shared or not."""
        return [output.area for output in self._read()]

    def stream_showing(self, area: Area) -> tuple[int, Output]:
        """A picture of another monitor, or of several, would make clicks go astray. So this does not guess."""
        outputs = self._read()
        output = max(outputs, key=lambda each: area.shared_with(each.area), default=None)
        for node, own in self._first:
            if output and [each for each in outputs if self._may_show(own, each)] == [output]:
                return node, output
        raise DemivoxError(_NOT_SHARED)

    def on_stream(self, x: int, y: int) -> tuple[int, int, int, bool]:
        """The stream, the place on it, and whether its monitor is scaled."""
        for node, (area, scale, *_) in self._now():
            if 0 <= x - area.x < area.width and 0 <= y - area.y < area.height:
                return node, x - area.x, y - area.y, scale != 1
        raise DemivoxError(NO_GRID)

    def close(self) -> None:
        if self._compositor:
            self._compositor.close()

    def _read(self) -> list[Output]:
        return self._outputs.read() if self._outputs else []

    def _may_show(self, stream: Area, output: Output) -> bool:
        sizes = {(each.width, each.height) for each in (output.area, output.area.scaled(output.scale))}
        is_in_place = not self._has_positions or (stream.x, stream.y) == (output.area.x, output.area.y)
        return is_in_place and (stream.width, stream.height) in sizes

    def _matched(self) -> dict[int, int]:
        """The place of each stream's monitor among them all."""
        areas, places = [output.area for output in self._at_first], dict[int, int]()
        for node, own in self._first:
            free = [place for place in range(len(areas)) if place not in places.values()]
            alike = [place for place in free if (areas[place].width, areas[place].height) == (own.width, own.height)]
            if fitting := [place for place in free if areas[place] == own] or alike or free:
                places[node] = fitting[0]
        return places

    def _now(self) -> list[tuple[int, Output]]:
        if not self._first:
            raise DemivoxError(NO_GRID)
        outputs = self._read()
        if len(outputs) == len(self._at_first) and len(self._places) == len(self._first):
            return [(node, outputs[place]) for node, place in self._places.items()]
        return [(node, Output(area, 1.0)) for node, area in self._first]
