import os

import pytest

os.environ["QT_QPA_PLATFORM"] = "offscreen"

from PySide6.QtCore import QEvent  # noqa: E402

from app.audio.source import Device  # noqa: E402
from app.doctor import Check  # noqa: E402
from app.gui.session import Session  # noqa: E402
from app.gui.shell import Shell  # noqa: E402
from app.loop.events import State, Status  # noqa: E402
from app.settings import Settings  # noqa: E402
from tests.app.gui.driving import FakeListener, activate, settle  # noqa: E402


@pytest.fixture
def session(qapp, tmp_path, monkeypatch):
    """A real session on real files, around a listener that only notes what it is asked."""
    monkeypatch.setenv("DEMIVOX_HOME", str(tmp_path / "home"))
    monkeypatch.setattr("app.gui.session.microphones", lambda: [Device("usb", "USB headset"), Device("in", "Built-in")])
    checks = [Check("Microphone", True, "It hears."), Check("Keys", False, "They are refused.", "Allow them.")]
    for module in ("welcome", "troubleshooting"):
        monkeypatch.setattr(f"app.gui.{module}.run_checks", lambda settings: checks)
    session = Session(Settings(introduced=True), FakeListener)
    session.listener.tell(Status(State.LISTENING))
    settle()
    yield session
    for window in qapp.topLevelWidgets():
        window.hide()
    settle()
    session.close()
    for window in qapp.topLevelWidgets():
        if not window.parent():
            window.deleteLater()
    session.deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def shell(qapp, session):
    shell = Shell(qapp, session)
    shell.setParent(session)
    return shell


@pytest.fixture
def show(shell):
    """Opens a window by its name, with the keyboard in it."""

    def show(name):
        shell.show(name)
        return activate(shell.windows[name])

    return show


@pytest.fixture
def played(monkeypatch):
    from concurrent.futures import Future

    sounds, done = [], Future()
    done.set_result(None)
    monkeypatch.setattr("app.audio.playback.play", lambda samples: sounds.append(samples) or done)
    return sounds
