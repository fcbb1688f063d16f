"""Walks every window: names for screen readers, a path by Tab, one meaning for each Alt key, and no markup."""

import re
from collections import Counter

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible
from PySide6.QtWidgets import QAbstractButton, QApplication, QLabel, QMenuBar, QProgressBar, QWidget

from app.gui.status.tray import WINDOWS
from app.gui.widgets.layouts import column
from app.gui.widgets.meter import Meter
from app.gui.widgets.table import Role
from app.gui.widgets.text import button
from app.gui.widgets.waveform import Waveform
from app.gui.widgets.window import Window
from app.loop.events import Notice
from tests.app.gui.driving import activate, active, heard, press, question, settle, tell

MARKUP = "<b>bold</b> & <img src=x>"
ACTIVE = active(f"new tab = {MARKUP}")
QUESTIONS = {
    "correction": ("history", lambda window: window.correct.click()),
    "say it": ("editor", lambda window: (window.table.add([("hello", "", "hi")]), window.say_it())),
    "list": ("editor", lambda window: window.edit_list()),
    "teach": ("editor", lambda window: window.teach()),
    "name": ("editor", lambda window: window.dictionary_list.create_new()),
    "confirm": ("editor", lambda window: window.dictionary_list.delete()),
}
PAGES = {f"wizard {page}": page for page in ("check", "words", "outcome")}


@pytest.fixture(params=[*WINDOWS, "panel", "welcome", *QUESTIONS, *PAGES])
def window(request, session, show):
    tell(session, ACTIVE, heard(ACTIVE.entries[0]), Notice(MARKUP))
    if request.param in QUESTIONS:
        name, ask = QUESTIONS[request.param]
        ask(parent := show(name))
        return question(parent)
    if request.param in PAGES:
        wizard = show("wizard")
        wizard.pages.setCurrentWidget(getattr(wizard, PAGES[request.param]))
        settle()
        return wizard
    return show(request.param)


def test_the_window_is_accessible(window):
    shown = [each for each in window.findChildren(QWidget) if each.isVisible() and each.window() is window]
    controls = [each for each in shown if each.focusPolicy() & Qt.FocusPolicy.TabFocus and not each.focusProxy()]
    assert controls
    assert set(controls) >= {each for each in shown if isinstance(each, QAbstractButton)}
    pictures = [each for each in shown if isinstance(each, Meter | Waveform | QProgressBar)]
    assert not [each for each in (window, *controls, *pictures) if not each.accessibleName()]
    assert all(QAccessible.queryAccessibleInterface(each).text(QAccessible.Text.Name) for each in pictures)

    reached = set()
    for _ in range(len(controls) + 1):
        press("Tab")
        reached.add(QApplication.focusWidget())
    assert reached == {each for each in controls if each.isEnabled()}

    labels = [each for each in shown if isinstance(each, QLabel) and each.text()]
    assert all(label.textFormat() == Qt.TextFormat.PlainText for label in labels)

    texts = [each.text() for each in shown if isinstance(each, QAbstractButton)]
    texts += [label.text() for label in labels if label.buddy()]
    texts += [action.text() for bar in shown if isinstance(bar, QMenuBar) for action in bar.actions()]
    assert not [key for key, uses in Counter(re.findall("&(.)", " ".join(texts).lower())).items() if uses > 1]

    press("Escape")
    assert not window.isVisible()


def test_users_text_is_escaped_in_tooltips_and_menus(session, app_windows, show):
    session.change(profile="R&D")
    assert "R&&D" in [action.text() for action in app_windows.tray.lists["profile"].actions()]
    tell(session, ACTIVE)
    cell = show("phrases").rows.index(1, 1)
    assert MARKUP in cell.data()
    assert "&lt;b&gt;bold" in cell.data(Role.ToolTipRole)


def test_enter_alone_destroys_nothing(session, show):
    session.library.create("mine")
    editor = show("editor")
    editor.dictionary_list.delete()
    question(editor)
    press("Return")
    assert session.library.is_own("mine")


def test_a_window_taller_than_the_screen_scrolls_to_the_focus(session):
    window, buttons = Window("Tall"), [button(f"Button {number}") for number in range(60)]
    window.fill(column(*buttons), 300)
    window.present()
    activate(window)
    assert window.height() < window.screen().availableSize().height()
    press("Shift+Tab")
    assert buttons[-1].hasFocus() and not buttons[-1].visibleRegion().isEmpty()
