"""A video of commands presses nothing, whenever the canceller becomes ready and however the listening thread stalls."""

import threading
from functools import cache

import numpy as np
import pytest

from app.audio.pairing import Pairing
from app.audio.source import SILENCE, Audio
from app.loop.listening.audio_input import AudioInput
from app.loop.listening.recognizers import Recognizers, Task
from app.settings import Settings
from engine.frontend import RATE
from tests.engine.speech import hiss, phrases, said

FRAGMENT = 660


class Machine:
    """The microphone, the played sound and their clock, which counts samples."""

    def __init__(self, heard, played, rng):
        self.heard, self.played, self.rng = heard, played, rng
        self.now = self.heard_to = self.played_to = 0
        self.is_busy = True

    def stall(self):
        if self.is_busy and self.rng.random() < 0.03:
            self.now += round(self.rng.uniform(0.1, 1.2) * RATE)

    def read(self, device=None, eager=None):
        self.stall()
        if device is None:
            start, self.played_to = self.played_to, self.now // FRAGMENT * FRAGMENT
            return self.played[start : self.played_to]
        self.now += RATE // 50 if eager else RATE // 4
        start, self.heard_to = self.heard_to, self.now
        if self.now - start > 2 * RATE:
            return Audio(SILENCE, after_gap=True)
        return Audio(self.heard[start : self.now])


@cache
def listening():
    recognizers = Recognizers()
    recognizers.listen_for(Task.RECOGNIZE, phrases("new tab", "switch window"))
    return recognizers


def acted_on(seed, monkeypatch):
    rng, compiled, recognizers = np.random.default_rng(seed), threading.Event(), listening()
    monkeypatch.setattr("app.compiling.compile_kernels", lambda: compiled)
    recognizers.compile()
    recognizers.reset()
    video = np.concatenate([said("new tab")] * 6)
    played = np.pad(video, (RATE, 6 * RATE))
    heard = np.roll(played, round(rng.uniform(0.05, 0.3) * RATE)) + hiss(len(played) / RATE)
    heard[-3 * RATE :][: len(said("switch window"))] += said("switch window")
    machine, ready_at = Machine(heard, played, rng), rng.uniform(0, 5) * RATE
    microphone, acted = AudioInput(machine, Pairing(lambda: machine)), []
    while machine.now < len(heard):
        machine.is_busy = machine.now < RATE + len(video)
        if machine.now > ready_at:
            compiled.set()
        audio = microphone.read(Settings(), eager=recognizers.hearing, keep=False)
        if audio.after_gap:
            recognizers.reset()
        if len(audio.samples):
            utterances = recognizers.feed(recognizers.without_echo(audio))
            acted += [each.recognitions[0].phrase for each in utterances if each.accepted]
    return acted


@pytest.mark.parametrize("seed", range(2, 8))
def test_only_the_users_own_command_is_acted_on(seed, monkeypatch):
    assert acted_on(seed, monkeypatch) == ["switch window"]
