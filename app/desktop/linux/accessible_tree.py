"""Finds what a window shows through AT-SPI, in steps that each cost the program little.

A program answers on its main thread, and cannot be interrupted. A spreadsheet says that it has two billion cells, and
asked to search itself or to list them, it freezes for good. So the tree is walked from here, no large container is
listed, and only a web page, whose size is real, is asked to search itself.
"""

import time
from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from app.desktop.controls import ProgramIsSlow
from app.desktop.interface import Area, FocusedWindow
from app.desktop.linux.accessibility_bus import ROOT, AccessibilityBus, Node, programs_are_joining
from app.desktop.linux.atspi import WINDOW_COORDINATES, Role, State
from app.desktop.linux.dbus import DAEMON, Call
from app.desktop.waiting import comes_true

_PATIENCE_SECONDS = 1.5  # for each answer of the focused program
_OTHERS_SECONDS = 0.3  # for the answers of all other programs
_WALK_SECONDS, _MOST_WALKED, _BATCH = 2.5, 5000, 200
_MOST_CHILDREN = 400
_SPREADSHEET_CELLS = 1_000_000
_ROW_PIXELS, _FIRST_COLUMN_PIXELS, _ICON_PIXELS = 14, 60, 44  # between the points at which a large container is probed
_MOST_PROBES = 600
_WAKING_SECONDS, _POLL_SECONDS = 1.5, 0.05
_MOST_REMEMBERED = 5000
_SILENT_SECONDS = 10.0  # for which another program that has not answered is not asked again
_ALL, _ANY = 1, 2
_TABLES = {Role.TABLE, Role.TREE_TABLE, Role.TREE}
_LEAVES = {
    *(Role.PUSH_BUTTON, Role.CHECK_BOX, Role.RADIO_BUTTON, Role.LABEL, Role.ICON, Role.IMAGE, Role.SEPARATOR),
    *(Role.MENU_ITEM, Role.CHECK_MENU_ITEM, Role.RADIO_MENU_ITEM, Role.SCROLL_BAR, Role.TABLE_CELL),
}
OWN_WINDOWS = {Role.FRAME, Role.DIALOG, Role.ALERT, Role.FILE_CHOOSER, Role.COLOR_CHOOSER, Role.FONT_CHOOSER}


class Seen(NamedTuple):
    node: Node
    role: int
    states: int


Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")


class Memo(Generic[Key, Value]):
    """For what never changes, such as a node's role. `ask` gets the keys that are not known yet, all at once."""

    def __init__(self, ask: Callable[[Sequence[Key]], Sequence[Value]]) -> None:
        self._ask = ask
        self._known: dict[Key, Value] = {}

    def get(self, keys: Sequence[Key]) -> list[Value]:
        if len(self._known) > _MOST_REMEMBERED:
            self._known.clear()
        if unknown := [key for key in keys if key not in self._known]:
            self._known.update(zip(unknown, self._ask(unknown), strict=True))
        return [self._known[key] for key in keys]


class AccessibleTree:
    def __init__(self, bus: AccessibilityBus) -> None:
        self._bus = bus
        self._processes: Memo[Node, int | None] = Memo(
            lambda nodes: self.ask([DAEMON.call("GetConnectionUnixProcessID", "s", node.program) for node in nodes])
        )
        self._silent_until: dict[Node, float] = {}
        self._awake: set[str] = set()  # programs
        self.was_cut_short = False  # the last walk ran out of time or of room

    def ask(self, calls: Sequence[Call]) -> list[Any]:
        return self._bus.ask(calls, _PATIENCE_SECONDS)

    def windows(self, window: FocusedWindow) -> list[Node]:
        """The one that has the focus, and then its program's open menus."""
        seen, focused = self._program_windows(window)
        while not focused and programs_are_joining():
            time.sleep(_POLL_SECONDS)
            seen, focused = self._program_windows(window)
        if not focused:
            return []
        self._wake(focused)
        others = [each for each in seen if each.node.program == focused.program and each.node != focused]
        return [focused, *(each.node for each in others if each.role not in OWN_WINDOWS)]

    def knows_program(self, window: FocusedWindow) -> bool:
        """Whether it shows any of its windows. Chromium shows its own, but not its file dialog."""
        return bool(self.children(self._of_its_process(window, self.children([ROOT]))))

    def walk(self, top: Node, passing_over: Collection[int] = ()) -> Iterator[Seen]:
        """All that shows, the outermost first. Web pages are not entered, and nor are those roles."""
        deadline = time.monotonic() + _WALK_SECONDS
        waiting, known = self._inside([Seen(top, Role.FRAME, State.SHOWING)]), {top}
        self.was_cut_short = False
        while waiting:
            if time.monotonic() > deadline or len(known) > _MOST_WALKED:
                self.was_cut_short = True
                return
            batch = [node for node in dict.fromkeys(waiting[:_BATCH]) if node not in known]
            known.update(batch)
            seen = self.seen(batch)
            yield from seen
            entered = [each for each in seen if each.role not in passing_over and _may_hold_more(each)]
            waiting = waiting[_BATCH:] + self._inside(entered)

    def search(self, page: Node, states: int, roles: Collection[int], most: int) -> list[Node]:
        """In a web page, for nodes with all of these states and, if there are any, one of these roles."""
        role_bits = sum(1 << role for role in roles)
        by_role = _words(role_bits, 5), _ANY if roles else _ALL
        rule: tuple[object, ...] = (_words(states, 2), _ALL, {}, _ALL, *by_role, [], _ALL, False)
        return _nodes(self.ask([page.call("Collection.GetMatches", "(aiia{ss}iaiiasib)uib", rule, 1, most, True)]))

    def seen(self, nodes: Sequence[Node]) -> list[Seen]:
        """Those that show."""
        states = dict(zip(nodes, self.states(nodes), strict=True))
        showing = [node for node in nodes if states[node] & State.SHOWING]
        roles = self.ask([node.call("Accessible.GetRole") for node in showing])
        return [Seen(node, role, states[node]) for node, role in zip(showing, roles, strict=True) if role is not None]

    def states(self, nodes: Sequence[Node]) -> list[int]:
        return [_bits(words) for words in self.ask([node.call("Accessible.GetState") for node in nodes])]

    def described(self, nodes: Sequence[Node]) -> list[Seen]:
        """Those that still exist, whether they show or not."""
        answers = self.ask([node.call(f"Accessible.{name}") for node in nodes for name in ("GetRole", "GetState")])
        described = zip(nodes, answers[::2], answers[1::2], strict=True)
        return [Seen(node, role, _bits(words)) for node, role, words in described if role is not None]

    def toolkit(self, node: Node) -> str:
        """Such as "gtk", "qt", "gecko" or "chromium"."""
        return str(self.properties([node._replace(path=ROOT.path)], "Application.ToolkitName")[0] or "").lower()

    def properties(self, nodes: Sequence[Node], name: str) -> list[Any]:
        return [answer[1] if answer else None for answer in self.ask([node.get(name) for node in nodes])]

    def areas(self, nodes: Sequence[Node], coordinates: int) -> list[Area | None]:
        boxes = self.ask([node.call("Component.GetExtents", "u", coordinates) for node in nodes])
        return [Area(*box) if box and min(box[2:]) > 0 else None for box in boxes]

    def children(self, nodes: Sequence[Node]) -> list[Node]:
        """Only for nodes that are known to have few."""
        return _nodes(self.ask([node.call("Accessible.GetChildren") for node in nodes]))

    def few_children(self, nodes: Sequence[Node]) -> list[list[Node]]:
        """For each node. One that has too many to list is given none."""
        counts = self.properties(nodes, "Accessible.ChildCount")
        listed = [node for node, count in zip(nodes, counts, strict=True) if 0 < (count or 0) <= _MOST_CHILDREN]
        answers = dict(zip(listed, self.ask([node.call("Accessible.GetChildren") for node in listed]), strict=True))
        return [_nodes([answers.get(node)]) for node in nodes]

    def _inside(self, containers: Sequence[Seen]) -> list[Node]:
        counts = self.properties([each.node for each in containers], "Accessible.ChildCount")
        listed, probed = [], []
        for container, count in zip(containers, counts, strict=True):
            if not count or not 0 < count < _SPREADSHEET_CELLS:
                continue
            if count > _MOST_CHILDREN or container.role in _TABLES:
                probed += self._at_points(container)
            else:
                listed.append(container.node)
        return self.children(listed) + probed

    def _at_points(self, container: Seen) -> list[Node]:
        """What lies at points spread over it. Of a table, that is the first cell of each row, and its headings."""
        (area,) = self.areas([container.node], WINDOW_COORDINATES)
        if not area:
            return []
        across = range(area.x + _ICON_PIXELS // 2, area.x + area.width, _ICON_PIXELS)
        if container.role in _TABLES:
            x = area.x + min(_FIRST_COLUMN_PIXELS, area.width // 2)
            points = [(x, y) for y in range(area.y + 2, area.y + area.height, _ROW_PIXELS)]
        else:
            points = [(x, y) for y in range(area.y + 2, area.y + area.height, _ICON_PIXELS // 2) for x in across]
        node, step = container.node, 1 + len(points) // _MOST_PROBES
        calls = [node.call("Component.GetAccessibleAtPoint", "iiu", *at, WINDOW_COORDINATES) for at in points[::step]]
        if container.role in _TABLES:
            columns = min(self.properties([node], "Table.NColumns")[0] or 0, 20)
            calls += [node.call("Table.GetColumnHeader", "i", column) for column in range(columns)]
        return _nodes([list(filter(None, self.ask(calls)))])

    def _focused(self, window: FocusedWindow, tops: Sequence[Seen]) -> Node | None:
        if active := [top.node for top in tops if top.states & State.ACTIVE]:
            return active[0]
        # Some programs do not say which of their windows is active.
        nodes = [top.node for top in tops] if window.title else []
        titles = self.properties(nodes, "Accessible.Name")
        same = [node for node, title in zip(nodes, titles, strict=True) if title == window.title]
        return same[0] if len(same) == 1 else None

    def _program_windows(self, window: FocusedWindow) -> tuple[list[Seen], Node | None]:
        """Windows among which its program's are, and the window itself."""
        programs = self.children([ROOT])
        own = self._of_its_process(window, programs)
        seen = self.seen(self.children(own))
        if focused := self._focused(window, seen):
            return seen, focused
        # The desktop does not tell the process, or a sandbox gives it another number.
        seen = self._windows_of_others(window, [program for program in programs if program not in own])
        return seen, self._focused(window, seen)

    def _of_its_process(self, window: FocusedWindow, programs: Sequence[Node]) -> list[Node]:
        processes = self._processes.get(programs)
        return [program for program, process in zip(programs, processes, strict=True) if process == window.process]

    def _wake(self, top: Node) -> None:
        """Chromium shows nothing until it is asked these, and its page only a moment later."""
        asked = ("Accessible.GetAttributes", "Accessible.GetRelationSet")
        self.ask([node.call(name) for node in (top._replace(path=ROOT.path), top) for name in asked])
        if top.program in self._awake:
            return
        self._awake.add(top.program)
        if self.toolkit(top) in ("chromium", "gecko"):
            comes_true(lambda: self._shows_a_page(top), _WAKING_SECONDS)

    def _shows_a_page(self, top: Node) -> bool:
        pages = [each.node for each in self.walk(top) if each.role == Role.DOCUMENT_WEB]
        return any(self.properties(pages, "Accessible.ChildCount"))

    def _windows_of_others(self, window: FocusedWindow, programs: Sequence[Node]) -> list[Seen]:
        """Another program that hangs must not hold this one up, and one that is late must not pass for it."""
        now = time.monotonic()
        self._silent_until = {program: until for program, until in self._silent_until.items() if until > now}
        asked = [program for program in programs if not window.process or program not in self._silent_until]
        calls = [program.call("Accessible.GetChildren") for program in asked]
        answers = self._bus.ask(calls, _OTHERS_SECONDS, all_needed=False)
        silent = [program for program, answer in zip(asked, answers, strict=True) if answer is None]
        self._silent_until |= dict.fromkeys(silent, now + _SILENT_SECONDS)
        seen = self.seen(_nodes(answers))
        if not window.process:
            if silent and not self._focused(window, seen):
                raise ProgramIsSlow
            return seen
        active = [each for each in seen if each.states & State.ACTIVE]
        titles = [title or "" for title in self.properties([each.node for each in active], "Accessible.Name")]
        late = [each for each, title in zip(active, titles, strict=True) if not _are_alike(title, window.title)]
        return [each for each in seen if each not in late]


def _are_alike(title: str, other: str) -> bool:
    """A program and its window manager may each add something to a title."""
    return title in other or other in title


def _may_hold_more(seen: Seen) -> bool:
    return seen.role not in _LEAVES and seen.role != Role.DOCUMENT_WEB


def _nodes(answers: Sequence[Any]) -> list[Node]:
    return [Node(*each) for answer in answers for each in answer or () if each[0] and not each[1].endswith("/null")]


def _bits(words: Sequence[int] | None) -> int:
    return sum(word << 32 * place for place, word in enumerate(words or ()))


def _words(bits: int, count: int) -> list[int]:
    """As signed words of 32 bits."""
    whole = int(bits).to_bytes(4 * count, "little")
    return [int.from_bytes(whole[at : at + 4], "little", signed=True) for at in range(0, 4 * count, 4)]
