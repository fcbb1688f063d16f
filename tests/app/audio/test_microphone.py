"""The microphone's timing rules, on a clock that the test moves."""

import re
from contextlib import closing, nullcontext
from types import SimpleNamespace

import numpy as np
import pytest

from app.audio.microphone import Microphone
from app.audio.portaudio import PortAudioStream, _inputs, _pick
from app.audio.quiet import QuietWatch
from app.audio.source import Audio
from engine.errors import DemivoxError
from engine.frontend import RATE
from tests.desktop.processes import wait_until
from tests.engine.speech import hiss, said


class Bench:
    def __init__(self):
        self.now, self.arriving, self.opened = 0.0, 200, []
        self.microphone = Microphone(lambda name: self.opened.append(name) or self, lambda: self.now)

    def read(self, eager):
        return Audio(np.ones(self.arriving, np.float32))

    def is_still_quiet(self):
        return True

    def close(self):
        pass

    def after(self, seconds, device=""):
        self.now += seconds
        return self.microphone.read(device, eager=True)


def test_audio_from_before_a_suspend_is_dropped_with_its_stream():
    bench = Bench()
    assert not bench.after(0).after_gap
    woken = bench.after(3600)
    assert woken.after_gap and not len(woken.samples)
    assert len(bench.after(0.1).samples) and len(bench.opened) == 2


def test_a_microphone_may_be_slow_to_open_but_not_to_go_on():
    bench = Bench()
    bench.arriving = 0
    assert not any(len(bench.after(1).samples) for _ in range(8))
    bench.arriving = 200
    bench.after(1)
    bench.arriving = 0
    with pytest.raises(DemivoxError, match="frozen"):
        [bench.after(1) for _ in range(3)]


def test_a_backlog_is_dropped():
    bench = Bench()
    bench.arriving = 5 * RATE
    late = bench.after(0)
    assert not len(late.samples) and len(late.dropped) == 5 * RATE


def test_a_quiet_room_gathers_for_a_time_and_is_no_backlog():
    bench, answers = Bench(), []
    bench.after(0)
    for _ in range(4):
        bench.now += 0.6
        answers.append(bench.microphone.is_still_quiet())
    bench.arriving = round(2.4 * RATE)
    assert answers == [True, True, True, False] and len(bench.after(0).samples) == bench.arriving


@pytest.mark.parametrize("hum", [0, 0.03])
@pytest.mark.parametrize("at", [0, 0.2, 0.4])
def test_a_faint_word_ends_the_quiet_and_so_does_the_pause_after_it(hum, at):
    word, size = np.trim_zeros(said("escape")), RATE // 2
    room = hiss(5) + hum * np.sin(np.arange(5 * RATE) * 2 * np.pi * 50 / RATE).astype(np.float32)
    room[4 * size + round(at * RATE) :][: len(word)] += word * 2e-3 / word.std()
    watch = QuietWatch(RATE)
    answers = "".join("q" if watch.is_quiet(room[n * size : (n + 1) * size, None]) else "-" for n in range(10))
    assert re.fullmatch("-qqqq?---?-?q+", answers)


def test_a_stall_is_a_fault_within_three_seconds_and_only_sound_ends_it():
    bench = Bench()
    bench.after(0)
    bench.arriving = 0
    with pytest.raises(DemivoxError, match="frozen"):
        for _ in range(3):
            bench.after(0.9)
    with pytest.raises(DemivoxError, match="frozen"):
        bench.after(1)
    bench.arriving = 200
    assert bench.after(0.1).after_gap


def test_choosing_another_device_opens_it():
    bench = Bench()
    bench.after(0)
    assert bench.after(0, "headset").after_gap
    assert bench.opened == ["", "headset"]


def test_portaudio_never_picks_the_speakers_and_finds_a_card_that_moved():
    names = ["Stereo Mix (Realtek)", "Built-in (hw:0,0)", "USB Headset (hw:2,0)"]

    class SoundDevice:
        default = type("Default", (), {"hostapi": 0})
        query_hostapis = staticmethod(lambda api: {"devices": [0, 1, 2], "default_input_device": 0})
        query_devices = staticmethod(lambda index: {"index": index, "name": names[index], "max_input_channels": 2})

    assert _pick(_inputs(SoundDevice), "")["index"] == 1
    assert _pick(_inputs(SoundDevice), "USB Headset (hw:1,0)")["index"] == 2
    with pytest.raises(DemivoxError, match="not plugged in"):
        _pick(_inputs(SoundDevice), names[0])


@pytest.mark.parametrize(("name", "level"), [("USB #2", 1.5), ("USB #2#3", 3)])
def test_portaudio_opens_every_channel_and_hears_only_the_microphone_s(monkeypatch, name, level):
    def input_stream(channels, callback, **_):
        block = np.tile(np.arange(1, channels + 1, dtype=np.float32), (200, 1))
        assert channels == 4
        status = SimpleNamespace(input_overflow=False)
        return SimpleNamespace(start=lambda: callback(block, 200, None, status), close=lambda: None)

    sounddevice = SimpleNamespace(InputStream=input_stream, PortAudioError=OSError)
    monkeypatch.setattr("app.audio.portaudio.session", lambda: nullcontext(sounddevice))
    monkeypatch.setattr(
        "app.audio.portaudio._inputs", lambda _: [{"name": "USB #2", "index": 0, "max_input_channels": 4}]
    )
    with closing(PortAudioStream(name)) as stream:
        assert set(wait_until(lambda: list(stream.read(eager=True).samples))) == {level}
