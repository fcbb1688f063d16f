"""What is on the screen by name: the controls of demivox's own window or of another program, and the menu."""

import math
import re
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property

from app.desktop.controls import Control, Controls, MenuItem, ProgramIsSlow
from app.desktop.fields import REACH, UNKNOWN, Around, Fields
from app.desktop.interface import Area, Desktop, FocusedWindow
from app.desktop.picture.image import Picture
from app.desktop.picture.reading import Reading, reading_order
from app.desktop.programs import ProgramMenu
from app.desktop.readings import Readings
from engine.dictionary.names import called
from engine.editing.field import FieldText
from engine.errors import DemivoxError


class Screen:
    """Each thread has its own. `own` shows no controls unless one of demivox's windows has the focus."""

    def __init__(
        self, open_controls: Callable[[], Controls], own: Controls | None, menu: ProgramMenu, readings: Readings
    ) -> None:
        self.menu = menu
        self.readings = readings
        self._open_controls = open_controls
        self._own = own
        self.window_outlines: Callable[[], list[Area]] = list  # of the focused window
        self.desktop: Desktop | None = None  # only on the thread that may ask it
        self._unfinished_menus: tuple[int, Iterator[list[MenuItem]], list[MenuItem]] | None = None

    @cached_property
    def service(self) -> Controls:
        service = self._open_controls()
        service.window_outlines = lambda: self.window_outlines()
        return service

    @property
    def left_out(self) -> str:
        """What to tell the user if the last reading was not whole."""
        return self.service.left_out if "service" in vars(self) else ""

    @property
    def revealing_keys(self) -> tuple[str, ...]:
        return self.service.revealing_keys if "service" in vars(self) else ()

    def showing(self, window: FocusedWindow) -> list[Control]:
        if own := self.own_controls(window):
            return own
        with self.readings.asking(window):
            return self.service.showing(window)

    def called(self, name: str, window: FocusedWindow) -> list[Control]:
        """With their areas. Where no control has that name, the places where the window's picture has those words."""

        def among(controls: list[Control]) -> list[Control]:
            return self.located(called(name, controls, lambda control: [control.name]))

        return self._or_in_picture(
            window,
            lambda: among(self.readings.take(window)) or among(self.showing(window)),
            lambda reading: reading.called(name),
        )

    def everything(self, window: FocusedWindow) -> list[Control]:
        """With their areas. Where there are no controls, the lines of the window's picture."""
        return self._or_in_picture(window, lambda: self.located(self.showing(window)), Reading.whole_lines)

    def picture(self, window: FocusedWindow) -> Picture | None:
        """Of another program's window. What demivox's own windows cover of it is blanked out."""
        if not self.desktop or window.locked or (self._own and self._own.has_focus()):
            return None
        area, covers = self.desktop.inner_area(window), self._own_areas()
        picture = self.desktop.picture(area) if area else None
        # The overlay may have come, gone or moved meanwhile.
        return replace(picture.without(covers + self._own_areas()), window=window.id) if picture else None

    def read_picture(self, window: FocusedWindow) -> Reading | None:
        """It may be a moment old, so look again before acting on it."""
        if not (reading := self.readings.take_picture(window)) and (picture := self.picture(window)):
            self.readings.read_picture(picture)
            reading = self.readings.take_picture(window)
        return reading

    def copy_selection(self) -> bool:
        return bool(self._own and self._own.copy_selection())

    def own_controls(self, window: FocusedWindow) -> list[Control]:
        return self._own.showing(window) if self._own else []

    def located(self, controls: list[Control]) -> list[Control]:
        """In reading order."""
        if not controls:
            return []
        if not isinstance(earlier := controls[0].handle, Picture):
            return _in_reading_order(self._source(controls[0]).located(controls))
        now = self.picture(FocusedWindow(earlier.window))
        return [each for each in controls if now and each.area and now.still_shows(each.area, earlier)]

    def press(self, control: Control) -> bool:
        return not isinstance(control.handle, Picture) and self._source(control).press(control)

    def menu_items(self, window: FocusedWindow, seconds: float = math.inf) -> list[MenuItem] | None:
        """They are read once for each window. None if that time was not enough; the next call goes on from there."""
        known = self.readings.menus(window)
        if known or (known is not None and seconds < math.inf):
            return known
        unfinished, self._unfinished_menus = self._unfinished_menus, None
        if not unfinished or unfinished[0] != window.id:
            is_own = self._own and self._own.has_focus()
            unfinished = window.id, iter(()) if is_own else self.service.menus(window), []
        _, menus, items = unfinished
        deadline = time.monotonic() + seconds
        with self.readings.asking(window):
            for menu in menus:
                items += menu
                if time.monotonic() > deadline:
                    self._unfinished_menus = unfinished
                    return None
        self.readings.keep_menus(window, items)
        return items

    def fields(self, window: FocusedWindow) -> Fields:
        return self._own.fields if self._own and self._own.has_focus() else self.service.fields

    def field(self, window: FocusedWindow, around: Around = Around.CARET, reach: int = REACH) -> FieldText:
        """Raises ProgramIsSlow where it may be readable, but was not read."""
        try:
            with self.readings.asking(window):
                return self.fields(window).read(window, around, reach)
        except ProgramIsSlow:
            raise
        except DemivoxError:  # there is no service
            return UNKNOWN

    def close(self) -> None:
        if "service" in vars(self):
            self.service.close()

    def _or_in_picture(
        self, window: FocusedWindow, find: Callable[[], list[Control]], pick: Callable[[Reading], list[Control]]
    ) -> list[Control]:
        no_controls = ""
        try:
            if (found := find()) or self.revealing_keys:
                return found
        except ProgramIsSlow:
            raise
        except DemivoxError as error:
            no_controls = str(error)
        try:
            reading = self.read_picture(window)
        except DemivoxError as error:
            if no_controls:
                raise DemivoxError(f"{no_controls} {error}") from error
            return []
        if not reading and no_controls:
            raise DemivoxError(no_controls)
        if found := pick(reading) if reading else []:
            self.readings.note_picture_in_use(window)
        return _in_reading_order(found)

    def _own_areas(self) -> list[Area]:
        return self._own.areas_on_top() if self._own else []

    def _source(self, control: Control) -> Controls:
        return self._own if self._own and control.is_own else self.service


def _in_reading_order(controls: list[Control]) -> list[Control]:
    return sorted(controls, key=lambda each: reading_order(each.area) if each.area else (0, 0))


def window_names(window: FocusedWindow) -> list[str]:
    """Its title, and the end of it, which is mostly its program; and each name of its class, less "org.gnome."."""
    classes = [name.rpartition(".")[2] for name in window.program.split()]
    return [window.title, re.split(" [-–—] ", window.title)[-1], window.program.rpartition(".")[2], *classes]


def menu_names(item: MenuItem) -> list[str]:
    """Its name, also after that of its menu; and the name of a menu inside another, which stands for all its items."""
    return [item.name, " ".join(item.path[-2:]), *item.path[1:-1][-1:]]
