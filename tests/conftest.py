"""No test may touch the user's own files, desktop or microphone. Those that need a desktop get a private one."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

import pytest

from tests.desktop.processes import ROOT, Missing

if TYPE_CHECKING:
    from tests.desktop.session import VirtualDesktop

_MOST_WORKERS = 4

for _name in (
    "DISPLAY",
    "WAYLAND_DISPLAY",
    "XDG_SESSION_TYPE",
    "DBUS_SESSION_BUS_ADDRESS",
    "PULSE_SOURCE",
    "XDG_CURRENT_DESKTOP",
):
    os.environ.pop(_name, None)
os.environ["PULSE_SERVER"] = "unix:/nonexistent"
os.environ["DBUS_SYSTEM_BUS_ADDRESS"] = "unix:path=/nonexistent"
os.environ["QT_QPA_PLATFORM"] = "offscreen"
# Containers often set this, and each process that a test starts would then compile numba, numpy and demivox afresh.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
sys.dont_write_bytecode = False
# As in the app, where more threads only spin. It must be set before numpy is imported, so the fixtures import late.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(autouse=True)
def home(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Path]:
    """Where the app keeps its settings, dictionaries, profiles and log."""
    folder = tmp_path_factory.mktemp("home")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DEMIVOX_HOME", str(folder))
        patch.setenv("XDG_CONFIG_HOME", str(folder / "config"))
        patch.setenv("XDG_DATA_HOME", str(folder / "data"))
        yield folder


@pytest.fixture(scope="session", autouse=True)
def shipped_dictionaries_read_once() -> Iterator[None]:
    """Hundreds of tests make a library, and reading the shipped files is most of what they cost."""
    from engine.dictionary.syntax.parser import load_dictionary
    from engine.storage import DICTIONARIES

    load_once = cache(load_dictionary)

    def load(path, pronouncer=None, script_lists=None):
        if path.parent == DICTIONARIES and not script_lists:
            return load_once(path)
        return load_dictionary(path, pronouncer, script_lists)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("app.store.dictionaries.load_dictionary", load)
        yield


@pytest.fixture
def desktop(monkeypatch: pytest.MonkeyPatch) -> Iterator["VirtualDesktop"]:
    """A private X11 desktop with a virtual microphone, for this process and for those that it starts."""
    from tests.desktop.session import VirtualDesktop

    with closing(VirtualDesktop()) as started:
        for name, value in started.variables.items():
            monkeypatch.setenv(name, value)
        yield started


@pytest.fixture
def focused_field(desktop: "VirtualDesktop", monkeypatch: pytest.MonkeyPatch) -> Iterator[Callable]:
    """Starts the desktop's accessibility service, and gives a function that reads the field with the focus."""
    from app.desktop.choice import desktop_opener, open_controls
    from tests.desktop.programs import start_accessibility

    for name, value in start_accessibility(desktop).items():
        monkeypatch.setenv(name, value)
    with closing(open_controls()) as controls, closing(desktop_opener()()) as opened:
        yield lambda: controls.fields.read(opened.focus())


@pytest.fixture(scope="session")
def whisper() -> str:
    """The folder of the smallest dictation model. `.ci/run` fetches it into `build/`."""
    from app.dictation import models

    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DEMIVOX_HOME", str(ROOT / "build"))
        if not models.is_there("tiny"):
            raise Missing("needs: DEMIVOX_HOME=build uv run demivox dictate --download --model tiny")
        return str(models.require("tiny"))


@pytest.hookimpl(wrapper=True)
def pytest_xdist_auto_num_workers(config: pytest.Config) -> object:
    """Tests that are named on the command line run in this process, which starts sooner."""
    cores = yield
    return 0 if config.args_source is pytest.Config.ArgsSource.ARGS else min(cores, _MOST_WORKERS)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """Every test that gets the `desktop` fixture is live. Those with a server of another kind say so themselves."""
    for item in items:
        if "desktop" in item.fixturenames:
            item.add_marker(pytest.mark.live)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item: pytest.Item, call: pytest.CallInfo) -> object:
    """A test whose system packages or model are missing is skipped with their install line; in CI it fails."""
    report = yield
    if call.excinfo and call.excinfo.errisinstance(Missing) and not os.environ.get("DEMIVOX_TEST_EVERYTHING"):
        report.outcome, report.longrepr = "skipped", (str(item.path), 0, f"Skipped: {call.excinfo.value}")
    return report
