"""A shipped phrase does what it says, or nothing."""

import sys
from contextlib import closing

import pytest

from app.desktop.choice import desktop_opener
from app.desktop.interface import FocusedWindow
from app.store.dictionaries import Library
from tests.app.loop.rig import Rig
from tests.desktop.processes import wait_until
from tests.desktop.programs import start_office

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="these are the keys of Linux")

# What a shell does with each of these is what the phrase says.
IN_XTERM = {
    "word left": b"\x1b[1;5D",
    "word right": b"\x1b[1;5C",
    "start of line": b"\x1b[H",
    "end of line": b"\x1b[F",
    "undo that": b"\x1f",
    "delete word": b"\x17",
    "delete whole line": b"\x05\x15",
}
EMPTY_SHEET = """<?xml version="1.0"?>
<office:document xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0" office:version="1.2"
 office:mimetype="application/vnd.oasis.opendocument.spreadsheet"><office:body><office:spreadsheet/></office:body>
</office:document>"""


@pytest.fixture
def library(tmp_path):
    return Library(tmp_path)


def test_xterm_gets_only_keys_that_a_shell_takes_as_they_were_meant(desktop, library):
    received = desktop.terminal()
    entries = [entry for name in ("editing", "windows") for entry in library.get(name).entries]
    moves_the_focus = ("window", "desktop", "workspace", "minimize")
    phrases = [entry.key for entry in entries if not any(word in entry.key for word in moves_the_focus)]
    with closing(Rig(library, desktop_opener()())) as rig:
        for phrase in (*phrases, "comma"):
            rig.say(phrase)
        wait_until(lambda: received.read_bytes().endswith(b","))
        rig.say("minimize this")
        wait_until(lambda: not desktop.focused_title())
    assert received.read_bytes() == b"".join(IN_XTERM.get(phrase, b"") for phrase in phrases) + b","


@pytest.mark.parametrize("plugin", ["gen", "gtk3"])
def test_doubled_characters_all_reach_a_spreadsheet(desktop, library, tmp_path, plugin):
    (tmp_path / "mine.txt").write_text("@always\nmy drink = coffee{space}{o*2}{space}")
    library.rescan()
    sheet = desktop.folder / "sheet.fods"
    sheet.write_text(EMPTY_SHEET)
    start_office(desktop, sheet, plugin)
    with closing(Rig(library, desktop_opener()())) as rig:
        for phrase in ("my drink", "number one thousand", "enter", "save file"):
            assert rig.say(phrase).acted
        wait_until(lambda: "<text:p>" in sheet.read_text())
    assert "coffee oo 1000<" in sheet.read_text().lower()


@pytest.mark.parametrize(
    ("program", "phrase", "pressed"),
    [
        ("mousepad", "new tab", "ctrl n"),
        ("mousepad", "underline that", ""),
        ("firefox", "new tab", "ctrl t"),
        ("gnome-terminal-server", "copy that", "ctrl shift c"),
        ("gnome-terminal-server", "save file", ""),
        ("foot", "close tab", ""),
        ("kitty", "next tab", "ctrl shift right"),
        ("outlook", "find text", "f4"),
        ("xterm", "コピーする", ""),
        ("xterm", "上書き保存", ""),
        ("konsole", "コピーする", "ctrl shift c"),
        ("firefox", "コピーする", "ctrl c"),
    ],
)
def test_each_program_gets_its_own_keys(library, program, phrase, pressed):
    with closing(Rig(library, dictionary="" if phrase.isascii() else "japanese")) as rig:
        rig.desktop.window = FocusedWindow(5, program)
        assert rig.say(phrase).acted is bool(pressed)
    assert [key[1:] for key in rig.desktop.sent if key[0] == "+"] == pressed.split()


def test_the_user_s_own_keys_are_sent_as_written(library, tmp_path):
    (tmp_path / "mine.txt").write_text("give up = {mod+c}")
    library.rescan()
    with closing(Rig(library, dictionary="mine")) as rig:
        rig.desktop.window = FocusedWindow(5, "xterm")
        assert rig.say("give up").acted
    assert rig.desktop.sent[:2] == ["+ctrl", "+c"]
