"""The controls of other programs on macOS."""

from collections.abc import Iterator
from typing import Any

from app.desktop.controls import MENU_ITEM_IS_GREY, Control, MenuHasChanged, MenuItem
from app.desktop.interface import FocusedWindow
from app.desktop.macos.accessibility import Accessibility
from app.desktop.macos.fields import MacFields
from app.desktop.macos.permissions import require_accessibility
from app.desktop.walk import Element, WalkedControls
from engine.errors import DemivoxError

_PRESSED = {"AXButton", "AXLink", "AXCheckBox", "AXRadioButton", "AXPopUpButton", "AXMenuButton"}
_PRESSED |= {"AXMenuItem", "AXMenuBarItem", "AXDisclosureTriangle"}
_POINTED_AT = {"AXTextField", "AXTextArea", "AXComboBox", "AXSlider", "AXDateField", "AXRow"}
_LEAVES = {"AXButton", "AXLink", "AXCheckBox", "AXRadioButton", "AXTextField", "AXTextArea", "AXStaticText", "AXImage"}
_LEAVES |= {"AXScrollBar", "AXSlider"}
_MENUS = {"AXMenuBarItem", "AXMenuItem"}  # each holds its whole menu, also while that is closed
_FACTS = "AXRole", "AXSubrole", "AXTitle", "AXDescription", "AXEnabled", "AXSelected", "AXPosition", "AXSize"
_MOST_CHILDREN, _DEEPEST_LABEL, _DEEPEST_MENU = 500, 3, 5


class MacControls(WalkedControls):
    def __init__(self) -> None:
        self._ax = Accessibility()
        self.fields = MacFields(self._ax)

    def showing(self, window: FocusedWindow) -> list[Control]:
        import objc

        require_accessibility()
        with objc.autorelease_pool():
            program = self._ax.program(window.process)
            self._ax.set(program, "AXManualAccessibility", True)  # Electron shows nothing without it
            natives = [self._ax.get(program, name) for name in ("AXFocusedWindow", "AXMenuBar")]
            own = self._ax.children(program, "AXChildren", _MOST_CHILDREN)
            natives += [each for each in own if self._ax.get(each, "AXRole") == "AXMenu"]
            tops = [Element(each, "", None, False, True) for each in natives[1:] if each]
            tops += [self._described(natives[0])] if natives[0] else []
            return self._controls_under(tops)

    def press(self, control: Control) -> bool:
        native = control.handle.native
        return self._ax.get(native, "AXRole") in _PRESSED and self._ax.press(native)

    def menus(self, window: FocusedWindow) -> Iterator[list[MenuItem]]:
        """Without the Apple menu, which is the system's. An item with a menu has that as its only child."""
        ax = self._ax
        bar = ax.get(ax.program(window.process), "AXMenuBar")
        waiting: list[tuple[list[Any], tuple[str, ...]]] = []
        if bar:
            waiting.append((ax.children(bar, "AXChildren", _MOST_CHILDREN)[1:], ()))
        while waiting:
            natives, path = waiting.pop(0)
            items = []
            for native in natives:
                name, inner = _text(ax.get(native, "AXTitle")), ax.children(native, "AXChildren", 1)
                if inner and len(path) < _DEEPEST_MENU:
                    waiting.append((ax.children(inner[0], "AXChildren", _MOST_CHILDREN), (*path, name)))
                elif name and path and not inner:
                    items.append(MenuItem(native, (*path, name)))
            yield items

    def choose(self, item: MenuItem) -> None:
        if _text(self._ax.get(item.handle, "AXTitle")) != item.name:
            raise MenuHasChanged
        if self._ax.get(item.handle, "AXEnabled") is False or not self._ax.press(item.handle):
            raise DemivoxError(MENU_ITEM_IS_GREY)

    def check(self) -> str:
        require_accessibility()
        return super().check()

    def _children(self, parent: Element) -> list[Element]:
        """A table may have any number of rows, and tells which of them show."""
        natives = self._ax.children(parent.native, "AXVisibleRows", _MOST_CHILDREN)
        return [*map(self._described, natives or self._ax.children(parent.native, "AXChildren", _MOST_CHILDREN))]

    def _as_it_is(self, element: Element) -> Element:
        return self._described(element.native)

    def _described(self, native: Any) -> Element:
        facts = self._ax.get_all(native, _FACTS)
        role = _text(facts["AXRole"])
        is_control = role in _PRESSED | _POINTED_AT and facts["AXEnabled"] is not False
        name = _text(facts["AXTitle"]) or _text(facts["AXDescription"])
        if is_control and not name:
            name = self._label(native, role)
        return Element(
            native,
            "" if facts["AXSubrole"] == "AXSecureTextField" else name[:400],
            self._ax.area(facts["AXPosition"], facts["AXSize"]),
            is_control=is_control,
            holds_more=facts["AXSelected"] is True if role in _MENUS else role not in _LEAVES,
            is_option=role in ("AXMenuItem", "AXRow"),
            clips=role == "AXScrollArea",
        )

    def _label(self, native: Any, role: str) -> str:
        """A field has one beside it, and a row or a link has its first text."""
        if role not in ("AXRow", "AXLink"):
            return _text(self._ax.get(self._ax.get(native, "AXTitleUIElement"), "AXValue"))
        level = [native]
        for _ in range(_DEEPEST_LABEL):
            level = [child for each in level[:1] for child in self._ax.children(each, "AXChildren", 3)]
            for each in level:
                facts = self._ax.get_all(each, ("AXRole", "AXSubrole"))
                if facts["AXRole"] in ("AXStaticText", "AXTextField") and facts["AXSubrole"] != "AXSecureTextField":
                    return _text(self._ax.get(each, "AXValue"))
        return ""


def _text(value: Any) -> str:
    return str(value) if isinstance(value, str) else ""
