"""The controls of other programs on Windows (UI Automation) and macOS (its accessibility API), through xa11y."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

import xa11y

from app.desktop.controls import MOST_CONTROLS, Control, Controls, ProgramIsSlow
from app.desktop.interface import Area, FocusedWindow
from engine.errors import DemivoxError

Answer = TypeVar("Answer")
_PRESSED = {"button", "link", "check_box", "radio_button", "menu_item", "tab", "combo_box", "switch"}
_POINTED_AT = {"text_field", "text_area", "list_item", "tree_item", "table_cell", "slider", "spin_button"}
_MOST_WALKED, _SECONDS = 4000, 1.5
_NONE = "This program shows no controls. Say “mouse grid”."


class Xa11yControls(Controls):
    """`scale` gives the pointer's pixels for each of the library's. An element's value is never looked at."""

    def __init__(self, scale: Callable[[], float] = lambda: 1.0) -> None:
        self._scale = scale
        self._worker = ThreadPoolExecutor(1, "controls")  # the library has no deadlines of its own

    def showing(self, window: FocusedWindow) -> list[Control]:
        if found := self._in_time(self._walk):
            return [Control(element, element.name or "") for element in found]
        raise DemivoxError(_NONE)

    def located(self, controls: list[Control]) -> list[Control]:
        """An element is a snapshot, so the window is read again."""
        there, scale = {_identity(element) for element in self._in_time(self._walk)}, self._scale()
        return [
            replace(control, area=Area(*(round(scale * number) for number in _identity(control.handle)[2:])))
            for control in controls
            if _identity(control.handle) in there
        ]

    def press(self, control: Control) -> bool:
        def press() -> bool:
            with suppress(xa11y.ActionNotSupportedError):
                control.handle.press()
                return True
            return False

        return control.handle.role in _PRESSED and self._in_time(press)

    def check(self) -> str:
        self._in_time(xa11y.App.list)
        return super().check()

    def close(self) -> None:
        self._worker.shutdown(wait=False, cancel_futures=True)

    def _walk(self) -> list[Any]:
        tops: Any = xa11y.App.foreground(timeout=0).children()
        waiting = [top for top in tops if top.active or top.role not in ("window", "dialog")] or tops[:1]
        found: list[Any] = []
        for _ in range(_MOST_WALKED):
            if not waiting or len(found) == MOST_CONTROLS:
                break
            element = waiting.pop(0)
            if element.visible:
                waiting += element.children()
                if element.enabled and element.role in _PRESSED | _POINTED_AT and min(_identity(element)[4:]) > 0:
                    found.append(element)
        return found

    def _in_time(self, work: Callable[[], Answer]) -> Answer:
        job = self._worker.submit(work)
        try:
            return job.result(_SECONDS)
        except TimeoutError as error:
            job.cancel()
            raise ProgramIsSlow from error
        except xa11y.PermissionDeniedError as error:
            raise DemivoxError("Allow demivox under Privacy & Security, Accessibility.") from error
        except xa11y.XA11yError as error:
            raise DemivoxError(_NONE) from error


def _identity(element: Any) -> tuple[Any, ...]:
    box = element.bounds
    return element.role, element.name, *((box.x, box.y, box.width, box.height) if box else (0, 0, 0, 0))
