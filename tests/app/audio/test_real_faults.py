"""The microphone on a real sound server, with each fault caused for real."""

import signal
import time
from contextlib import closing

import numpy as np
import pytest
import soundfile

from app.audio import devices, portaudio
from app.audio.microphone import Microphone
from app.audio.playback import play
from engine.errors import DemivoxError
from engine.frontend import RATE
from tests.desktop.processes import Missing, Processes, wait_until
from tests.desktop.sound import PipeWire, SoundServer

pytestmark = pytest.mark.live

TONE = (0.5 * np.sin(2 * np.pi * 440 * np.arange(60 * RATE) / RATE)).astype(np.float32)
on_both_servers = pytest.mark.parametrize("room", [SoundServer, PipeWire], indirect=True)


class Room(Processes):
    def __init__(self, server):
        super().__init__()
        self.sound = server(self)
        soundfile.write(self.folder / "tone.wav", TONE, RATE)

    def hum(self, into="mic_in"):
        self.start("paplay", "--latency-msec=500", "-d", into, self.folder / "tone.wav")


@pytest.fixture
def room(request, monkeypatch):
    with closing(Room(getattr(request, "param", SoundServer))) as started:
        for name, value in started.variables.items():
            monkeypatch.setenv(name, value)
        yield started


@pytest.fixture
def microphone():
    with closing(Microphone()) as opened:
        yield opened


def attempt(microphone, name=""):
    try:
        return microphone.read(name, eager=True)
    except DemivoxError as error:
        return str(error)


def wait_for_fault(microphone, words, name=""):
    wait_until(lambda: isinstance(got := attempt(microphone, name), str) and words in got)


def wait_for_tone(microphone, name=""):
    def hears_it():
        got = attempt(microphone, name)
        samples = np.zeros(0) if isinstance(got, str) else got.samples
        if len(samples) < 200 or samples.std() < 0.3:
            return False
        return abs(np.abs(np.fft.rfft(samples, RATE)).argmax() - 440) < 10

    wait_until(hears_it, seen=lambda: attempt(microphone, name))


@on_both_servers
def test_a_quiet_room_is_kept_for_the_next_read_and_a_sound_ends_the_quiet(room, microphone):
    def is_still_quiet():
        time.sleep(0.2)
        return microphone.is_still_quiet()

    def read():
        return microphone.read("", eager=False).samples

    wait_until(lambda: len(read()) and is_still_quiet())
    assert len(read())
    room.hum()
    wait_until(lambda: not is_still_quiet() and read().any())


@on_both_servers
def test_only_real_microphones_are_listed_or_opened(room, microphone):
    assert [device.name for device in devices.microphones()] == ["vmic"]
    assert "not plugged in" in attempt(microphone, "speakers.monitor")


@pytest.mark.parametrize("name", ["", "vmic"])
@on_both_servers
def test_unplugged_it_never_hears_the_speakers_and_comes_back(room, microphone, name):
    room.hum()
    room.hum("speakers")
    wait_for_tone(microphone, name)
    room.sound.unplug()
    wait_for_fault(microphone, "plugged in", name)
    assert all(isinstance(attempt(microphone, name), str) for _ in range(8))
    assert room.sound.control("list", "short", "source-outputs") == ""
    room.sound.plug_in()
    wait_for_tone(microphone, name)


@on_both_servers
def test_a_killed_server_is_reported_and_survived(room, microphone):
    room.hum()
    wait_for_tone(microphone)
    room.sound.program.kill()
    wait_for_fault(microphone, "not running")
    room.sound.start()
    room.hum()
    wait_for_tone(microphone)


@on_both_servers
def test_a_frozen_server_is_reported_and_survived(room, microphone):
    room.hum()
    wait_for_tone(microphone)
    room.sound.program.send_signal(signal.SIGSTOP)
    wait_for_fault(microphone, "does not answer")
    room.sound.program.send_signal(signal.SIGCONT)
    assert wait_until(lambda: not isinstance(got := attempt(microphone), str) and got).after_gap
    wait_for_tone(microphone)


@on_both_servers
def test_a_muted_microphone_is_a_fault(room, microphone):
    room.hum()
    wait_for_tone(microphone)
    room.sound.control("set-source-mute", "vmic", "1")
    wait_for_fault(microphone, "muted")
    room.sound.control("set-source-mute", "vmic", "0")
    wait_for_tone(microphone)


def test_the_default_is_followed_when_it_changes(room, microphone):
    wait_until(lambda: not isinstance(attempt(microphone), str))
    room.sound.control("load-module", "module-null-sink", "sink_name=other_in", "norewinds=1")
    room.sound.control("load-module", "module-remap-source", "source_name=headset", "master=other_in.monitor")
    room.sound.control("set-default-source", "headset")
    room.hum("other_in")
    wait_for_tone(microphone)


@pytest.mark.parametrize("layout", ["front-left,front-right,rear-left,rear-right", "aux0,aux1,aux2,aux3"])
def test_of_four_channels_only_the_microphone_s_are_heard(room, microphone, layout):
    wiring = ("channels=4", f"channel_map={layout}")
    room.sound.control("load-module", "module-null-sink", "sink_name=sockets", "norewinds=1", *wiring)
    room.sound.control("load-module", "module-remap-source", "source_name=interface", "master=sockets.monitor", *wiring)
    room.sound.control("set-default-source", "interface")
    pitches = [440, 880, 1320, 1760]
    soundfile.write(
        room.folder / "four.wav", 0.4 * np.sin(np.outer(np.arange(120 * RATE), pitches) * 2 * np.pi / RATE), RATE
    )
    room.start("paplay", "--latency-msec=500", "-d", "sockets", f"--channel-map={layout}", room.folder / "four.wav")

    def heard(name):
        def spectrum():
            got = attempt(microphone, name)
            if not isinstance(got, str) and len(got.samples) >= 200:
                sizes = np.abs(np.fft.rfft(got.samples[-200:] * np.hanning(200), RATE))[pitches] / 50
                return sizes.max() > 0.09 and list(sizes)
            return None

        sizes = np.median([wait_until(spectrum) for _ in range(9)], axis=0)
        return [channel for channel, size in enumerate(sizes, 1) if size > 0.005]

    assert [heard(name) for name in ("", "interface", "interface#2", "interface#4")] == [[1, 2], [1, 2], [2], [4]]
    assert [device.name for device in devices.microphones()] == [
        "interface",
        *(f"interface#{n}" for n in "1234"),
        "vmic",
    ]
    wait_for_fault(microphone, "no channel 5", "interface#5")


def test_a_take_is_played_on_the_speakers(room, microphone):
    room.sound.control("set-default-sink", "mic_in")
    attempt(microphone)
    playing = play(TONE[: 3 * RATE])
    wait_for_tone(microphone)
    assert playing.result(60) is None


def test_portaudio_captures_and_survives_the_loss_of_its_device(room):
    try:
        names = [device.name for device in portaudio.microphones()]
    except DemivoxError as error:
        raise Missing(str(error)) from error
    if "pulse" not in names:
        raise Missing("needs: sudo apt install libasound2-plugins")
    with closing(Microphone(portaudio.PortAudioStream)) as microphone:
        room.hum()
        wait_for_tone(microphone, "pulse")
        room.sound.program.kill()
        wait_for_fault(microphone, "", "pulse")
        room.sound.start()
        room.hum()
        wait_for_tone(microphone, "pulse")


def test_with_no_server_the_message_says_what_to_do():
    from app.audio import pulse

    if not pulse.is_in_use():
        raise Missing("needs: sudo apt install libpulse0")
    with pytest.raises(DemivoxError, match="not running.*systemctl"):
        devices.microphones()
