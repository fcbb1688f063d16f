"""What is special about KWin's portal. The contract has the rest."""

import sys
from contextlib import closing

import pytest

from app.desktop.choice import desktop_opener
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
