"""What the computer plays: reading it, lining it up with the microphone, and the app that ignores it."""

import json
import time
from contextlib import closing

import numpy as np
import pytest
import soundfile

from app.audio.loopback import Loopback
from app.audio.monitor import Monitor
from app.audio.pairing import Pairing
from app.audio.source import Audio
from app.cli import main
from engine.errors import DemivoxError
from engine.frontend import RATE
from tests.desktop.processes import SPEECH, Processes, wait_until
from tests.desktop.sound import PipeWire, SoundServer
from tests.engine.speech import said


class Counting:
    """Each sample is its own time, so that a pair shows how far apart its two are."""

    def __init__(self):
        self.now = self.given = 0
        self.rests = False

    def read(self):
        start, self.given = self.given, self.now // 660 * 660
        return np.arange(start, start if self.rests else self.given, dtype=np.float32) + 1


def test_the_played_sound_is_never_the_later_and_keeps_its_distance():
    played, rng, distances = Counting(), np.random.default_rng(0), [set()]
    pairing, given = Pairing(lambda: played), []
    for step in range(300):
        size, played.rests = int(rng.choice([220, 1378, 2756])), 100 < step < 150
        heard = np.arange(played.now, played.now + size, dtype=np.float32) + 1
        played.now += size
        audio = pairing.paired(Audio(heard))
        given += audio.samples.tolist()
        distances += [set()] * audio.played_anew
        distances[-1] |= set((audio.played - audio.samples)[audio.played > 0].tolist())
    assert given == list(range(1, len(given) + 1)) and len(given) > played.now - RATE // 5
    assert [len(each) for each in distances] == [0, 1, 1] and all(0 < min(each) < RATE / 5 for each in distances[1:])


@pytest.mark.live
@pytest.mark.parametrize(("server", "reader"), [(SoundServer, Monitor), (PipeWire, Monitor), (SoundServer, Loopback)])
def test_the_default_output_is_read_until_it_changes(monkeypatch, server, reader):
    monkeypatch.setattr("sys.argv", ["pytest"])  # soundcard fails on that of a worker, which is "-c" alone
    with closing(Processes()) as processes:
        sound = server(processes)
        for name, value in processes.variables.items():
            monkeypatch.setenv(name, value)
        with closing(reader()) as played:
            time.sleep(1)
            sound.speak("save-file", into="speakers")
            wait_until(lambda: np.abs(played.read()).max(initial=0) > 0.05, 10)
            sound.control("set-default-sink", "mic_in")
            with pytest.raises(DemivoxError, match="output has changed"):
                wait_until(lambda: played.read() is None, 10)


def test_a_recording_of_commands_presses_nothing_and_a_command_said_over_it_works(desktop):
    desktop.sound.control(
        "load-module", "module-loopback", "source=speakers.monitor", "sink=mic_in", "latency_msec=200", "adjust_time=0"
    )
    editor, listener = desktop.editor(), desktop.listen()
    commands = np.concatenate([said(name) for name in ("new-tab", "sentence", "new-tab", "stay calm", "new-tab")])
    soundfile.write(desktop.folder / "video.wav", np.tile(commands, 3), RATE)
    video = desktop.start("paplay", "-d", "speakers", desktop.folder / "video.wav")
    time.sleep(len(commands) / RATE + 1)
    assert editor.keys == [], listener.output
    desktop.speak("save-file")
    assert video.poll() is None
    wait_until(lambda: editor.keys, 20, lambda: listener.output)
    assert editor.keys == ["Ctrl+S"], listener.output


def test_a_file_can_hold_both(tmp_path, capsys):
    played = np.pad(said("new-tab"), RATE)
    soundfile.write(tmp_path / "a.wav", np.column_stack([played, np.roll(played, 900), np.roll(played, 900)]), RATE)
    assert main(["recognize", str(tmp_path / "a.wav"), "--echo-channel", "1", "--json"]) == 0
    assert not any(json.loads(line)["accepted"] for line in capsys.readouterr().out.splitlines())
    assert main(["recognize", str(tmp_path / "a.wav"), str(SPEECH / "new-tab.flac"), "--echo-channel", "4"]) != 0
    complaints = capsys.readouterr().err
    assert "a.wav: it has 3 channels, so there is no channel 4" in complaints and "it has one channel" in complaints
