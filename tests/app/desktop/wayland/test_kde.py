"""What is special about KWin's portal. The contract has the rest."""

import sys
from contextlib import closing

import pytest

from app.desktop.choice import desktop_opener
from app.desktop.interface import Area
from app.desktop.wayland.screen_cast import ScreenCast
from engine.errors import DemivoxError
from tests.desktop.kwin import Kwin
from tests.desktop.processes import ROOT, wait_until
from tests.desktop.session import Editor

pytestmark = pytest.mark.live


@pytest.fixture
def kde(monkeypatch):
    with closing(Kwin()) as kde:
        for name, value in kde.variables.items():
            monkeypatch.setenv(name, value)
        yield kde


@pytest.fixture
def keys(kde):
    with closing(desktop_opener()()) as opened:
        yield opened


@pytest.fixture
def editor(kde, keys):
    editor = Editor(kde.start(sys.executable, ROOT / "tests/desktop/editor.py", "notes"))
    wait_until(lambda: keys.focus().title == "notes", seen=lambda: editor.program.output)
    return editor


def test_what_the_layout_lacks_is_pasted_and_the_clipboard_gets_its_own_back(kde, keys, editor):
    kde.start("wl-copy", "my own").wait(10)
    keys.type_text("Zoë")
    assert kde.run("wl-paste", "--no-newline", "--type", "x-kde-passwordManagerHint") == "secret"  # for its history
    for down in (True, False):
        keys.set_key("num4", down)
    editor.wait_for_text("Zoë4")
    wait_until(lambda: keys.focus() and kde.run("wl-paste", "--no-newline") == "my own")


def test_no_wrong_letters_are_typed_under_a_second_layout(kde, keys, editor):
    kde.layouts("setLayout", "uint32:1")
    with pytest.raises(DemivoxError, match="first keyboard layout"):
        keys.type_text("no")
    kde.layouts("setLayout", "uint32:0")
    keys.type_text("ok")
    editor.wait_for_text("ok")


def test_pictures_are_not_asked_for_unbidden_and_once_allowed_need_no_dialog(monkeypatch):
    """Up to the stream. A KWin with no screen sends no frames, so the rest is tried on GNOME."""
    with closing(Kwin(plasma6=False, with_opengl=True)) as kde:
        for name, value in {**kde.variables, "DEMIVOX_HOME": str(kde.folder)}.items():
            monkeypatch.setenv(name, value)
        with closing(desktop_opener()()) as desktop, pytest.raises(DemivoxError, match="demivox doctor"):
            desktop.picture(Area(0, 0, 100, 100))
        kde.share_the_monitor()
        for _ in ("with that token", "with the next"):
            with closing(ScreenCast()) as screen_cast:
                _, monitor = screen_cast.monitors().stream_showing(Area(0, 0, 100, 100))
            assert monitor.area == Area(0, 0, 1280, 800)
