"""Keys, mouse and focus under a real sway, whose own layout is Russian."""

import json
import shutil
import sys
import time
from contextlib import closing

import pytest

from app.desktop.choice import desktop_opener
from app.desktop.interface import Area, Unsupported
from engine.errors import DemivoxError
from tests.app.desktop.x11.test_desktop import TEXT, chord
from tests.desktop.processes import ROOT, require, wait_until
from tests.desktop.sway import Sway

pytestmark = pytest.mark.live


@pytest.fixture
def sway(monkeypatch):
    with closing(Sway()) as started:
        for name, value in started.variables.items():
            monkeypatch.setenv(name, value)
        yield started


@pytest.fixture
def keys(sway):
    with closing(desktop_opener()()) as opened:
        yield opened


def test_typing_is_exact_with_caps_lock_on_and_shortcuts_reach_program_and_compositor(sway, keys):
    received = sway.terminal("terminal")
    chord(keys, "capslock")
    keys.type_text(TEXT)
    chord(keys, "capslock")
    for names in (["ctrl", "c"], ["shift", "a"], ["enter"], ["left"], ["super", "t"]):
        chord(keys, *names)
    wait_until(lambda: received.read_bytes() == f"{TEXT}\x03A\r\x1b[D".encode(), seen=received.read_bytes)
    assert "bound" in sway.run("swaymsg", "-t", "get_workspaces")
    assert keys.limits == ()


def test_the_focus_is_followed(sway, keys):
    sway.terminal("first")
    first = wait_until(lambda: keys.focus().title == "first" and keys.focus())
    assert first.program == "foot"
    sway.terminal("second")
    wait_until(lambda: keys.focus().title == "second")
    assert keys.focus().id != first.id
    sway.run("swaymsg", "kill")
    wait_until(lambda: keys.focus() == first)


def test_the_mouse_reaches_both_monitors(sway, keys):
    editor = sway.editor()
    assert keys.monitors() == [Area(0, 0, 1280, 800), Area(1280, 0, 800, 600)]
    keys.move_to(300, 200)
    keys.set_button("left", True)
    keys.move_by(15, -5)
    keys.set_button("left", False)
    keys.scroll(0, 1)
    assert wait_until(lambda: editor.reports("wheel"))[0][1] < 0
    (_, *pressed), (_, *released) = editor.reports("press")[0], editor.reports("release")[0]
    assert (pressed, released) == ([300, 200], [315, 195])
    keys.move_to(1500, 300)
    keys.click("left", 1)
    outputs = json.loads(sway.run("swaymsg", "-t", "get_outputs"))
    assert [output["name"] for output in outputs if output["focused"]] == ["HEADLESS-2"]


def test_a_lost_compositor_is_a_message(sway, keys):
    sway.program.end()
    with pytest.raises(DemivoxError, match="compositor was lost"):
        keys.focus()
    with pytest.raises(DemivoxError, match="cannot be reached"):
        desktop_opener()()


def test_windows_are_worked_by_request(sway, keys):
    def is_full_screen():
        (workspace,) = json.loads(sway.run("swaymsg", "-t", "get_tree"))["nodes"][1]["nodes"]
        return any(window["fullscreen_mode"] for window in workspace["nodes"])

    for title in ("first", "second"):
        sway.terminal(title)
        wait_until(lambda title=title: keys.focus().title == title)
    for request, title in (("switch window", "first"), ("close window", "second")):
        keys.manage_window(request)
        wait_until(lambda title=title: keys.focus().title == title)
    keys.manage_window("full screen")
    wait_until(is_full_screen)
    with pytest.raises(Unsupported):
        keys.manage_window("show desktop")


def test_a_running_locker_is_a_locked_screen(sway, keys):
    (sway.folder / "swaylock").symlink_to(shutil.which("sh"))
    locker = sway.start(sway.folder / "swaylock", "-c", "kill -STOP $$")
    wait_until(lambda: keys.focus().locked)
    locker.end()
    wait_until(lambda: not keys.focus().locked)


def test_a_locker_of_any_name_is_a_locked_screen_and_an_empty_desktop_is_not(sway, keys):
    require(swaylock="swaylock")
    sway.terminal("terminal")
    wait_until(lambda: keys.focus().title == "terminal")
    locker = sway.start(shutil.copy(shutil.which("swaylock"), sway.folder / "curtain"))
    wait_until(lambda: keys.focus().locked, 20, lambda: locker.output)
    locker.end()
    sway.run("swaymsg", "workspace empty")
    wait_until(lambda: keys.focus().id == 0, 20, keys.focus)


@pytest.mark.parametrize("wish", ["maximize window", "minimize window"])
def test_a_request_that_the_compositor_ignores_is_refused(sway, keys, wish):
    sway.terminal("terminal")
    wait_until(lambda: keys.focus().title == "terminal")
    with pytest.raises(DemivoxError, match="cannot be done here"):
        keys.manage_window(wish)


def test_a_window_that_is_still_drawing_itself_goes_where_it_is_put(sway, keys):
    """Whether it is caught at that is chance, so several are tried."""
    for title in "abcdef":
        sway.start(sys.executable, ROOT / "tests/desktop/editor.py", title, variables={"QT_QPA_PLATFORM": "wayland"})
        deadline = time.monotonic() + 60
        while keys.focus().title != title:  # `wait_until` would be too late
            assert time.monotonic() < deadline
        keys.place_window(keys.focus(), Area(300, 200, 500, 300))
        time.sleep(0.5)
        assert keys.window_area(keys.focus()) == Area(300, 200, 500, 300)
