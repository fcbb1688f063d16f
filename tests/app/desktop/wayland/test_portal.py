"""The RemoteDesktop and GlobalShortcuts portals, against a stand-in on a private bus."""

import os
from contextlib import closing, nullcontext
from types import SimpleNamespace

import pytest

pytest.importorskip("jeepney")

from app.desktop.hotkey import open_watcher  # noqa: E402
from app.desktop.interface import Area, Refused  # noqa: E402
from app.desktop.wayland import private_copy  # noqa: E402
from app.desktop.wayland.portal_desktop import PortalDesktop  # noqa: E402
from engine.errors import DemivoxError  # noqa: E402
from tests.desktop.lock import StandInLock  # noqa: E402
from tests.desktop.portal import StandInPortal, start_bus  # noqa: E402
from tests.desktop.processes import Processes, wait_until  # noqa: E402


@pytest.fixture
def portal(monkeypatch, tmp_path):
    monkeypatch.setattr("app.desktop.wayland.caps_lock._LIGHTS", tmp_path)
    with closing(Processes()) as processes:
        address = start_bus(processes)
        monkeypatch.setenv("DBUS_SESSION_BUS_ADDRESS", address)
        with closing(StandInPortal(address)) as started:
            yield started


def test_keys_and_mouse_arrive_as_the_specification_says(portal):
    with closing(PortalDesktop()) as keys:
        keys.type_text("Aя")
        keys.set_key("ctrl", True)
        keys.set_button("right", True)
        keys.scroll(-1, 3)
        keys.move_by(5, -5)
        assert keys.monitors() == [Area(0, 0, 1920, 1080), Area(1920, 0, 1280, 1024)]
        keys.move_to(2000, 10)
    assert portal.received == [
        *(("KeyboardKeysym", symbol, state) for symbol in (0x41, 0x6D1) for state in (1, 0)),
        ("KeyboardKeysym", 0xFFE3, 1),
        ("PointerButton", 0x111, 1),
        ("PointerAxisDiscrete", 0, 3),
        ("PointerAxisDiscrete", 1, -1),
        ("PointerMotion", 5, -5),
        ("PointerMotionAbsolute", 42, 80, 10),
    ]


def test_the_user_is_asked_only_once(portal):
    for _ in range(3):
        PortalDesktop().close()
    assert portal.dialogs == 1


def test_a_refusal_says_how_to_be_asked_again(portal):
    portal.user_agrees = False
    with pytest.raises(Refused, match="off and on"):
        PortalDesktop()


def test_keys_work_without_shared_monitors_and_the_grid_says_why_it_does_not(portal):
    portal.has_screen_cast = False
    with closing(PortalDesktop()) as keys:
        keys.type_text("a")
        with pytest.raises(DemivoxError, match="grid needs the monitors"):
            keys.monitors()
    assert len(portal.received) == 2


@pytest.mark.parametrize(("ending", "words"), [("end_session", "ended demivox's permission"), ("close", "has stopped")])
def test_the_end_of_a_session_is_noticed_with_no_key_sent(portal, ending, words):
    with closing(PortalDesktop()) as keys:
        getattr(portal, ending)()
        with pytest.raises(DemivoxError, match=words):
            wait_until(lambda: not keys.focus())


def test_a_missing_portal_names_the_package(portal):
    portal.close()
    with pytest.raises(DemivoxError, match="Install xdg-desktop-portal"):
        PortalDesktop()


def test_the_hotkey_goes_down_and_up(portal, monkeypatch):
    monkeypatch.setenv("WAYLAND_DISPLAY", "wayland-0")
    with closing(open_watcher("ctrl+super+f9")) as watcher:
        assert portal.shortcuts[0][1]["preferred_trigger"] == ("s", "CTRL+LOGO+F9")
        portal.press_shortcut(True)
        wait_until(lambda: watcher.is_down(frozenset()))
        portal.press_shortcut(False)
        wait_until(lambda: not watcher.is_down(frozenset()))


def test_a_session_that_the_lock_ends_comes_back_with_no_dialog(portal):
    with closing(StandInLock(os.environ["DBUS_SESSION_BUS_ADDRESS"], "org.gnome.ScreenSaver")) as lock:
        with closing(PortalDesktop()) as keys:
            lock.set(True)
            wait_until(lambda: keys.focus().locked)
            portal.end_session()
            for attempt in (lambda: wait_until(lambda: not keys.focus()), PortalDesktop):
                with pytest.raises(DemivoxError, match="screen is locked") as raised:
                    attempt()
                assert not isinstance(raised.value, Refused)
        lock.set(False)
        PortalDesktop().close()
    assert portal.dialogs == 1


@pytest.mark.parametrize(("name", "chord"), [("GNOME", None), ("ubuntu:GNOME", ("super", "d")), ("Other", None)])
def test_a_desktop_gets_only_the_shortcuts_that_it_has(portal, monkeypatch, name, chord):
    monkeypatch.setenv("XDG_CURRENT_DESKTOP", name)
    with closing(PortalDesktop()) as keys:
        assert keys.window_shortcuts.get("show desktop") == chord


def test_on_kde_monitors_with_no_position_lie_side_by_side_and_a_notch_is_many_units(portal, monkeypatch):
    monkeypatch.setenv("XDG_CURRENT_DESKTOP", "KDE")
    portal.monitors = [(node, {"size": ("(ii)", (800, 600))}) for node in (7, 8)]
    with closing(PortalDesktop()) as keys:
        assert {state for _, _, state in portal.received} == {0}  # all is lifted at the start
        portal.received.clear()
        assert keys.monitors() == [Area(0, 0, 800, 600), Area(800, 0, 800, 600)]
        keys.move_to(810, 5)
        keys.scroll(0, 2)
    assert portal.received == [("PointerMotionAbsolute", 8, 10, 5), ("PointerAxisDiscrete", 0, 20)]


def test_on_gnome_what_the_layout_lacks_is_refused_or_goes_by_its_place(portal, monkeypatch):
    monkeypatch.setattr("app.desktop.wayland.clipboard.is_usable", lambda: False)
    monkeypatch.setenv("XDG_CURRENT_DESKTOP", "GNOME")
    monkeypatch.setattr("app.desktop.wayland.portal_desktop.gnome_layout", lambda: "ru")
    with closing(PortalDesktop()) as keys:
        with pytest.raises(DemivoxError, match="not typed.*o k"):
            keys.prepare_text("да ok")
        for key in ("c", "num4"):
            keys.set_key(key, True)
    assert portal.received == [("KeyboardKeycode", 46, 1), ("KeyboardKeysym", ord("4"), 1)]


@pytest.mark.parametrize(("follows", "sent"), [(True, "⇪a⇪1"), (False, "⇪⇪a1")])
def test_caps_lock_is_lifted_for_letters_unless_its_light_shows_something_else(portal, tmp_path, follows, sent):
    light = tmp_path / "input3::capslock/brightness"
    light.parent.mkdir()
    light.write_text("1\n")

    class Received(list):
        def append(self, call):
            super().append(call)
            if follows and call[1:] == (0xFFE5, 1):
                light.write_text("0\n" if light.read_text() == "1\n" else "1\n")

    portal.received = Received()
    with closing(PortalDesktop()) as keys:
        keys.type_text("a")
        keys.type_text("1")
    assert "".join("⇪" if symbol == 0xFFE5 else chr(symbol) for _, symbol, down in portal.received if down) == sent


@pytest.mark.parametrize(("usage", "copied"), [("--sensitive", "--sensitive"), ("--trim-newline", None)])
def test_pasted_text_is_marked_secret_or_else_kept_from_gnome_s_history(monkeypatch, usage, copied):
    commands = []
    compositor = SimpleNamespace(offers=lambda interface: [], close=lambda: None)
    monkeypatch.setattr(private_copy, "Compositor", lambda: compositor)
    monkeypatch.setattr(private_copy, "run", lambda command, **_: commands.append(command[1]) or usage.encode())
    monkeypatch.setattr(private_copy, "gsettings", lambda *_: "['clipboard-indicator@tudmotu.com']")
    with nullcontext() if copied else pytest.raises(DemivoxError, match="history would keep it"):
        private_copy.copy_privately(b"Zo\xc3\xab")
    assert commands[1:] == ([copied] if copied else [])
