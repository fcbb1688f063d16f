"""The controls of other programs, through AT-SPI."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

from app.desktop.controls import (
    MOST_CONTROLS,
    TOO_MANY,
    Control,
    Controls,
    MenuItem,
    ProgramIsSlow,
)
from app.desktop.interface import Area, FocusedWindow
from app.desktop.linux import accessibility_bus, libreoffice, menu_bar, thunar
from app.desktop.linux.accessibility_bus import ROOT, AccessibilityBus, Node
from app.desktop.linux.accessible_tree import OWN_WINDOWS, AccessibleTree, Seen
from app.desktop.linux.atspi import LABELLED_BY, SCREEN_COORDINATES, WINDOW_COORDINATES, Role, State
from app.desktop.linux.fields import AtspiFields
from app.desktop.linux.placement import offset_of
from engine.errors import DemivoxError

_PRESSED = {
    *(Role.PUSH_BUTTON, Role.PUSH_BUTTON_MENU, Role.TOGGLE_BUTTON, Role.CHECK_BOX, Role.RADIO_BUTTON, Role.SWITCH),
    *(Role.MENU, Role.COMBO_BOX),
    *(Role.PAGE_TAB, Role.LINK, Role.COLUMN_HEADER, Role.TABLE_COLUMN_HEADER),
}
_MENU_ITEMS = {Role.MENU_ITEM, Role.CHECK_MENU_ITEM, Role.RADIO_MENU_ITEM}
_FIELDS = {Role.SLIDER, Role.SPIN_BUTTON, Role.TEXT, Role.ENTRY}
_ITEMS = {Role.ICON, Role.LIST_ITEM, Role.TABLE_CELL, Role.TREE_ITEM}  # where they can be selected
_PLAIN = {Role.IMAGE, Role.SECTION}  # where a page has given them a click
_ACTIONS = {"click", "press", "jump", "activate", "toggle", "check", "uncheck", "switch", "open", "showmenu", "select"}
_PRESS_SECONDS = 0.4
_MOST_PLAIN, _LONGEST_NAME = 150, 400
_DEEPEST_LABEL = 4  # levels inside an item
_OFF = (
    "This program shows no controls, since the desktop's accessibility is off. To switch it on, say “allow "
    "accessibility”. Or say “mouse grid”."
)
_NONE_HERE = "This window shows no controls. Say “mouse grid”."
_NONE = (
    "This program shows no controls. Chromium and its kin need a restart once accessibility is on; terminals and games "
    "have none. Say “mouse grid”."
)


class _Kind(Enum):
    PRESSED = auto()
    CLICKABLE_TEXT = auto()
    MENU_ITEM = auto()
    FIELD = auto()
    DATE = auto()
    ITEM = auto()
    PASSWORD = auto()  # it gets a number and no name, since some programs give its content as the name


class _Handle(NamedTuple):
    node: Node
    window: Node
    kind: _Kind
    pane: libreoffice.MisplacedPane | None = None

    @property
    def has_action(self) -> bool:
        return self.kind in (_Kind.PRESSED, _Kind.MENU_ITEM, _Kind.CLICKABLE_TEXT)


class AtspiControls(Controls):
    def __init__(self, *, knows_places: bool) -> None:
        """`knows_places` is whether programs know where on the screen they are."""
        self._bus = AccessibilityBus()
        self._tree = AccessibleTree(self._bus)
        self._knows_places = knows_places
        self.fields = AtspiFields(self._tree)

    def showing(self, window: FocusedWindow) -> list[Control]:
        self.left_out, self.revealing_keys = "", ()
        found = {handle.node: handle for top in self._tree.windows(window) for handle in self._inside(top, window)}
        if not found and self._tree.knows_program(window):
            raise DemivoxError(_NONE_HERE)
        if not found:
            raise DemivoxError(_NONE if accessibility_bus.is_enabled() else _OFF)
        if len(found) >= MOST_CONTROLS:
            self.left_out = TOO_MANY
        handles = list(found.values())[:MOST_CONTROLS]
        controls = [
            Control(handle, name, is_option=handle.kind in (_Kind.MENU_ITEM, _Kind.ITEM))
            for handle, name in zip(handles, self._names(handles), strict=True)
        ]
        if self.revealing_keys:
            controls += self._icons(handles)
        return controls

    def located(self, controls: list[Control]) -> list[Control]:
        controls = [control for control in controls if control.handle]
        handles = [control.handle for control in controls]
        states = self._tree.states([handle.node for handle in handles])
        nodes = list(dict.fromkeys(node for handle in handles for node in (handle.node, handle.window)))
        tops = list(dict.fromkeys(handle.window for handle in handles))
        is_relative = bool(tops) and (not self._knows_places or self._is_gtk4(tops[0]))
        coordinates = WINDOW_COORDINATES if is_relative else SCREEN_COORDINATES
        areas = dict(zip(nodes, self._tree.areas(nodes, coordinates), strict=True))
        offsets = self._offsets(tops, areas) if is_relative else dict.fromkeys(tops, (0, 0))
        if not is_relative:
            areas |= self._corrected(handles, areas)
        found = []
        for control, state, name in zip(controls, states, self._names(handles), strict=True):
            area, whole = areas[control.handle.node], areas[control.handle.window]
            if state & State.SHOWING and name == control.name and area:
                seen = area.within(whole) if whole and not control.handle.has_action else None
                if control.handle.kind is _Kind.DATE:  # its first part, since its middle is the year
                    seen = replace(area, width=min(area.height, area.width))
                offset = offsets.get(control.handle.window)
                found.append(replace(control, area=(seen or area).moved(*offset) if offset else None))
        return found

    def press(self, control: Control) -> bool:
        node = control.handle.node
        (action,) = self._tree.ask([node.call("Action.GetName", "i", 0)])
        if action == "select" and control.is_option and control.area:  # a drop-down list would stay open
            return False
        if control.handle.has_action and (action or "").lower() in _ACTIONS:
            return self._do_action(node)
        return not control.area and bool(self._tree.ask([node.call("Component.GrabFocus")])[0])

    def menus(self, window: FocusedWindow) -> Iterator[list[MenuItem]]:
        for top in self._tree.windows(window)[:1]:
            yield from menu_bar.menus_of(top, self._tree)

    def choose(self, item: MenuItem) -> None:
        if not self._do_action(menu_bar.usable_node(item, self._tree)):
            raise DemivoxError("the program did not take that menu item")

    def allow(self) -> None:
        accessibility_bus.enable()

    def check(self) -> str:
        if accessibility_bus.is_enabled():
            return "The desktop's accessibility is on, so programs show their controls."
        return "Only GTK programs show their controls. For Qt, Firefox and Chromium, say “allow accessibility”."

    def close(self) -> None:
        self._bus.close()

    def _do_action(self, node: Node) -> bool:
        with suppress(ProgramIsSlow):  # one that opens a dialog may not answer until that is closed
            return bool(self._bus.ask([node.call("Action.DoAction", "i", 0)], _PRESS_SECONDS)[0])
        return True

    def _is_gtk4(self, top: Node) -> bool:
        (version,) = self._tree.properties([top._replace(path=ROOT.path)], "Application.Version")
        return self._tree.toolkit(top) == "gtk" and str(version).startswith("4.")

    def _offsets(self, tops: Sequence[Node], areas: Mapping[Node, Area | None]) -> dict[Node, tuple[int, int]]:
        """From places within each window to places on the screen. An open menu has none: nobody tells where it is."""
        own = [
            (each.node, areas[each.node]) for each in self._tree.seen(tops) if each.role in OWN_WINDOWS | {Role.FILLER}
        ]
        offsets = {node: offset_of(area, self.window_outlines()) for node, area in own if area}
        return {node: offset for node, offset in offsets.items() if offset}

    def _corrected(self, handles: Sequence[_Handle], areas: Mapping[Node, Area | None]) -> dict[Node, Area]:
        corrected: dict[Node, Area] = {}
        for pane, window in {(handle.pane, handle.window) for handle in handles if handle.pane}:
            nodes = [handle.node for handle in handles if handle.pane == pane]
            corrected |= libreoffice.corrected_areas(pane, window, nodes, areas, self._tree)
        return corrected

    def _icons(self, handles: Sequence[_Handle]) -> list[Control]:
        """Thunar's icons, of which only the names are known."""
        names = thunar.file_names([handle.node for handle in handles if handle.kind is _Kind.FIELD], self._tree)
        self.left_out = self.left_out if names else thunar.NO_NAMES
        return [Control(None, name, is_option=True) for name in names]

    def _inside(self, top: Node, window: FocusedWindow) -> list[_Handle]:
        handles, everything = [], list(self._tree.walk(top))
        if thunar.shows_icons(window, everything, self._tree):
            self.revealing_keys = thunar.LIST_VIEW_KEYS
        pane = libreoffice.misplaced_pane(everything, self._tree)
        undrawn = libreoffice.undrawn_menus(everything, self._tree)
        for seen in everything:
            if seen.role == Role.DOCUMENT_WEB:
                handles += self._in_page(seen.node, top)
            elif (kind := _kind_of(seen)) and seen.node not in undrawn:
                handles.append(_Handle(seen.node, top, kind, pane))
        if self._tree.was_cut_short:
            self.left_out = TOO_MANY
        return handles

    def _in_page(self, page: Node, top: Node) -> list[_Handle]:
        usable = State.SHOWING | State.SENSITIVE
        plain = self._tree.search(page, usable, _PLAIN, _MOST_PLAIN)
        actions = self._tree.ask([node.call("Action.GetName", "i", 0) for node in plain])
        dates = self._tree.search(page, usable, {Role.DATE_EDITOR}, MOST_CONTROLS)
        parts = {node for date in dates for node in self._tree.search(date, usable, _FIELDS, _MOST_PLAIN)}
        found = {
            # A page's menu only holds its items.
            _Kind.PRESSED: self._tree.search(page, usable, _PRESSED - {Role.MENU}, MOST_CONTROLS),
            _Kind.MENU_ITEM: self._tree.search(page, usable, _MENU_ITEMS, MOST_CONTROLS),
            _Kind.FIELD: [
                node for node in self._tree.search(page, usable, _FIELDS, MOST_CONTROLS) if node not in parts
            ],
            _Kind.DATE: dates,
            _Kind.ITEM: self._tree.search(page, usable | State.SELECTABLE, _ITEMS, MOST_CONTROLS),
            _Kind.CLICKABLE_TEXT: [node for node, action in zip(plain, actions, strict=True) if action == "click"],
            _Kind.PASSWORD: self._tree.search(page, usable, {Role.PASSWORD_TEXT}, MOST_CONTROLS),
        }
        return [_Handle(node, top, kind) for kind, nodes in found.items() for node in nodes]

    def _names(self, handles: Sequence[_Handle]) -> list[str]:
        nodes = [handle.node for handle in handles if handle.kind is not _Kind.PASSWORD]
        names = dict(zip(nodes, self._tree.properties(nodes, "Accessible.Name"), strict=True))

        def nameless(*kinds: _Kind) -> list[Node]:
            return [handle.node for handle in handles if handle.kind in kinds and not names[handle.node]]

        texts = nameless(_Kind.CLICKABLE_TEXT)
        calls = [node.call("Text.GetText", "ii", 0, -1) for node in texts]
        names |= dict(zip(texts, self._tree.ask(calls), strict=True))
        names |= self._labels(nameless(_Kind.FIELD, _Kind.DATE, _Kind.PRESSED))
        names |= self._inner_names(nameless(_Kind.ITEM))
        return [str(names.get(handle.node) or "")[:_LONGEST_NAME] for handle in handles]

    def _labels(self, nodes: Sequence[Node]) -> dict[Node, str]:
        relations = self._tree.ask([node.call("Accessible.GetRelationSet") for node in nodes])
        labels = {
            node: Node(*targets[0])
            for node, own in zip(nodes, relations, strict=True)
            for kind, targets in own or ()
            if kind == LABELLED_BY and targets
        }
        return dict(zip(labels, self._tree.properties(list(labels.values()), "Accessible.Name"), strict=True))

    def _inner_names(self, items: Sequence[Node]) -> dict[Node, str]:
        """A row is often a box with an icon and a label in it."""
        names: dict[Node, str] = {}
        level = [(item, item) for item in items]
        for _ in range(_DEEPEST_LABEL):
            children = self._tree.few_children([node for _, node in level])
            level = [(item, child) for (item, _), own in zip(level, children, strict=True) for child in own[:4]]
            found = self._tree.properties([node for _, node in level], "Accessible.Name")
            for (item, _), name in zip(level, found, strict=True):
                if name:
                    names[item] = name  # the last, since the icon comes first
            level = [(item, node) for item, node in level if item not in names]
        return names


def _kind_of(seen: Seen) -> _Kind | None:
    if not seen.states & State.SENSITIVE:
        return None
    if seen.role in _PRESSED:
        return _Kind.PRESSED
    if seen.role in _MENU_ITEMS:
        return _Kind.MENU_ITEM
    if seen.role in _FIELDS:
        return _Kind.FIELD
    if seen.role == Role.DATE_EDITOR:
        return _Kind.DATE
    if seen.role in _ITEMS and seen.states & State.SELECTABLE:
        return _Kind.ITEM
    return _Kind.PASSWORD if seen.role == Role.PASSWORD_TEXT else None
