"""The windows of macOS: which has the focus, and requests to them."""

import time
from contextlib import suppress
from typing import Any

from app.desktop.controls import ProgramIsSlow
from app.desktop.interface import Area, FocusedWindow, Unsupported
from app.desktop.macos.accessibility import Accessibility
from app.desktop.waiting import comes_true
from engine.errors import DemivoxError

_SMALLEST_SIDE = 50  # what is smaller is a tool tip, or a link's address
_IN_THE_DOCK = 0
_ACTIVATING_SECONDS = 1.0


class Windows:
    def __init__(self, quartz: Any) -> None:
        self._quartz = quartz
        self._ax = Accessibility()
        self._title = 0, 0.0, ""  # of a window, with when it was asked for

    def focused(self) -> FocusedWindow:
        shown = self._shown()
        process = self._ax.front_process() or next((int(each["kCGWindowOwnerPID"]) for each in shown), 0)
        for each in shown:
            if each["kCGWindowOwnerPID"] == process:
                number, program = int(each["kCGWindowNumber"]), str(each.get("kCGWindowOwnerName") or "")
                title = str(each.get("kCGWindowName") or self._title_of(number, process))
                return FocusedWindow(number, program, title, process=process)
        return FocusedWindow(process, process=process)

    def listed(self) -> list[FocusedWindow]:
        """One for each program in the Dock, since it is programs that macOS switches between."""
        import AppKit

        tops = {int(each["kCGWindowOwnerPID"]): each for each in reversed(self._shown())}
        names = {process: str(each.get("kCGWindowOwnerName") or "") for process, each in tops.items()}
        for program in AppKit.NSWorkspace.sharedWorkspace().runningApplications():
            if program.activationPolicy() == _IN_THE_DOCK:
                names[int(program.processIdentifier())] = str(program.localizedName())
        return [
            FocusedWindow(int(tops[process]["kCGWindowNumber"]) if process in tops else process, name, process=process)
            for process, name in names.items()
        ]

    def activate(self, window: FocusedWindow) -> None:
        """Since macOS 14, a program in the background may ask for that only through accessibility."""
        self._ax.set(self._ax.program(window.process), "AXFrontmost", True)
        if not comes_true(lambda: self.focused().process == window.process, _ACTIVATING_SECONDS):
            raise DemivoxError("macOS did not let that program come to the front.")

    def area(self, window: FocusedWindow) -> Area | None:
        boxes = (each["kCGWindowBounds"] for each in self._shown() if each["kCGWindowNumber"] == window.id)
        return next((Area(*(round(box[name]) for name in ("X", "Y", "Width", "Height"))) for box in boxes), None)

    def place(self, window: FocusedWindow, area: Area) -> None:
        own = self._own(window.process)
        if not own or self._ax.get(own, "AXFullScreen") or not self._ax.place(own, area):
            raise Unsupported("snap window")

    def leave_full_screen(self) -> None:
        own = self._own(self.focused().process)
        if not own or not self._ax.set(own, "AXFullScreen", False):
            raise Unsupported("restore window")

    def work_areas(self) -> list[Area]:
        """AppKit counts upward from the bottom of the main screen."""
        import AppKit

        screens = AppKit.NSScreen.screens()
        height = screens[0].frame().size.height
        boxes = ((*each.visibleFrame().origin, *each.visibleFrame().size) for each in screens)
        return [Area(round(x), round(height - y - tall), round(wide), round(tall)) for x, y, wide, tall in boxes]

    def _shown(self) -> list[Any]:
        """The frontmost first."""
        options = self._quartz.kCGWindowListOptionOnScreenOnly | self._quartz.kCGWindowListExcludeDesktopElements
        return [
            each
            for each in self._quartz.CGWindowListCopyWindowInfo(options, 0) or ()
            if each["kCGWindowLayer"] == 0
            and each.get("kCGWindowAlpha", 1)
            and min(each["kCGWindowBounds"]["Width"], each["kCGWindowBounds"]["Height"]) >= _SMALLEST_SIDE
        ]

    def _own(self, process: int) -> Any:
        return self._ax.get(self._ax.program(process), "AXFocusedWindow")

    def _title_of(self, number: int, process: int) -> str:
        """The list has titles only with the permission to record the screen."""
        known, asked_at, title = self._title
        if known != number or time.monotonic() - asked_at > _ACTIVATING_SECONDS:
            title = title if known == number else ""
            with suppress(ProgramIsSlow):
                title = str(self._ax.get(self._own(process), "AXTitle") or "")
            self._title = number, time.monotonic(), title
        return title
