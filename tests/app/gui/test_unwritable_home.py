"""With a full disk or a read-only home, demivox starts, says so and obeys."""

import os
import subprocess
import sys

import pytest

from app.gui.app_windows import AppWindows
from app.gui.single_instance import SingleInstance
from app.loop.events import State, Status
from app.store.output_lock import OutputLock
from engine.errors import DemivoxError
from tests.app.gui.driving import tell, until
from tests.desktop.processes import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the spare folder is set as on Linux")


@pytest.fixture
def obstacle(home, tmp_path, monkeypatch):
    """A file where a folder should be. Permissions would not stop root."""
    (home / "obstacle").write_text("")
    monkeypatch.setenv("DEMIVOX_HOME", str(home / "obstacle/demivox"))
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(tmp_path))
    return home / "obstacle"


def test_the_start_says_that_nothing_can_be_saved(obstacle, qapp, session):
    tell(session, Status(State.STARTING, "Getting ready"))
    app_windows = AppWindows(qapp, session)
    app_windows.setParent(session)
    app_windows.start()
    session.notify("Something else.")
    tell(session, Status(State.LISTENING))
    assert f"Nothing can be saved in {obstacle / 'demivox'}" in app_windows.overlay.detail.text()


def test_there_is_still_only_one_demivox_also_after_space_is_freed(qapp, obstacle):
    first, starts, keys = SingleInstance(), [], OutputLock()
    first.started_again.connect(lambda: starts.append(True))
    assert first.claim() and not SingleInstance().claim()
    until(lambda: starts, 20)
    keys.take()
    obstacle.unlink()
    assert not SingleInstance().claim()
    with pytest.raises(DemivoxError, match="already sending keys"):
        OutputLock().take()
    first.release()
    keys.release()


@pytest.mark.parametrize("fault", ["read-only", "full"])
def test_a_kernel_runs_although_its_cache_cannot_be_written(tmp_path, obstacle, fault):
    (tmp_path / "kernel.py").write_text("import numba\n@numba.njit(cache=True)\ndef twice(x):\n    return 2 * x\n")
    script = "from app.cli.lean_start import start_lean; start_lean(); import kernel; print(kernel.twice(21))"
    if fault == "read-only":
        (tmp_path / "__pycache__").symlink_to("nowhere")  # it is not there, and cannot be made
    else:
        script = f"import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0)); {script}"
    variables = os.environ | {"PYTHONPATH": str(tmp_path), "XDG_CACHE_HOME": str(obstacle), "NUMBA_CACHE_DIR": ""}
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, env=variables, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("42\n", "")


def test_listen_says_so_and_presses_keys(obstacle, desktop, monkeypatch):
    monkeypatch.delenv("DEMIVOX_HOME")  # the settings stay readable, or it would start asleep
    desktop.variables["XDG_STATE_HOME"] = str(obstacle)
    editor = desktop.editor()
    assert "Nothing can be saved" in desktop.listen().output
    desktop.speak("back-space")
    editor.wait_for_keys("Backspace")
