import numpy as np
import pytest
import soundfile

from app.audio.files import read_audio
from app.cli import main
from app.doctor import judge_room, run_checks
from app.settings import Settings
from engine.frontend import RATE
from tests.desktop.processes import SPEECH


def room(speech_gain, noise):
    speech = read_audio(SPEECH / "new-tab.flac")
    return np.clip(speech * speech_gain + np.random.default_rng(0).normal(0, noise, len(speech)), -1, 1).astype("f4")


@pytest.mark.parametrize(
    ("speech_gain", "noise", "ok", "words"),
    [
        (1, 0.001, True, "Speech at"),
        (0, 0.001, True, "No speech"),
        (0, 0, False, "digital silence"),
        (30, 0.001, False, "clips"),
        (1, 0.05, False, "noisy"),
        (0.005, 0.00002, False, "very soft"),
    ],
)
def test_a_room_is_judged(speech_gain, noise, ok, words):
    check = judge_room(room(speech_gain, noise))
    assert (check.ok, bool(check.cure)) == (ok, not ok)
    assert words in check.detail


def test_all_is_well_on_a_working_desktop(desktop, tmp_path, capsys):
    soundfile.write(tmp_path / "room.wav", np.tile(room(1, 0.001), 50), RATE)
    desktop.start("paplay", "--latency-msec=500", "-d", "mic_in", tmp_path / "room.wav")
    assert main(["doctor"]) == 0
    told = capsys.readouterr().out
    assert "X11 (XTest)" in told and "are read from the window's picture" in told


def test_it_says_what_to_install_for_pictures_and_does_not_fail_for_that(desktop, monkeypatch):
    monkeypatch.setattr("app.desktop.linux.tesseract.shutil.which", lambda name: None)
    (check,) = (each for each in run_checks(Settings()) if each.name == "Pictures")
    assert check.ok and "tesseract-ocr" in check.cure


def test_with_no_desktop_each_fault_is_named_and_the_rest_is_still_checked(home, capsys):
    (home / "dictionaries").mkdir()
    (home / "dictionaries/mine.txt").write_text("hello = {entr}")
    assert main(["doctor"]) == 1
    lines = capsys.readouterr().out.splitlines()
    assert {"Dictionaries"} <= {line.split()[1] for line in lines if line.startswith("FAILED")}
    assert any(line.split()[:2] == ["ok", "Recogniser"] for line in lines)
