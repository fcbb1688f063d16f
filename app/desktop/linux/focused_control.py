"""Finds the control that has the focus, through AT-SPI.

Searching a window takes tens of milliseconds, so the last control is asked first whether it still has the focus, and
then the page or document that it was in. Nothing is believed without asking, since a window's id may be used again.
"""

from dataclasses import dataclass, field, replace
from itertools import chain

from app.desktop.interface import FocusedWindow
from app.desktop.linux.accessibility_bus import Node
from app.desktop.linux.accessible_tree import AccessibleTree, Seen
from app.desktop.linux.atspi import PARAGRAPHS, WINDOW_COORDINATES, Role, State

_OFFICE_DOCUMENTS = {Role.DOCUMENT_TEXT, Role.DOCUMENT_SPREADSHEET, Role.DOCUMENT_PRESENTATION, Role.DOCUMENT_FRAME}
_DEEPEST_PARAGRAPH = 5  # levels below its document: a table in a table's cell
_SHARE_OF_AN_EDITOR = 1 / 3  # of its window


@dataclass(frozen=True)
class FocusedControl:
    node: Node
    role: int
    states: int
    top: Node  # its window
    document: Seen | None = None  # the web page or office document that it is in
    menu_bars: tuple[Node, ...] = ()
    description: str = field(default="", repr=False)  # "button Yes"
    attributes: dict[str, str] = field(default_factory=dict, repr=False)
    toolkit: str = ""
    parent: Node | None = None
    fills_window: bool = False  # as an editor's text does, and a form's text box does not

    @property
    def is_in_page(self) -> bool:
        return bool(self.document and self.document.role == Role.DOCUMENT_WEB)


class FocusFinder:
    def __init__(self, tree: AccessibleTree) -> None:
        self._tree = tree
        self._last: tuple[tuple[int, int], FocusedControl] | None = None  # with its window's id and process

    def find(self, window: FocusedWindow) -> FocusedControl | None:
        """None, or the window itself, where the program does not tell. A menu bar has it while a menu is open."""
        key, last, self._last = (window.id, window.process), self._last, None
        found = self._found_again(last[1]) if last and last[0] == key else None
        found = found or self._search(window)
        if not found:
            return None
        self._last = key, found
        open_menus = self._tree.properties(found.menu_bars, "Selection.NSelectedChildren")
        for bar, count in zip(found.menu_bars, open_menus, strict=True):
            if count:
                return FocusedControl(bar, Role.MENU, State.FOCUSED, found.top, description="menu")
        return found

    def _found_again(self, last: FocusedControl) -> FocusedControl | None:
        if _says_when_it_loses_the_focus(last):
            for now in self._tree.described([last.node]):
                if now.states & State.FOCUSED and now.role == last.role:  # a field can turn into a password's
                    return replace(last, states=now.states)
        inside = self._in_document(last.document) if last.document else None
        if inside and inside.node == last.node and inside.role == last.role:
            return replace(last, states=inside.states)
        return self._with_details(inside, last.top, last.document, last.menu_bars) if inside else None

    def _search(self, window: FocusedWindow) -> FocusedControl | None:
        """Containers may say that they have the focus too, so a text wins, or else the innermost control."""
        tops = self._tree.windows(window)
        if not tops:
            return None
        innermost = text_document = None
        menu_bars: tuple[Node, ...] = ()
        # A text box may itself be the window.
        for seen in chain(self._tree.described(tops[:1]), self._tree.walk(tops[0], passing_over=(Role.MENU_BAR,))):
            if seen.role == Role.MENU_BAR:
                menu_bars += (seen.node,)
            if seen.role == Role.DOCUMENT_WEB or seen.role in _OFFICE_DOCUMENTS:
                if inside := self._in_document(seen):
                    return self._with_details(inside, tops[0], seen, menu_bars)
                if seen.role == Role.DOCUMENT_TEXT:
                    text_document = seen
            elif seen.states & State.FOCUSED and seen.role != Role.PAGE_TAB:  # Qt's current tab always says so
                if seen.states & State.EDITABLE or seen.role in (Role.PASSWORD_TEXT, Role.TERMINAL):
                    return self._with_details(seen, tops[0], None, menu_bars)
                innermost = seen
        if self._tree.was_cut_short:
            return None
        if text_document and (not innermost or innermost.role == Role.PANEL):  # Writer's caret is out of sight
            return self._with_details(text_document, tops[0], text_document, menu_bars)
        if not innermost:
            return FocusedControl(tops[0], Role.FRAME, 0, tops[0], menu_bars=menu_bars)
        return self._with_details(innermost, tops[0], None, menu_bars)

    def _in_document(self, document: Seen) -> Seen | None:
        if document.role == Role.DOCUMENT_WEB:
            return self._in_page(document.node)
        sheet, level = None, [document]
        for _ in range(_DEEPEST_PARAGRAPH):
            families = self._tree.few_children([each.node for each in level if each.role not in PARAGRAPHS])
            level = self._tree.described([child for children in families for child in children])
            for each in level:
                if each.states & State.FOCUSED and each.role in PARAGRAPHS:
                    return each
                if each.states & State.FOCUSED and document.role == Role.DOCUMENT_SPREADSHEET:
                    sheet = sheet or each  # it keeps the focus while one of its cells is edited
        return sheet

    def _in_page(self, page: Node) -> Seen | None:
        candidates = self._tree.described([*self._tree.search(page, State.FOCUSED, (), 1), page])
        focused = next((each for each in candidates if each.states & State.FOCUSED), None)
        if not focused or focused.role != Role.DOCUMENT_WEB or focused.states & State.EDITABLE:
            return focused
        (count,) = self._tree.properties([focused.node], "Accessible.ChildCount")
        return focused if count else None  # a page that has nothing in it may not have been told yet

    def _with_details(
        self, seen: Seen, top: Node, document: Seen | None, menu_bars: tuple[Node, ...]
    ) -> FocusedControl:
        node = seen.node
        (role_name,) = self._tree.ask([node.call("Accessible.GetRoleName")])
        (parent,) = self._tree.properties([node], "Accessible.Parent")
        is_secret = seen.role == Role.PASSWORD_TEXT  # some programs give the password as its name
        (name,) = [""] if is_secret else self._tree.properties([node], "Accessible.Name")
        role_name = "page" if seen.role == Role.DOCUMENT_WEB else (role_name or "").removeprefix("push ")
        return FocusedControl(
            *seen,
            top=top,
            document=document,
            menu_bars=menu_bars,
            description=f"{role_name} {name or ''}".strip()[:60],
            attributes=self._tree.ask([node.call("Accessible.GetAttributes")])[0] or {},
            toolkit=self._tree.toolkit(node),
            parent=Node(*parent) if parent else None,
            fills_window=not document and self._fills_window(node, top),
        )

    def _fills_window(self, node: Node, top: Node) -> bool:
        own, whole = self._tree.areas([node, top], WINDOW_COORDINATES)
        is_dialog = any(each.role == Role.DIALOG for each in self._tree.described([top]))
        if is_dialog or not own or not whole:
            return False
        return own.width * own.height >= _SHARE_OF_AN_EDITOR * whole.width * whole.height


def _says_when_it_loses_the_focus(control: FocusedControl) -> bool:
    """A container or a spreadsheet does not, when the focus moves to something inside it."""
    if control.is_in_page or control.role in (Role.PUSH_BUTTON, Role.PASSWORD_TEXT, Role.TERMINAL):
        return True
    return bool(control.states & State.EDITABLE) and control.role not in (Role.TABLE, Role.DOCUMENT_TEXT)
