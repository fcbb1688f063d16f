"""LibreOffice on GTK 3 tells of two menu bars, and version 7.4 places its own controls a menu bar too high."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from app.desktop.interface import Area
from app.desktop.linux.accessibility_bus import Node
from app.desktop.linux.accessible_tree import AccessibleTree, Seen
from app.desktop.linux.atspi import SCREEN_COORDINATES, WINDOW_COORDINATES, Role

_DEEPEST_PANE = 20  # nodes of the walk that may come before it


class MisplacedPane(NamedTuple):
    node: Node
    too_high: int  # pixels


def undrawn_menus(everything: Sequence[Seen], tree: AccessibleTree) -> set[Node]:
    """Those of a menu bar that has no size, where another has one."""
    bars = [seen.node for seen in everything if seen.role == Role.MENU_BAR]
    if len(bars) < 2:
        return set()
    areas = dict(zip(bars, tree.areas(bars, WINDOW_COORDINATES), strict=True))
    undrawn = [bar for bar in bars if not areas[bar]] if any(areas.values()) else []
    return {menu for menus in tree.few_children(undrawn) for menu in menus}


def misplaced_pane(everything: Sequence[Seen], tree: AccessibleTree) -> MisplacedPane | None:
    """The GTK panel that holds it has the same size, and tells the true place."""
    roles = [seen.role for seen in everything[:_DEEPEST_PANE]]
    if Role.ROOT_PANE not in roles:
        return None
    nodes = [seen.node for seen in everything[: roles.index(Role.ROOT_PANE) + 1]]
    *outer, pane = tree.areas(nodes, SCREEN_COORDINATES)
    for holder in outer:
        if pane and holder and holder.y > pane.y and holder == pane.moved(0, holder.y - pane.y):
            return MisplacedPane(nodes[-1], holder.y - pane.y)
    return None


def corrected_areas(
    pane: MisplacedPane,
    window: Node,
    nodes: Sequence[Node],
    on_screen: Mapping[Node, Area | None],
    tree: AccessibleTree,
) -> dict[Node, Area]:
    """GTK's widgets inside the pane are placed rightly. They count from the window's corner, and the rest do not.

    `on_screen` has the areas that the window and the nodes have told.
    """
    asked = [window, pane.node, *nodes]
    on_screen = {**on_screen, pane.node: tree.areas([pane.node], SCREEN_COORDINATES)[0]}
    places = zip((on_screen[node] for node in asked), tree.areas(asked, WINDOW_COORDINATES), strict=True)
    # The height on the screen from which each counts its window coordinates.
    of_window, of_pane, *origins = (screen.y - own.y if screen and own else None for screen, own in places)
    misplaced = [node for node, origin in zip(nodes, origins, strict=True) if origin == of_pane != of_window]
    return {node: area.moved(0, pane.too_high) for node in misplaced if (area := on_screen[node])}
