"""What is on the screen by name: the controls of demivox's own window or of another program, and the menu."""

import re
from collections.abc import Callable
from functools import cached_property

from app.desktop.controls import Control, Controls
from app.desktop.interface import FocusedWindow
from app.desktop.programs import ProgramMenu
from engine.errors import DemivoxError

_LINE_PIXELS = 12


class Screen:
    """Each thread has its own. `own` shows no controls unless one of demivox's windows has the focus."""

    def __init__(self, open_controls: Callable[[], Controls], own: Controls | None, menu: ProgramMenu) -> None:
        self._open_controls, self._own, self.menu = open_controls, own, menu

    @cached_property
    def service(self) -> Controls:
        return self._open_controls()

    @property
    def left_out(self) -> str:
        """What to tell the user if the last reading was not whole."""
        return self.service.left_out if "service" in vars(self) else ""

    def showing(self, window: FocusedWindow) -> list[Control]:
        return self.own_controls(window) or self.service.showing(window)

    def own_controls(self, window: FocusedWindow) -> list[Control]:
        return self._own.showing(window) if self._own else []

    def located(self, controls: list[Control]) -> list[Control]:
        """In reading order."""
        found = self._source(controls[0]).located(controls) if controls else []
        return sorted(
            found, key=lambda each: (each.area.centre[1] // _LINE_PIXELS, each.area.x) if each.area else (0, 0)
        )

    def press(self, control: Control) -> bool:
        return self._source(control).press(control)

    def before_caret(self, window: FocusedWindow) -> str | None:
        try:
            return self.service.before_caret(window)
        except DemivoxError:
            return None

    def close(self) -> None:
        if "service" in vars(self):
            self.service.close()

    def _source(self, control: Control) -> Controls:
        return self._own if self._own and control.is_own else self.service


def window_names(window: FocusedWindow) -> list[str]:
    """Its title, and the end of it, which is mostly its program; and each name of its class, less "org.gnome."."""
    classes = [name.rpartition(".")[2] for name in window.program.split()]
    return [window.title, re.split(" [-–—] ", window.title)[-1], window.program.rpartition(".")[2], *classes]
