"""The items of a window's menu bar, through AT-SPI. GTK and Qt tell them also while the menus are closed."""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

from app.desktop.controls import MENU_ITEM_IS_GREY, MOST_CONTROLS, MenuHasChanged, MenuItem
from app.desktop.linux.accessibility_bus import Node
from app.desktop.linux.accessible_tree import AccessibleTree
from app.desktop.linux.atspi import WINDOW_COORDINATES, Role, State
from app.desktop.waiting import comes_true
from engine.errors import DemivoxError

_DEEPEST = 5
_OPENING_SECONDS = 0.6


class _Handle(NamedTuple):
    nodes: tuple[Node, ...]  # from the bar down to the item
    is_late: bool  # the program tells what is greyed out only once the menu has been opened


def menus_of(top: Node, tree: AccessibleTree) -> Iterator[list[MenuItem]]:
    """One menu's items at a time."""
    bars = [seen.node for seen in tree.walk(top, passing_over=(Role.MENU_BAR,)) if seen.role == Role.MENU_BAR]
    # LibreOffice has a second bar, which is not drawn. An item of that one would leave the focus in it.
    drawn = [bar for bar, area in zip(bars, tree.areas(bars, WINDOW_COORDINATES), strict=True) if area]
    waiting: deque[tuple[tuple[Node, ...], tuple[str, ...]]] = deque(((bar,), ()) for bar in drawn[:1])
    count = 0
    while waiting and count < MOST_CONTROLS:
        nodes, path = waiting.popleft()
        (children,) = tree.few_children(nodes[-1:])
        names = tree.properties(children, "Accessible.Name")
        sizes = tree.properties(children, "Accessible.ChildCount")
        items = []
        for child, name, size in zip(children, names, sizes, strict=True):
            name = (name or "").strip()
            if size and len(nodes) < 2 * _DEEPEST:
                is_wrapper = len(children) == 1 and name in ("", *path[-1:])  # Qt has one around each menu's items
                waiting.append(((*nodes, child), path if is_wrapper else (*path, name)))
            elif name and path:
                items.append(MenuItem(_Handle((*nodes, child), is_late=len(bars) > 1), (*path, name)))
        count += len(children)
        yield items


def usable_node(item: MenuItem, tree: AccessibleTree) -> Node:
    """Raises DemivoxError if it has changed, or is greyed out."""
    bar, menu, *_, node = item.handle.nodes
    if (tree.properties([node], "Accessible.Name")[0] or "").strip() != item.name:
        raise MenuHasChanged
    if tree.states([node])[0] & State.SENSITIVE:
        return node
    if item.handle.is_late:
        tree.ask([menu.call("Action.DoAction", "i", 0)])
        comes_true(lambda: tree.states([node])[0] & State.SENSITIVE, _OPENING_SECONDS)
        tree.ask([bar.call("Selection.ClearSelection")])
        if tree.states([node])[0] & State.SENSITIVE:
            return node
    raise DemivoxError(MENU_ITEM_IS_GREY)
