from concurrent.futures import Future

import pytest
from PySide6.QtCore import QEvent

from app.audio.source import Device
from app.doctor import Check
from app.gui.app_windows import AppWindows
from app.gui.session import Session
from app.settings import Settings
from engine.kernels import GROUPS
from tests.app.gui.driving import FakeService, activate, settle


@pytest.fixture
def make_service():
    return FakeService


@pytest.fixture(scope="session")
def kernels():
    """A window stops recording after some seconds with no take, which their first compilation can outlast."""
    for group in ("front-end", "search"):
        GROUPS[group]()


@pytest.fixture
def session(qapp, kernels, monkeypatch, make_service):
    """A real session on real files. By default its loop only notes what it is asked."""
    monkeypatch.setattr("app.gui.session.microphones", lambda: [Device("usb", "USB headset"), Device("in", "Built-in")])
    checks = [Check("Microphone", True, "It hears."), Check("Keys", False, "They are refused.", "Allow them.")]
    for module in ("welcome", "troubleshooting"):
        monkeypatch.setattr(f"app.gui.{module}.run_checks", lambda settings: checks)
    session = Session(Settings(introduced=True), make_service)
    session.service.start()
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
def app_windows(qapp, session):
    app_windows = AppWindows(qapp, session)
    app_windows.setParent(session)
    return app_windows


@pytest.fixture
def show(app_windows):
    """Opens a window by its name, with the keyboard in it."""

    def show(name):
        app_windows.show(name)
        return activate(app_windows.windows[name])

    return show


@pytest.fixture
def played(monkeypatch):
    sounds, done = [], Future()
    done.set_result(None)
    monkeypatch.setattr("app.audio.playback.play", lambda samples: sounds.append(samples) or done)
    return sounds
