"""macOS's accessibility API, through pyobjc. An element that has gone, or lacks an attribute, gives None."""

import os
from typing import Any

from app.desktop.controls import ProgramIsSlow
from app.desktop.interface import Area

_SECONDS = 1.0


class Accessibility:
    def __init__(self) -> None:
        import HIServices

        self._ax = HIServices
        self._system = HIServices.AXUIElementCreateSystemWide()
        HIServices.AXUIElementSetMessagingTimeout(self._system, _SECONDS)  # that holds for every element

    def program(self, process: int) -> Any:
        """None for demivox itself: such a call runs AppKit on this thread, which can crash it."""
        return None if process == os.getpid() else self._ax.AXUIElementCreateApplication(process)

    def front_process(self) -> int:
        """0 if it does not tell, as some programs do not."""
        status, program = self._ax.AXUIElementCopyAttributeValue(self._system, "AXFocusedApplication", None)
        return 0 if status else int(self._ax.AXUIElementGetPid(program, None)[1])

    def get(self, element: Any, name: str) -> Any:
        return self._answer(*self._ax.AXUIElementCopyAttributeValue(element, name, None)) if element else None

    def get_all(self, element: Any, names: tuple[str, ...]) -> dict[str, Any]:
        """In one call. One that it lacks comes as a value that holds an error."""
        found = self._answer(*self._ax.AXUIElementCopyMultipleAttributeValues(element, names, 0, None))
        return dict(zip(names, found or [None] * len(names), strict=True))

    def children(self, element: Any, name: str, most: int) -> list[Any]:
        if not element:
            return []
        return list(self._answer(*self._ax.AXUIElementCopyAttributeValues(element, name, 0, most, None)) or ())

    def ask(self, element: Any, name: str, argument: Any) -> Any:
        return self._answer(*self._ax.AXUIElementCopyParameterizedAttributeValue(element, name, argument, None))

    def can_set(self, element: Any, name: str) -> bool:
        return bool(self._answer(*self._ax.AXUIElementIsAttributeSettable(element, name, None)))

    def set(self, element: Any, name: str, value: Any) -> bool:
        return bool(element) and not self._ax.AXUIElementSetAttributeValue(element, name, value)

    def press(self, element: Any) -> bool:
        """One that opens a menu or a dialog may not answer until that is closed."""
        return self._ax.AXUIElementPerformAction(element, "AXPress") in (0, self._ax.kAXErrorCannotComplete)

    def area(self, position: Any, size: Any) -> Area | None:
        corner, extent = (
            self._unpacked(position, self._ax.kAXValueCGPointType),
            self._unpacked(size, self._ax.kAXValueCGSizeType),
        )
        return Area(*map(round, (*corner, *extent))) if corner and extent and min(extent) > 0 else None

    def box(self, value: Any) -> Area | None:
        both = self._unpacked(value, self._ax.kAXValueCGRectType)
        return Area(*map(round, (*both[0], *both[1]))) if both and both[1][1] > 0 else None

    def place(self, window: Any, area: Area) -> bool:
        """The size comes before and after, since it is held to the screen that the window is on."""
        size = self._ax.AXValueCreate(self._ax.kAXValueCGSizeType, (area.width, area.height))
        corner = self._ax.AXValueCreate(self._ax.kAXValueCGPointType, (area.x, area.y))
        self.set(window, "AXSize", size)
        has_moved = self.set(window, "AXPosition", corner)
        self.set(window, "AXSize", size)
        return has_moved

    def as_range(self, start: int, length: int) -> Any:
        return self._ax.AXValueCreate(self._ax.kAXValueCFRangeType, (start, length))

    def range_in(self, value: Any) -> tuple[int, int] | None:
        """Its start and its length, in UTF-16 units."""
        found = self._unpacked(value, self._ax.kAXValueCFRangeType)
        return (found[0], found[1]) if found else None

    def _unpacked(self, value: Any, kind: int) -> Any:
        return None if value is None else self._ax.AXValueGetValue(value, kind, None)[1]

    def _answer(self, status: int, value: Any) -> Any:
        if status == self._ax.kAXErrorCannotComplete:
            raise ProgramIsSlow
        return None if status else value
