"""The Windows back end and installer under Wine, which `.ci/wine` sets up. One installation serves these, in order."""

import json
import os
import re
import tomllib
from contextlib import closing
from pathlib import Path

import pytest

from app.settings import save_settings
from app.store.log import log_file
from tests.desktop.processes import ROOT, SPEECH, wait_until
from tests.desktop.session import VirtualDesktop

WORK = Path(os.environ.get("DEMIVOX_WINE", ""))
VERSION = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
SETUP = ROOT / f"dist/demivox-{VERSION}-windows-setup.exe"
UNINSTALL_KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\demivox"

pytestmark = [pytest.mark.live, pytest.mark.skipif("DEMIVOX_WINE" not in os.environ, reason="Wine is run by .ci/wine")]


@pytest.fixture(scope="module")
def wine():
    with closing(VirtualDesktop()) as desktop:
        yield desktop
        desktop.run("wineserver", "-k", check=False)


@pytest.fixture(scope="module")
def installed(wine):
    run(wine, SETUP, "/S")
    (folder,) = (WORK / "prefix/drive_c/users").glob("*/AppData/Local/Programs/demivox")
    return folder


def start(wine, *command, **variables):
    """Through a pipe: under Wine, Python cannot write to a file that it was handed."""
    script = 'wine "$@" </dev/null 2>&1 | cat'
    return wine.start("sh", "-c", script, "sh", *command, variables={"PYTHONPATH": ".", **variables})


def run(wine, *command, **variables):
    program = start(wine, *command, **variables)
    program.wait(300)
    return program.output.strip()


def work_notepad(wine, *arguments):
    python = WORK / "python"
    path = f"Z:{python};Z:{python}/Library/bin"
    return json.loads(run(wine, python / "python.exe", "tests/desktop/windows_keys.py", *arguments, WINEPATH=path))


def test_windows_are_switched_and_held_keys_shift_and_repeat(wine):
    seen = work_notepad(wine)
    assert seen["focused"] == ["winemine", "notepad"]
    assert re.fullmatch("aëAx{5,}", seen["text"])


def test_the_installed_program_recognises_a_recording(wine, installed):
    assert run(wine, installed / "demivox.exe", "--version") == f"demivox {VERSION}"
    output = run(wine, installed / "demivox.exe", "recognize", SPEECH / "page-up.flac", "--json")
    assert '"phrase": "page up", "accepted": true' in output


def test_the_tray_app_types_what_is_said_and_an_upgrade_ends_it(wine, installed):
    save_settings(introduced=True)
    # Any Qt 6 program ends as it asks Wine 8 for the theme, so the windows are not shown.
    tray = start(wine, installed / "demivox-tray.exe", WINEQT_QPA_PLATFORM="offscreen")
    wait_until(
        lambda: tray.poll() is not None or (log_file().exists() and "INFO listening" in log_file().read_text()), 200
    )
    assert tray.poll() is None, tray.output
    start(wine, "notepad")
    wine.focus("Untitled - Notepad")
    wine.speak("space-bar")
    wait_until(lambda: work_notepad(wine, "read") == " ")
    run(wine, "taskkill", "/F", "/IM", "notepad.exe")

    (installed / "_internal/old.dll").touch()
    run(wine, SETUP, "/S")
    tray.wait(30)
    assert not (installed / "_internal/old.dll").exists()
    assert (installed / "_internal/resources/network.npz").exists()


def test_uninstalling_leaves_nothing(wine, installed):
    users = WORK / "prefix/drive_c/users"
    assert VERSION in run(wine, "reg", "query", UNINSTALL_KEY)
    assert list(users.rglob("demivox.lnk"))
    run(wine, installed / "uninstall.exe", "/S")
    wait_until(lambda: not installed.exists() and not list(users.rglob("demivox.lnk")))
    wait_until(lambda: VERSION not in run(wine, "reg", "query", UNINSTALL_KEY))
