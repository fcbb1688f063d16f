"""The hotkey on a real X server, working a real listening loop."""

from contextlib import closing, contextmanager

import pytest

from app.desktop import hotkey
from app.desktop.hotkey import open_watcher, parse_hotkey
from app.loop import events
from app.loop.events import State
from engine.errors import DemivoxError
from tests.app.loop.test_threads import started, wait_for
from tests.desktop.fake import FakeDesktop
from tests.desktop.processes import wait_until


@contextmanager
def listening(tmp_path, monkeypatch, mode):
    opened, told, keys = [], [], FakeDesktop()
    monkeypatch.setattr(hotkey, "open_watcher", lambda chord: opened.append(open_watcher(chord)) or opened[-1])
    with closing(started(tmp_path, keys, told.append, hotkey="ctrl+f9", hotkey_mode=mode)) as service:
        wait_until(lambda: opened or any(isinstance(event, events.Notice) for event in told))
        yield service, keys, told


@pytest.mark.parametrize(
    ("chord", "parsed"), [("Ctrl+Alt+V", (["ctrl", "alt"], "v")), ("{f9}", ([], "f9")), ("ctrl++", (["ctrl"], "+"))]
)
def test_a_hotkey_is_modifiers_and_one_key(chord, parsed):
    assert parse_hotkey(chord) == parsed


@pytest.mark.parametrize("chord", ["ctrl", "a+b", "ctrl+", "ctrl+nosuchkey", ""])
def test_anything_else_is_refused(chord):
    with pytest.raises(DemivoxError, match="is not a hotkey"):
        parse_hotkey(chord)


def test_it_toggles_even_with_caps_lock_on(desktop, tmp_path, monkeypatch):
    with listening(tmp_path, monkeypatch, "toggle") as (service, _, _):
        desktop.run("xdotool", "key", "ctrl+F9")
        wait_for(service, State.OFF)
        desktop.run("xdotool", "key", "Caps_Lock", "ctrl+F9")
        wait_for(service, State.LISTENING)


def test_held_it_listens_and_the_keys_go_when_it_comes_up(desktop, tmp_path, monkeypatch):
    with listening(tmp_path, monkeypatch, "hold") as (service, keys, _):
        wait_for(service, State.OFF)
        desktop.run("xdotool", "keydown", "ctrl+F9")
        wait_for(service, State.LISTENING)
        service.mimic("alpha")
        desktop.run("xdotool", "keyup", "ctrl+F9")
        wait_until(lambda: keys.sent == ["a"])
        wait_for(service, State.OFF)


def test_a_hotkey_that_is_taken_is_told(desktop, tmp_path, monkeypatch):
    with closing(open_watcher("ctrl+f9")), listening(tmp_path, monkeypatch, "hold") as (service, _, told):
        assert "another program has taken it" in str(told)
        wait_until(lambda: service.mode is events.Mode.OFF)
        service.toggle()
        wait_for(service, State.LISTENING)
