"""Selects and copies with the pointer, where only the window's picture shows the text."""

import sys
from collections.abc import Callable
from functools import partial
from typing import Literal

from app.desktop.controls import Control
from app.desktop.interface import Area
from app.desktop.picture.image import Picture
from app.desktop.picture.reading import Reading
from app.loop.events import Mark
from app.loop.output.dragging import drag
from app.loop.output.marks import Option
from app.loop.output.plan import Declined
from app.loop.output.workspace import Workspace
from engine.actions import kinds as actions
from engine.actions.keys import SHORTCUT_KEY
from engine.dictionary.program_kinds import TERMINALS_WITHOUT_A_COPY_KEY
from engine.editing.field import FieldKind
from engine.editing.targets import find

_REDRAW_SECONDS = 0.15
_DOUBLE_CLICK_SECONDS = 0.55
_LOOKS_FOR_A_HIGHLIGHT = 6
_HIGHLIGHT_DIFFERENCE = 6  # of 255


def select_in_picture(edit: actions.Edit, reading: Reading, workspace: Workspace) -> None:
    """Words that show twice get numbers."""
    options = []
    for span in sorted(find(edit.target, reading.as_field())):
        words = reading.words_in(span)
        options.append(Option(Mark(words[0].name, words[0].area), partial(_act, edit, words, workspace)))
    workspace.screen.readings.note_picture_in_use(workspace.window)
    workspace.marks.choose_or_offer(options, if_none="those words do not show")


def _act(edit: actions.Edit, words: list[Control], workspace: Workspace, _: actions.Way) -> None:
    is_terminal = workspace.field.look().kind is FieldKind.TERMINAL
    _select(words, workspace, is_terminal=is_terminal)
    if edit.verb != "copy":
        return
    workspace.revision.clipboard = None
    if _is_plain_terminal(workspace):
        if not workspace.screen.copy_selection():
            raise Declined("it is selected, but this terminal has no key to copy it. “Middle click” pastes it")
    elif is_terminal and sys.platform != "darwin":  # Ctrl+C would stop what runs there
        workspace.keyboard.press([("ctrl", "shift", "c")])
    else:
        workspace.keyboard.press([(SHORTCUT_KEY, "c")])


def _select(words: list[Control], workspace: Workspace, *, is_terminal: bool) -> None:
    """Outside a terminal, only the first word is dragged over, since a longer drag could drop a file on a folder."""
    desktop, earlier = workspace.desktop, words[0].handle
    first, last = (word.area for word in (words[0], words[-1]))
    assert first and last
    if not all(map(partial(_picture(workspace).still_shows, earlier=earlier), (first, last))):
        raise Declined("those words have gone or changed")
    desktop.move_to(*_left_edge(first).centre)
    workspace.pointed_in = workspace.window.id
    before = _picture(workspace, after_seconds=_REDRAW_SECONDS)
    if not before.still_shows(_half(first, 1), earlier) or _differ(
        before.background_of(first), earlier.background_of(first)
    ):
        raise Declined("that is a button or a link, so say “click” and its name")
    if workspace.highlight == (workspace.window.id, before.background_of(first)):  # a drag would move the selection
        desktop.move_to(*first.centre)
        desktop.click("left", 1)
        before = _picture(workspace, after_seconds=_DOUBLE_CLICK_SECONDS)
    end = _right_edge(last if is_terminal else first)
    if _is_plain_terminal(workspace):  # it leaves out the letter under the pointer
        end = end.moved(last.width // len(words[-1].name) // 2, 0)
    drag(_left_edge(first), end, workspace)
    dragged = _awaited(lambda now: _differ(now.background_of(first), before.background_of(first)), workspace)
    highlight = dragged.background_of(first)
    workspace.highlight = workspace.window.id, highlight
    if first != last and not is_terminal:
        desktop.move_to(*_right_edge(last).centre)
        now = _picture(workspace, after_seconds=_REDRAW_SECONDS)
        has_moved = not dragged.still_shows(last, earlier) and not dragged.has_same_shapes(last, earlier)
        if has_moved or not now.still_shows(_half(last, 0), dragged):
            raise Declined("the last of those words has changed, or is a link, so only the first is selected")
        with workspace.held.pressed(["shift"]):
            desktop.click("left", 1)
    _awaited(lambda now: not _differ(now.background_of(last), highlight), workspace)


def _awaited(is_highlighted: Callable[[Picture], bool], workspace: Workspace) -> Picture:
    for _ in range(_LOOKS_FOR_A_HIGHLIGHT):
        if is_highlighted(picture := _picture(workspace)):
            return picture
        workspace.clock.sleep(_REDRAW_SECONDS)
    raise Declined("the program did not select those words. If they were selected already, say “copy that”")


def _is_plain_terminal(workspace: Workspace) -> bool:
    return not TERMINALS_WITHOUT_A_COPY_KEY.isdisjoint(workspace.window.program.lower().split())


def _picture(workspace: Workspace, after_seconds: float = 0) -> Picture:
    workspace.clock.sleep(after_seconds)
    picture = workspace.screen.picture(workspace.window)
    workspace.check()
    if not picture:
        raise Declined("the window has gone")
    return picture


def _differ(grey: int, other: int) -> bool:
    return abs(grey - other) >= _HIGHLIGHT_DIFFERENCE


def _half(word: Area, which: Literal[0, 1]) -> Area:
    """The left or the right. Some desktops draw the pointer into the picture, and it lies on the other."""
    return Area(word.x + which * word.width // 2, word.y, max(word.width // 2, 1), word.height)


def _left_edge(word: Area) -> Area:
    return Area(word.x, word.y, 1, word.height)


def _right_edge(word: Area) -> Area:
    return Area(word.x + word.width - 1, word.y, 1, word.height)
