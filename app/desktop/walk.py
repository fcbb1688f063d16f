"""Walks a window's elements for the systems that give one level of them at a time."""

import time
from abc import abstractmethod
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from app.desktop.controls import MOST_CONTROLS, TOO_MANY, Control, Controls, ProgramIsSlow
from app.desktop.interface import Area
from engine.errors import DemivoxError

_SECONDS = 2.0
_MOST_CHECKED = 12  # controls that are read again before use. More than that are for numbering, and were just read.
_NONE = "This program shows no controls. Say “mouse grid”."


@dataclass(frozen=True)
class Element:
    native: Any
    name: str
    area: Area | None
    is_control: bool
    holds_more: bool
    is_option: bool = False
    clips: bool = False  # what lies outside it is scrolled away


class WalkedControls(Controls):
    def located(self, controls: list[Control]) -> list[Control]:
        read = self._as_it_is if len(controls) <= _MOST_CHECKED else lambda element: element
        return [found for control in controls for found in _still_there(control, read(control.handle))]

    def _controls_under(self, tops: Sequence[Element]) -> list[Control]:
        found, was_cut_short = _walk(tops, self._children)
        self.left_out = TOO_MANY if was_cut_short else ""
        if not found:
            raise DemivoxError(_NONE)
        return found

    @abstractmethod
    def _children(self, parent: Element) -> list[Element]:
        """One level."""

    @abstractmethod
    def _as_it_is(self, element: Element) -> Element | None:
        """The element, read again."""


def _walk(tops: Sequence[Element], children: Callable[[Element], Sequence[Element]]) -> tuple[list[Control], bool]:
    """The controls that show, the outermost first, and whether time or room ran out. A handle is an `Element`."""
    deadline, found = time.monotonic() + _SECONDS, list[Control]()
    waiting = deque((top, top.area) for top in tops)
    while waiting and len(found) < MOST_CONTROLS and time.monotonic() < deadline:
        container, view = waiting.popleft()
        try:
            inside = children(container)
        except ProgramIsSlow:
            if not found:
                raise
            return found, True
        for element in inside:
            seen = element.area.within(view) if element.area and view else element.area
            if element.area and not seen:
                continue
            if element.is_control and seen:
                found.append(Control(replace(element, area=seen), element.name, is_option=element.is_option))
            if element.holds_more:
                waiting.append((element, seen if element.clips and seen else view))
    return found[:MOST_CONTROLS], bool(waiting)


def _still_there(control: Control, now: Element | None) -> list[Control]:
    """With its area, unless it has gone, has another name, or has moved away from where it showed."""
    seen = now.area.within(control.handle.area) if now and now.area and now.name == control.name else None
    return [replace(control, area=seen)] if seen else []
