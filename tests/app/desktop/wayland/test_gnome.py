"""The portals of a real GNOME. One session serves all of these, in this order."""

import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from app.desktop.choice import desktop_opener, open_controls
from app.desktop.hotkey import open_watcher
from app.desktop.interface import Area
from app.desktop.wayland.screen_cast import ScreenCast, frame_of
from engine.errors import DemivoxError
from tests.desktop.gnome import HEIGHT, WIDTH, Gnome
from tests.desktop.processes import wait_until

ESCAPE, CTRL, ALT, C, V, CONTROL_MASK = 1, 29, 56, 46, 47, 4
DRAW_THE_GRID = """
from PySide6.QtWidgets import QApplication
from app.desktop.interface import Area
from app.gui.status.grid import GridWindow
from app.loop.output.grid import MouseGrid

application, grid = QApplication([]), MouseGrid()
grid.open([Area(0, 0, 960, 600)])
window = GridWindow()
window.display(grid.cells)
print(window.cells[-1].right() + 1, window.width())
"""

pytestmark = pytest.mark.live


@pytest.fixture(scope="module")
def gnome():
    with closing(Gnome()) as started, pytest.MonkeyPatch.context() as patch:
        for name, value in (started.variables | {"DEMIVOX_HOME": str(started.folder)}).items():
            patch.setenv(name, value)
        yield started


@pytest.fixture(scope="module")
def keys(gnome):
    advice = []
    opening = ThreadPoolExecutor().submit(desktop_opener(advice.append))
    gnome.share()
    assert "Allow Remote Interaction" in advice[0]
    with closing(opening.result(60)) as opened:
        yield opened


@pytest.fixture(autouse=True)
def home(gnome):
    """One for all of these, since it holds the portal's token."""
    return gnome.folder


@pytest.fixture
def editor(gnome, keys):
    editor = gnome.editor()
    yield editor
    editor.program.end()


def tap(keys, *chord):
    for key, down in [*((key, True) for key in chord), *((key, False) for key in reversed(chord))]:
        keys.set_key(key, down)


def test_what_the_layout_lacks_is_pasted_and_the_keypad_gives_digits(gnome, keys, editor):
    gnome.start("wl-copy", "my own").wait(10)
    wait_until(lambda: keys.focus().title == "notes")
    for text in ("It’s <A1> ", "Zoë"):
        keys.type_text(text)
    time.sleep(0.3)
    for down in (True, False):
        keys.set_key("num4", down)
    editor.wait_for_text("It's <A1> Zoë4")
    wait_until(lambda: keys.focus() and gnome.run("wl-paste", "--no-newline") == "my own")


def test_a_shortcut_works_under_a_russian_layout(gnome, keys, editor):
    gnome.set("desktop.input-sources", "sources", "[('xkb', 'ru')]")
    time.sleep(2)
    try:
        keys.type_text("да")
        tap(keys, "ctrl", "c")
        wait_until(lambda: [C, CONTROL_MASK] in editor.keys, 10, lambda: editor.keys)
        assert editor.text == "да"
    finally:
        gnome.set("desktop.input-sources", "sources", "[('xkb', 'us')]")
        time.sleep(2)


def test_the_focus_is_followed_and_a_button_is_pressed_by_its_name(gnome, keys, editor):
    wait_until(lambda: keys.focus().names == ("gtk-editor", "notes"), 10, keys.focus)
    first, other = keys.focus(), gnome.editor("letter")
    wait_until(lambda: keys.focus().title == "letter" and keys.focus().id != first.id, 10, keys.focus)
    with closing(open_controls()) as controls:
        (send,) = controls.located([each for each in controls.showing(keys.focus()) if each.name == "Send"])
        assert controls.press(send)
    wait_until(lambda: other.reports("clicked"), 10)
    other.program.end()
    wait_until(lambda: keys.focus() == first, 10, keys.focus)


def test_any_window_is_switched_to_and_no_program_gets_a_key_for_it(gnome, keys, editor):
    others = [gnome.editor(title) for title in ("letter", "diary", "list")]
    try:
        windows = wait_until(
            lambda: len(found := keys.windows()) == 4 and {each.title: each for each in found}, 10, keys.windows
        )
        for title in ("letter", "notes", "notes", "list", "diary"):
            keys.activate(windows[title])
            assert gnome.focused_title() == title
        assert not [key for each in (editor, *others) for key in each.keys if key[0] == ESCAPE]
        gnome.set("desktop.wm.keybindings", "cycle-windows-backward", "[]")
        with pytest.raises(DemivoxError, match="Switch windows directly"):
            keys.activate(windows["notes"])
    finally:
        for other in others:
            other.program.end()


def test_the_pointer_reaches_every_corner_after_a_change_of_scale(gnome, keys):
    for scale in (2, 1):
        gnome.set_scale(scale)
        assert keys.monitors() == [Area(0, 0, WIDTH // scale, HEIGHT // scale)]
        x, y = WIDTH // scale - 10, HEIGHT // scale - 10
        keys.move_to(x, y)
        time.sleep(0.3)
        assert gnome.evaluate("global.get_pointer().slice(0, 2)") == f"[{x},{y}]"


def test_the_grid_covers_a_scaled_monitor(gnome):
    gnome.set_scale(2)
    try:
        right, width = gnome.run(sys.executable, "-c", DRAW_THE_GRID).split()[-2:]
    finally:
        gnome.set_scale(1)
    assert right == width


def test_the_hotkey_is_bound_and_comes_up_though_its_modifiers_lift_first(gnome):
    opening = ThreadPoolExecutor().submit(open_watcher, "ctrl+alt+v")
    gnome.add_shortcut()
    with closing(opening.result(30)) as watcher:
        gnome.keys(CTRL, ALT, V)
        wait_until(lambda: watcher.is_down(frozenset()), 10)
        assert all(watcher.is_down(frozenset()) for _ in range(60))
        gnome.keys(-CTRL, -ALT, -V)
        wait_until(lambda: not watcher.is_down(frozenset()), 10)


def test_the_token_brings_the_session_back_after_the_lock_has_ended_it(gnome, keys):
    access = "global.backend.get_remote_access_controller()"
    gnome.evaluate(f"{access}.inhibit_remote_access()")
    with pytest.raises(DemivoxError):
        wait_until(lambda: not keys.focus(), 10)
    gnome.evaluate(f"{access}.uninhibit_remote_access()")
    with closing(ThreadPoolExecutor().submit(desktop_opener()).result(20)) as again:
        editor = gnome.editor()
        again.type_text("back")
        editor.wait_for_text("back")


def test_the_way_to_pictures_that_plasma_takes_asks_once_and_gives_frames():
    """With GNOME's portal, since a KWin with no screen sends no frames."""
    with closing(Gnome()) as gnome, pytest.MonkeyPatch.context() as patch:
        for name, value in (gnome.variables | {"DEMIVOX_HOME": str(gnome.folder)}).items():
            patch.setenv(name, value)
        with closing(ScreenCast()) as screen_cast:
            asking = ThreadPoolExecutor().submit(screen_cast.monitors, may_ask=True)
            gnome.share_the_monitor()
            asking.result(30)
        with closing(ScreenCast()) as screen_cast:
            grey = frame_of(*screen_cast.monitors().stream_showing(Area(0, 0, 100, 100)))
    assert grey.shape == (HEIGHT, WIDTH) and grey.min() < 50 < 200 < grey.max()
