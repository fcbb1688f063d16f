"""Where a window goes when it is snapped, and where it was before."""

from collections.abc import Sequence

from app.desktop.interface import Area, Desktop, FocusedWindow
from app.loop.output.plan import Declined
from engine.actions.kinds import Place

_REMEMBERED = 100
# The left, top, right and bottom edges, as shares of the screen.
_EDGES = {
    "left": (0, 0, 0.5, 1),
    "right": (0.5, 0, 1, 1),
    "top": (0, 0, 1, 0.5),
    "bottom": (0, 0.5, 1, 1),
    "top left": (0, 0, 0.5, 0.5),
    "top right": (0.5, 0, 1, 0.5),
    "bottom left": (0, 0.5, 0.5, 1),
    "bottom right": (0.5, 0.5, 1, 1),
    "centre": (0.17, 0.08, 0.83, 0.92),
}
_NO_WAY = "this desktop does not let demivox move windows; “demivox doctor” tells what it needs"


class Snapper:
    def __init__(self, desktop: Desktop) -> None:
        self._desktop = desktop
        self._before: dict[int, Area] = {}

    def snap(self, window: FocusedWindow, place: Place) -> None:
        desktop = self._desktop
        if place == "restore" and window.id not in self._before:
            desktop.manage_window("unmaximize window")
            return
        area = desktop.window_area(window)
        if not area:
            raise Declined(_NO_WAY if window.id else "no window has the focus")
        if place == "restore":
            desktop.place_window(window, self._before.pop(window.id))
            return
        desktop.place_window(window, area_for(place, area, desktop.work_areas()))
        self._before.setdefault(window.id, area)
        if len(self._before) > _REMEMBERED:
            del self._before[next(iter(self._before))]


def area_for(place: Place, window: Area, screens: Sequence[Area]) -> Area:
    screen = max(screens, key=window.shared_with)
    if place != "next screen":
        return _part_of(screen, *_EDGES[place])
    if len(screens) == 1:
        raise Declined("there is only one screen")
    seen = window.within(screen) or screen
    left, top = (seen.x - screen.x) / screen.width, (seen.y - screen.y) / screen.height
    following = screens[(screens.index(screen) + 1) % len(screens)]
    return _part_of(following, left, top, left + seen.width / screen.width, top + seen.height / screen.height)


def _part_of(screen: Area, left: float, top: float, right: float, bottom: float) -> Area:
    x, y = round(left * screen.width), round(top * screen.height)
    return Area(screen.x + x, screen.y + y, round(right * screen.width) - x, round(bottom * screen.height) - y)
