"""What is special about the macOS back end, against a Mac in memory. The contract has the rest."""

import os
import re
import zipfile
from pathlib import Path

import pytest

from app.desktop.controls import ProgramIsSlow
from app.desktop.macos import permissions
from app.desktop.macos.controls import MacControls
from app.desktop.macos.desktop import MacDesktop
from engine.errors import DemivoxError
from tests.desktop.backends import open_on_a_mac
from tests.desktop.macos import Mac
from tests.desktop.processes import ROOT


@pytest.fixture
def mac(monkeypatch):
    mac = Mac(monkeypatch)
    mac.editor("notes")
    return mac


def test_without_accessibility_it_says_where_to_allow_it_and_asks_once(mac, monkeypatch):
    monkeypatch.setattr(MacDesktop, "_asked", False)
    mac.is_trusted = False
    for _ in range(2):
        with pytest.raises(DemivoxError, match="Privacy & Security > Accessibility"):
            open_on_a_mac()
    assert mac.prompts == 1


def test_a_permission_that_is_taken_away_or_given_is_noticed(mac):
    desktop, controls = open_on_a_mac(), MacControls()
    window, mac.is_trusted = desktop.focus(), False
    for ask in (desktop.focus, lambda: controls.showing(window)):
        with pytest.raises(DemivoxError, match="Accessibility"):
            ask()
    mac.is_trusted = True
    assert [each.name for each in controls.showing(desktop.focus())] == ["", "Send"]  # and none that is scrolled away


def test_without_the_permission_to_record_the_screen_it_says_where_to_allow_it(mac):
    mac.may_record = False
    with pytest.raises(DemivoxError, match="> Screen Recording"):
        open_on_a_mac().picture(mac.windows[0].area)


def test_a_denied_microphone_is_an_error_but_one_not_yet_asked_for_is_not(mac):
    permissions.require_microphone()
    mac.microphone = 2
    with pytest.raises(DemivoxError, match="> Microphone"):
        permissions.require_microphone()


def test_select_all_is_not_quit_after_a_change_to_azerty(mac, monkeypatch):
    desktop = open_on_a_mac()
    monkeypatch.setattr("app.desktop.macos.layout._FRESH_SECONDS", -1)
    mac.layout_name, mac.layout = "French", mac.layout | {"a": mac.layout["q"], "q": mac.layout["a"]}
    for key in ("super", "a"):
        desktop.set_key(key, True)
    assert mac.windows[0].keys == ["Ctrl+A"]
    with pytest.raises(DemivoxError, match="no printscreen key"):
        desktop.set_key("printscreen", True)


def test_a_held_key_repeats_and_a_double_click_is_counted(mac, monkeypatch):
    desktop = open_on_a_mac()
    monkeypatch.setattr("app.desktop.macos.desktop._REPEAT_AFTER_SECONDS", -1)
    desktop.set_key("x", True)
    desktop.repeat_held()
    desktop.set_key("x", False)
    desktop.repeat_held()
    desktop.click("left", 2)
    assert mac.windows[0].text == "xx" and [each["clicks"] for each in mac.posted[-4:]] == [1, 1, 2, 2]


def test_what_was_left_down_is_lifted_at_the_start(mac):
    mac.left_down = {56, "button 0"}
    open_on_a_mac()
    assert [each.get("mouse") or (each["code"], each["down"]) for each in mac.posted] == ["LeftMouseUp", (56, False)]


def test_a_link_a_cut_selection_and_a_password_are_told(mac, monkeypatch):
    editor, desktop, fields = mac.editor("letter", "😀 See the site now"), open_on_a_mac(), MacControls().fields
    editor.link, editor.selection = (7, 8), (0, 19)
    field = fields.read(desktop.focus())
    assert [field.text[start:end] for start, end in field.links] == ["the site"] and not field.is_selection_cut
    monkeypatch.setattr("app.desktop.macos.fields.LONGEST_SELECTION", 15)
    field = fields.read(desktop.focus())
    assert (field.selected, field.is_selection_cut) == ("😀 See the site", True)
    editor.focused = "secret"
    field = fields.read(desktop.focus())
    assert (field.kind.name, field.text) == ("PASSWORD", "")


def test_a_program_that_hangs_is_not_taken_to_have_come_forward(mac):
    desktop, hung = open_on_a_mac(), mac.windows[0]
    window, hung.is_hung = desktop.focus(), True
    with pytest.raises(ProgramIsSlow):
        MacControls().showing(window)
    mac.editor("other")
    with pytest.raises(DemivoxError, match="did not let"):
        desktop.activate(window)


@pytest.mark.parametrize("session", [{"CGSSessionScreenIsLocked": True}, {"kCGSSessionOnConsoleKey": False}])
def test_the_lock_and_another_user_s_session_are_a_locked_screen(mac, session):
    mac.session = session
    assert open_on_a_mac().focus().locked


@pytest.mark.skipif("DEMIVOX_MAC_WHEELS" not in os.environ, reason="the wheels are fetched by .ci/desktops")
def test_every_name_that_is_called_is_in_the_real_wheels():
    known = set()
    for wheel in map(zipfile.ZipFile, Path(os.environ["DEMIVOX_MAC_WHEELS"]).glob("*.whl")):
        for name in wheel.namelist():
            known |= set(re.findall(rb"\w+", wheel.read(name))) if name.endswith((".py", ".so")) else set()
    source = " ".join(path.read_text() for path in (ROOT / "app/desktop/macos").glob("*.py"))
    called = set(re.findall(r"\.((?:k?(?:CG|AX|CF)|NS|SC|VN)[A-Z]\w+|keycode_\w+)", source))
    assert len(called) > 40 and [name for name in called if name.encode() not in known] == []
