"""Where the overlay and the numbers hide the least."""

from collections.abc import Sequence
from typing import NamedTuple

from app.desktop.interface import Area

Weighted = Sequence[tuple[Area, float]]  # what should stay in sight, with the cost of hiding all of it

_MARGIN = 16
_OTHER_CORNER = 0.01
_BUTTON_ROW_PIXELS = 70
_TOUCH = 2  # pixels by which a number reaches into its control, to show whose it is


def overlay_place(width: int, height: int, room: Area, wanted: str, in_use: Weighted) -> Area:
    """In the corner that is wanted, unless another hides less."""
    across = {"left": room.x + _MARGIN, "right": room.x + room.width - width - _MARGIN}
    down = {"top": room.y + _MARGIN, "bottom": room.y + room.height - height - _MARGIN}
    places = {f"{end} {side}": Area(x, y, width, height) for side, x in across.items() for end, y in down.items()}

    def cost(corner: str) -> float:
        hidden = sum(
            weight * places[corner].shared_with(area) / min(_size(area), width * height) for area, weight in in_use
        )
        return hidden + _OTHER_CORNER * len(set(corner.split()) - set(wanted.split()))

    return places[min(places, key=cost)]


def dialog_buttons(window: Area, room: Area) -> list[Area]:
    """Where a dialog has them: along its top, or at its bottom right. A window as wide as the screen is no dialog."""
    if window.width >= room.width:
        return []
    half, bottom = window.width // 2, window.y + window.height - _BUTTON_ROW_PIXELS
    return [
        Area(window.x, window.y, window.width, _BUTTON_ROW_PIXELS),
        Area(window.x + half, bottom, half, _BUTTON_ROW_PIXELS),
    ]


def banner_place(width: int, height: int, room: Area, in_use: Sequence[Area]) -> Area:
    """At the top or the bottom of the screen, as near its middle as hides the least."""
    middle = room.x + (room.width - width) // 2
    across = sorted(range(room.x, room.x + max(room.width - width, 0) + 1, _MARGIN), key=lambda x: abs(x - middle))
    places = (Area(x, y, width, height) for x in across for y in (room.y, room.y + room.height - height))
    return min(places, key=lambda place: sum(map(place.shared_with, in_use)))


class Numbered(NamedTuple):
    area: Area
    name_width: int  # 0 if it has no name
    width: int  # of its number
    height: int


def number_places(controls: Sequence[Numbered], room: Area) -> list[Area]:
    """One for each control. They never overlap, and keep off the middle of every control, where its text is."""
    texts = [_text_in(control) for control in controls]
    placed: list[Area] = []
    for control in controls:
        own, _, width, height = control
        reach = Area(own.x - width, own.y - height, own.width + 2 * width, own.height + 2 * height)
        near = [text for text in texts if text.within(reach)]
        # On the edge of the row above or below it hides nothing, but it would be taken for that one's number.
        near += [other.area for other in controls if other.area.within(reach) and _are_stacked(own, other.area)]
        taken = [other for other in placed if other.within(reach)]
        costs = {
            place: rank
            + 100 * sum(map(place.shared_with, taken))
            + 30 * sum(map(place.shared_with, near)) / _size(place)
            for rank, place in enumerate(_pushed_into(room, each) for each in _around(control))
        }
        best = min(costs, key=costs.__getitem__)
        while any(best.within(other) for other in placed):
            best = best.moved(_TOUCH, 0)
        placed.append(best)
    return placed


def _are_stacked(one: Area, other: Area) -> bool:
    return one.y >= other.y + other.height or other.y >= one.y + one.height


def _around(numbered: Numbered) -> list[Area]:
    """Best first. Before it there may be its label or a sentence, so that is only for rows that leave no other room."""
    (control, _, width, height), text = numbered, _text_in(numbered)
    is_tall = control.height > 3 * height
    above = control.y if is_tall else text.y - height
    level = control.y if is_tall else control.centre[1] - height // 2
    below, last = text.y + text.height, control.x + control.width
    corners = [(control.x, above), (control.x - width + _TOUCH, level), (last - _TOUCH, level), (control.x, below)]
    corners += [(last - width, above), (last - width, level), (last - width, below)]
    return [Area(x, y, width, height) for x, y in corners]


def _text_in(numbered: Numbered) -> Area:
    """A row is often far wider than its icon and name."""
    control, line = numbered.area, numbered.height
    height, margin = min(control.height, line), min(control.width // 6, line // 3)
    width = min(control.width - 2 * margin, numbered.name_width + 3 * line if numbered.name_width else control.width)
    return Area(control.x + margin, control.centre[1] - height // 2, width, height)


def _pushed_into(room: Area, area: Area) -> Area:
    x = min(max(area.x, room.x), room.x + room.width - area.width)
    return Area(x, min(max(area.y, room.y), room.y + room.height - area.height), area.width, area.height)


def _size(area: Area) -> int:
    return max(area.width * area.height, 1)
