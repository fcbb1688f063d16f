"""The base of every window, and the small questions that windows ask."""

import sys
from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import QEvent, QMargins, Qt, Signal
from PySide6.QtGui import QCursor, QGuiApplication, QHideEvent, QKeyEvent, QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QDialog, QLayout, QLineEdit, QPushButton, QScrollArea, QWidget

from app.desktop.interface import FocusedWindow
from app.desktop.macos import own_windows
from app.gui.background import Background
from app.gui.widgets.banner import Banner
from app.gui.widgets.layouts import STRETCH, column, form, row
from app.gui.widgets.text import Text, button

_FRAME = QMargins(10, 40, 10, 10)
_BANNER_PIXELS = 80


class Window(QDialog):
    """Escape and Ctrl+W close it. It is on the screen between `appeared` and `vanished`."""

    appeared = Signal()
    vanished = Signal()
    left = Signal()  # another window has taken the keyboard

    def __init__(self, title: str, parent: QWidget | None = None) -> None:
        super().__init__(parent, Qt.WindowType.Dialog if parent else Qt.WindowType.Window)
        self.setWindowTitle(title)
        self.setAccessibleName(title)
        QShortcut(QKeySequence.StandardKey.Close, self, self.close)
        self.default: QPushButton | None = None  # what Enter presses when the focus is not on a button
        self._earlier_program: Any = None  # on macOS, the one that it took the keyboard from

    def fill(self, layout: QLayout, width: int, height: int = 0) -> None:
        """Lay the window out. Sizes are for a 13-pixel font, and grow with the system's as far as the screen allows."""
        layout.setContentsMargins(20, 18, 20, 18)
        body = QWidget(self)
        body.setLayout(layout)
        scale, room = max(1.0, self.fontInfo().pixelSize() / 13), self.screen().availableSize().shrunkBy(_FRAME)
        width = min(round(width * scale), room.width())
        height = min(max(round(height * scale), layout.totalHeightForWidth(width)), room.height())
        needed = max(layout.totalMinimumHeightForWidth(width), layout.totalMinimumSize().height())
        is_screen_too_small = needed + _BANNER_PIXELS > room.height() or layout.totalMinimumSize().width() > width
        if is_screen_too_small:
            scroller = QScrollArea(widgetResizable=True)
            scroller.setFrameShape(QScrollArea.Shape.NoFrame)
            scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            scroller.setWidget(body)
            body = scroller
        outer = column(body)
        outer.setContentsMargins(0, 0, 0, 0)
        self.setLayout(outer)
        self.resize(width, height)

    def present(self) -> None:
        if QGuiApplication.platformName() == "cocoa":
            self._earlier_program = own_windows.front_program() or self._earlier_program
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.show()
        self.raise_()
        self.activateWindow()
        if QGuiApplication.platformName() == "xcb":
            from app.desktop.x11.activation import demand_focus

            QCursor.pos()  # a round trip to the server, so that the window manager learns of the window first
            demand_focus(int(self.winId()))
        elif sys.platform == "win32":  # from the background, `activateWindow` only flashes the taskbar
            from app.desktop.windows.system import activate

            activate(FocusedWindow(int(self.winId())))

    def ask(self) -> None:
        """Show it once, in front of its parent, with no event loop of its own."""
        parent = self.parentWidget()
        # A closed question may still get a worker's answer, so it is deleted only when the next one is asked.
        for earlier in parent.findChildren(Window) if parent else ():
            if earlier is not self and not earlier.isVisible() and not Background.any_busy():
                earlier.deleteLater()
        self.open()

    def event(self, event: QEvent) -> bool:
        handled = super().event(event)
        if event.type() == QEvent.Type.LayoutRequest and (layout := self.layout()):
            needed = layout.totalMinimumHeightForWidth(self.width())
            if needed > self.height():  # Qt does not make room for text that wraps
                self.resize(self.width(), needed)
        return handled

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Save):  # which is what the word "save" presses
            for each in self.findChildren(QPushButton):
                if each.text().replace("&", "") == "Save" and each.isVisible():
                    each.click()
        elif event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif isinstance(focused := self.focusWidget(), QPushButton):
            focused.click()
        elif self.default:
            self.default.click()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.ActivationChange and not self.isActiveWindow():
            self.left.emit()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.appeared.emit()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self.vanished.emit()
        program, self._earlier_program = self._earlier_program, None
        if program:
            own_windows.give_keyboard_back(program)


def choose(parent: QWidget, title: str, message: str, answers: Mapping[str, Callable[[], Any]]) -> None:
    """Offer `answers` by their button text. Enter alone cancels, since a misheard "enter" must destroy nothing."""
    window = Window(title, parent)

    def answer(text: str) -> Callable[[], None]:
        def chosen() -> None:
            window.accept()
            answers[text]()

        return chosen

    cancel = button("Cancel", window.reject)
    buttons = row(STRETCH, *(button(text, answer(text)) for text in answers), cancel)
    window.fill(column(Text(title, scale=1.2), Text(message), STRETCH, buttons), 440)
    cancel.setFocus()
    window.ask()


def ask_name(
    parent: QWidget, title: str, name: str, worker: Background, use: Callable[[str], Any], used: Callable[[str], Any]
) -> None:
    """Ask until `use`, on the worker, takes the name without an error. Then `used` gets it."""
    window, field, problem = Window(title, parent), QLineEdit(name), Banner()

    def submit() -> None:
        typed = field.text().strip()

        def taken(_: object) -> None:
            window.accept()
            used(typed)

        worker.run(lambda: use(typed), taken, problem.complain)

    confirm = button("OK", submit, primary=True)
    buttons = row(STRETCH, confirm, button("Cancel", window.reject))
    window.fill(column(Text(title, scale=1.2), form(("&Name", field)), problem, STRETCH, buttons), 400)
    window.default = confirm
    field.selectAll()
    window.ask()
